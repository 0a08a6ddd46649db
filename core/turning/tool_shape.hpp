// A lathe tool as it is seen from above, with its tip at the origin.
//
// The tip is the point that a program's coordinates mean, and what touching off a face and a
// diameter gives: where the nose's tangents along X and Z cross. A neutral insert's and a threading
// tool's is the middle of the nose; a blade's is its corner nearest the chuck; a drill's, its
// point.
//
// A screen draws `insert` and `holder`, moved to the tool's position.
#pragma once

#include "core/machine/tool_rack.hpp"
#include "core/turning/part.hpp"

namespace reticle::turning {

struct ToolShape {
    Side side = Side::outside;
    Contour
        insert;  ///< convex, counter-clockwise. Of a drill, its flutes on both sides of the axis
    Contours holder;  ///< convex pieces, which may overlap; none if the rack gives no holder
};

/// An insert, a blade, a threading tool or a drill.
bool is_lathe_tool(const Tool& tool);

/// With the figures that its ISO codes stand for, where it does not give them itself.
/// Refuses a code that is not understood.
Tool filled_in(Tool tool);

/// Refuses a tool that lacks a figure, or whose figures make no sense, saying which.
ToolShape shape_of(const Tool& tool);

/// In a few shop words: "right-hand 80° insert", "3 mm blade".
std::string described(const Tool& tool);

}  // namespace reticle::turning
