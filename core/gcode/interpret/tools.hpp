// Which tool is in the spindle, and how large the tools are.
#pragma once

#include <map>
#include <optional>

#include "core/gcode/interpret/modes.hpp"

namespace reticle::gcode {

class Tools {
public:
    Tools(Draft& draft, Modes& modes, std::map<int, ToolSize> rack)
        : draft_(draft), modes_(modes), sizes_(std::move(rack)) {}

    /// T and M6.
    void change(const Block& block);
    /// G43, G43.1 and G49, as far as the controller is concerned.
    void set_length(const Block& block);
    /// G10 L1.
    void set_size(const Block& block);

    /// For the line's G41 or G42, in mm.
    double compensation_radius(const Block& block);
    /// A router's program may name its one tool without M6.
    std::optional<int> in_spindle() const { return changed_to_ ? changed_to_ : selected_; }
    /// Refuses a tool that is not in the rack.
    ToolSize size_in_spindle() const;

private:
    ToolSize size_of(int tool) const;

    Draft& draft_;
    Modes& modes_;
    std::map<int, ToolSize> sizes_;
    std::optional<int> selected_;
    std::optional<int> changed_to_;
    bool has_table_length_ = false;
};

}  // namespace reticle::gcode
