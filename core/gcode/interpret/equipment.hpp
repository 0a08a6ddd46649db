// The words that move no axis: spindle, coolant and a machine's own codes.
#pragma once

#include <utility>

#include "core/gcode/interpret/modes.hpp"

namespace reticle::gcode {

class Equipment {
public:
    Equipment(Draft& draft, Modes& modes, const ReadOptions& options)
        : draft_(draft), modes_(modes), options_(options) {}

    /// With `has_plain_move`, a new S is left for that move to carry.
    void run(const Block& block, bool has_plain_move);
    float take_power() { return std::exchange(power_, -1.0F); }

    void before_cutting() {
        if (stopped_for_change_) restart_after_change();
        if (spindle_.on() && spindle_.rpm < 0 && !keeps_surface_speed_) warn_of_no_speed();
    }
    void switch_off();
    const Spindle& spindle() const { return spindle_; }

private:
    void set_speed(const Block& block);
    void set_spindle(const Block& block, bool has_plain_move);
    void set_coolant(const Block& block);
    void run_own_code(const Block& block);
    void restart_after_change();
    void add_spindle();
    void warn_of_no_speed();

    Draft& draft_;
    Modes& modes_;
    const ReadOptions& options_;
    Spindle spindle_{.rpm = -1};
    Spindle spindle_as_added_ = spindle_;
    bool keeps_surface_speed_ = false;
    bool stopped_for_change_ = false;  ///< since M6, nothing has needed the spindle
    bool has_warned_of_speed_ = false;
    float power_ = -1;
    Coolant coolant_;
};

}  // namespace reticle::gcode
