// Where the tool may go: inside the travel, and clear of the clamps.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/machine/machine_path.hpp"

namespace reticle {

/// A clamp, say. In machine coordinates.
struct KeepOut {
    Box2 area;
    double top = infinity;  ///< the tool may pass above this Z

    friend bool operator==(const KeepOut&, const KeepOut&) = default;
};

/// Paths follow the tool's axis; this allows for the cutter round it.
inline constexpr double keep_out_margin = 3.2;

struct Obstacle {
    std::size_t step = 0;
    std::string what;  ///< completes "The tool would ..."
};

/// The first thing in the way. With no `travel`, only the keep-out zones are checked.
std::optional<Obstacle> first_obstacle(const MachinePath& path, const std::optional<Travel>& travel,
                                       const std::vector<KeepOut>& keep_outs);

}  // namespace reticle
