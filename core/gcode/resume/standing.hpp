// How a program has left the machine by some step: all that a lead-in must put back.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "core/gcode/belief.hpp"

namespace reticle::gcode {

struct Standing {
    Belief belief;
    std::optional<WorkSystem> system;  ///< none: the program has not chosen one
    std::optional<int> tool;
    std::optional<ToolLength> length;
    /// The length under which this tool is sent to heights in Z. G49 before a retract, or a change
    /// before its G43, leaves another in force, which would put the tool too low.
    std::optional<ToolLength> working_length;
    SpindleSync sync;
    std::optional<double> a;
    double spin_up = 0;  ///< the program's own wait after it started the spindle
    /// The parts in X and Y of the G53, G28 and G30 moves that have taken the tool off the work.
    std::vector<Action> parking;
    /// Where in the work frame they began, if they leave one of the two axes there.
    std::optional<Vec2> parked_from;
    bool has_left_retract = false;  ///< has gone on in Z by G53, perhaps down to a tool rack
    std::optional<Step> own_code;   ///< the last of the machine's own M codes
    bool has_worked_in_z = false;   ///< with this tool
};

Standing standing_before(std::span<const Step> steps, std::size_t step);

}  // namespace reticle::gcode
