// What a whole program shows of the room above the work, and of how to come down into it.
#pragma once

#include <cstddef>
#include <optional>
#include <span>

#include "core/gcode/program.hpp"

namespace reticle::gcode {

/// Heights in one work system.
struct Survey {
    double top = -infinity;
    double highest_crossing = -infinity;  ///< of the level rapids
    /// Nothing above this is ever cut, so over any point of the path there is only air from here
    /// up. Infinite if a cut starts from an unknown height.
    double highest_cut = -infinity;
    double lowest_cut = infinity;
    std::optional<Action> retract;  ///< the program's first by G53, G28 or G30

    bool has_z() const { return top > -infinity; }
    /// Whether the tool can cross the work at `top`.
    bool is_top_clear() const { return (top > 0 || top == highest_crossing) && top > lowest_cut; }
};

Survey survey(std::span<const Step> steps, std::size_t work_system);

/// The slowest feed downwards of the tool that is in at `step`; failing that, its slowest cut. None
/// if it makes only rapids.
std::optional<float> plunge_feed(std::span<const Step> steps, std::size_t step);

}  // namespace reticle::gcode
