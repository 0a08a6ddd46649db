// Finding zeros by touch. A procedure that refuses leaves the zero as it was.
#pragma once

#include "core/machine/profile.hpp"
#include "core/procedures/hands.hpp"

namespace reticle {

/// With the tool above the plate: puts Z zero under the plate.
void probe_plate(Hands& hands, const ProbeKit& kit);

/// With the tool above the plate, which lies on the table: the work Z of the table.
double probe_table(Hands& hands, const ProbeKit& kit);

/// Feels its way down to machine `z`, then along `way`, and back along it. Gives
/// where the tool's axis was at the touch; nothing if the way down was blocked, or no wall is
/// there.
std::optional<Vec2> touch_wall(Hands& hands, const ProbeKit& kit, double z, Vec2 way, double reach);

struct Corner {
    Vec2 inward{1, 1};  ///< from the corner into the stock: 1 or -1 on each axis
    double tool_diameter = 0;
};

/// With the tool above the block, near its corner: puts all three zeros on the stock's corner.
void probe_corner(Hands& hands, const ProbeKit& kit, const Corner& corner);

/// How the tool setter lies to Z zero, whatever the tool.
struct SetterHeight {
    double work_z = 0;
    double z_zero = 0;  ///< the machine Z of the zero for which that was last true

    bool holds(const ControllerStatus& status) const {
        return std::abs(status.offsets.origin.z - z_zero) < 0.002;
    }
};

/// With the tool that Z zero was set with. It changes no zero.
SetterHeight measure_first_tool(Hands& hands, const ProbeKit& kit);

/// Moves Z zero by as much as this tool is longer.
SetterHeight measure_new_tool(Hands& hands, const ProbeKit& kit, SetterHeight setter);

inline constexpr std::size_t most_map_points = 2500;

/// Over a part of the program's frame, wherever that is placed: points no further apart than
/// `spacing`, all still at height 0. Refuses too many.
Surface grid_over(const Box2& area, const Affine& placement, double spacing);

/// With Z zero near the stock's top: touches each point of the grid, and puts Z zero on the first.
Surface probe_surface(Hands& hands, const ProbeKit& kit, Surface surface);

}  // namespace reticle
