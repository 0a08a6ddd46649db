// What a program believes of the machine at some step: what must be put back after a break.
#pragma once

#include <cstddef>
#include <optional>

#include "core/gcode/program.hpp"

namespace reticle::gcode {

struct Belief {
    Vec3 position;
    Axes known;
    std::size_t work_system = 0;
    Spindle spindle;
    Coolant coolant;
    /// The Z of the G53, G28 or G30 by which the tool left the work, while it has not come back.
    std::optional<Action> retract;
    float plunge_feed = 0;         ///< of the last cut downwards; else of the first cut
    bool is_rapid_height = false;  ///< a rapid brought the tool here, and above Z0
    bool has_started = false;      ///< anything has moved or spun
    bool has_moved_in_z = false;

    void follow(const Action& action);

private:
    void follow_move(const Move& move);
};

}  // namespace reticle::gcode
