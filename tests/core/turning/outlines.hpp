// The judge's own picture of a tool, drawn from the rack's figures as docs/turning.md describes it.
// It shares nothing with the planner. Shapes are convex and counter-clockwise; x is Z.
#pragma once

#include <vector>

#include "core/geometry/vec.hpp"
#include "core/machine/tool_rack.hpp"

namespace reticle::test {

using Convex = std::vector<Vec2>;

Convex hull_of(Convex points);
/// With each side moved in by `depth`. It may come to nothing.
Convex inset(const Convex& shape, double depth);

/// As for the outside: an inside tool is this, mirrored in the axis.
struct ToolOutline {
    bool is_inside = false;
    Convex nose;
    Convex edges;              ///< all that may cut
    std::vector<Convex> dull;  ///< the insert's back, and the holder
    double min_bore = 0;
    double reach = infinity;
};

/// The tool must give its figures itself, and not by ISO codes.
ToolOutline outline_of(const Tool& tool);

}  // namespace reticle::test
