// The words that move no axis: tools, spindle, coolant and a machine's own codes.
#pragma once

#include <optional>

#include "core/gcode/block.hpp"
#include "core/gcode/draft.hpp"

namespace reticle::gcode {

class Equipment {
public:
    explicit Equipment(Draft& draft) : draft_(draft) {}

    void run(const Block& block);
    void before_cutting();
    void switch_off();

private:
    void change_tool(const Block& block);
    void set_tool_length(const Block& block);
    void set_spindle(const Block& block);
    void set_coolant(const Block& block);
    void add_spindle();

    Draft& draft_;
    std::optional<int> selected_tool_;
    bool has_changed_tool_ = false;
    Spindle spindle_{.rpm = -1};
    Spindle spindle_as_added_ = spindle_;
    bool stopped_for_change_ = false;  ///< since M6, nothing has needed the spindle
    Coolant coolant_;
};

}  // namespace reticle::gcode
