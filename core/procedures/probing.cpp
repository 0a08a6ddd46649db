#include "core/procedures/probing.hpp"

#include "core/geometry/bounds.hpp"
#include "core/procedures/travel.hpp"

namespace reticle {
namespace {

constexpr Vec3 down{0, 0, -1};
constexpr double back_off = 1.5;
/// Between the quick touch and the slow one. More means a chip, or a plate that is not lying flat.
constexpr double most_disagreement = 0.2;
constexpr double clearance = 3;
constexpr double deepest_beside_block = 5;
/// A height map is for stock that is nearly flat.
constexpr double most_warp = 3;

void move(Hands& hands, Vec3 to, Axes axes) {
    hands.run({gcode::MachineMove{to, axes}});
}

/// It leaves the tool a little way back from the touch.
Vec3 touch_again(Hands& hands, const ProbeKit& kit, Vec3 way, Vec3 rough) {
    move(hands, rough - way * back_off, all_axes);
    const std::optional<Vec3> exact =
        hands.probe(way * (back_off + 2 * most_disagreement), kit.slow);
    move(hands, rough - way * back_off, all_axes);
    if (!exact || length(*exact - rough) > most_disagreement) {
        throw Refusal(
            tr("The two touches disagree. Brush the chips away, and hold the probe flat."));
    }
    return *exact;
}

/// Once quickly and once slowly.
Vec3 touch(Hands& hands, const ProbeKit& kit, Vec3 way, double reach) {
    const Vec3 start = hands.status().position;
    if (const std::optional<Vec3> rough = hands.probe(way * reach, kit.fast))
        return touch_again(hands, kit, way, *rough);
    move(hands, start, all_axes);
    throw Refusal(
        tr("The probe touched nothing within {:.0f} mm. Start nearer, and check its wire.", reach));
}

/// A move that should meet nothing is made as a probe, so that it stops if it does.
void feel_way(Hands& hands, const ProbeKit& kit, Vec3 distance, const std::string& if_touched) {
    const Vec3 start = hands.status().position;
    if (!hands.probe(distance, std::max(kit.fast, 300.0))) return;
    move(hands, start, all_axes);
    throw Refusal(if_touched);
}

/// Out past one side of the block, down, in until it touches, and back to where it began.
double touch_side(Hands& hands, const ProbeKit& kit, std::size_t axis, double inward, double top) {
    const Vec3 start = hands.status().position;
    Vec3 way;
    way[axis] = inward;
    const Vec3 outside = start - way * kit.reach;
    move(hands, outside, xy_axes);
    const double depth = std::min(deepest_beside_block, std::max(kit.block_top / 2, 1.0));
    feel_way(hands, kit, down * (start.z - top + depth),
             tr("The tool came down on the block, not beside it. Start nearer its corner."));
    const Vec3 side = touch(hands, kit, way, kit.reach);
    move(hands, start, z_axis);
    move(hands, start, xy_axes);
    return side[axis];
}

/// All the way down as a probe, since a new tool may be of any length.
double touch_setter(Hands& hands, const ProbeKit& kit) {
    if (!kit.setter)
        throw Refusal(tr("Show Reticle where the tool setter is first, on the Probe screen."));
    hands.say(tr("Measuring the tool"));
    park(hands, kit.setter);
    ProbeKit quicker = kit;
    quicker.fast = 2 * kit.fast;
    const double z = touch(hands, quicker, down, hands.status().travel->clear.size().z).z;
    lift_to_top(hands);
    return z;
}

}  // namespace

void probe_plate(Hands& hands, const ProbeKit& kit) {
    hands.say(tr("Probing Z"));
    const MachineSnapshot before = hands.snapshot();
    const double top = before.setup.top_at(before.controller.position.xy());
    const Vec3 plate = touch(hands, kit, down, kit.reach);
    hands.put_zero(z_axis, plate + down * (kit.plate + top));
    rise_to(hands, plate.z + clearance);
}

double probe_table(Hands& hands, const ProbeKit& kit) {
    hands.say(tr("Probing Z"));
    const ControllerStatus before = hands.status();
    const double plate = touch(hands, kit, down, kit.reach).z;
    rise_to(hands, before.position.z);
    return plate - kit.plate - before.offsets.origin.z;
}

std::optional<Vec2> touch_wall(Hands& hands, const ProbeKit& kit, double z, Vec2 way,
                               double reach) {
    const Vec3 above = hands.status().position;
    std::optional<Vec3> wall;
    if (!hands.probe(down * (above.z - z), std::max(kit.fast, 300.0))) {
        wall = hands.probe(with_z(way * reach, 0), kit.fast);
        // With no room to back off, it is something else than the wall that was expected.
        if (wall && length(wall->xy() - above.xy()) < back_off / 2) wall.reset();
        if (wall) wall = touch_again(hands, kit, with_z(way, 0), *wall);
        move(hands, above, xy_axes);
    }
    return wall ? std::optional(wall->xy()) : std::nullopt;
}

void probe_corner(Hands& hands, const ProbeKit& kit, const Corner& corner) {
    if (hands.snapshot().setup.surface)
        throw Refusal(tr("Remove the height map before finding a new corner."));
    hands.say(tr("Probing the corner"));
    const Vec3 top = touch(hands, kit, down, kit.reach);
    move(hands, top - down * clearance, z_axis);
    const Vec2 sides{touch_side(hands, kit, 0, corner.inward.x, top.z),
                     touch_side(hands, kit, 1, corner.inward.y, top.z)};
    const Vec2 zero = sides + corner.inward * (corner.tool_diameter / 2 + kit.block_wall);
    hands.put_zero(all_axes, with_z(zero, top.z - kit.block_top));
}

SetterHeight measure_first_tool(Hands& hands, const ProbeKit& kit) {
    const double z_zero = hands.status().offsets.origin.z;
    return {touch_setter(hands, kit) - z_zero, z_zero};
}

SetterHeight measure_new_tool(Hands& hands, const ProbeKit& kit, SetterHeight setter) {
    if (!setter.holds(hands.status())) {
        throw Refusal(
            tr("Z zero has changed since the first tool was measured. Zero Z another way."));
    }
    hands.put_zero(z_axis, {0, 0, touch_setter(hands, kit) - setter.work_z});
    return {setter.work_z, hands.status().offsets.origin.z};
}

Surface grid_over(const Box2& area, const Affine& placement, double spacing) {
    const double turn = heading(placement.x_axis);
    const Box2 covered = bounds_of(Affine::turning(-turn) * placement * Affine::onto(area))
                             .grown(0.25);  // a job that is one line still has an area
    const Vec2 cells{std::ceil(covered.size().x / spacing), std::ceil(covered.size().y / spacing)};
    if (!((cells.x + 1) * (cells.y + 1) <= most_map_points)) {
        throw Refusal(tr("That is more than {} points. Choose a wider spacing.", most_map_points));
    }
    const auto columns = static_cast<std::size_t>(cells.x) + 1;
    const auto rows = static_cast<std::size_t>(cells.y) + 1;
    return {{covered, columns, rows, std::vector<double>(columns * rows)}, turn};
}

Surface probe_surface(Hands& hands, const ProbeKit& kit, Surface surface) {
    gcode::HeightMap& grid = surface.map;
    const double z_zero = hands.status().offsets.origin.z;
    const double above = z_zero + most_warp;
    const Vec2 cell{grid.area.size().x / static_cast<double>(grid.columns - 1),
                    grid.area.size().y / static_cast<double>(grid.rows - 1)};
    for (std::size_t i = 0; i < grid.heights.size(); ++i) {
        hands.say(tr("Probing point {} of {}", i + 1, grid.heights.size()));
        const std::size_t row = i / grid.columns;
        const std::size_t column =
            row % 2 == 0 ? i % grid.columns : grid.columns - 1 - i % grid.columns;
        const Vec2 point =
            surface.to_machine()(grid.area.min + Vec2{cell.x * static_cast<double>(column),
                                                      cell.y * static_cast<double>(row)});
        if (i == 0) {
            // Z zero is only the operator's word so far, so the first descent feels its way.
            go_to(hands, point, {}, most_warp + 1);
            feel_way(hands, kit, down * (hands.status().position.z - above),
                     tr("The stock is well above Z zero. Zero Z on it first."));
        } else {
            go_to(hands, point, {}, most_warp);
        }
        grid.heights[row * grid.columns + column] =
            touch(hands, kit, down, hands.status().position.z - z_zero + most_warp).z;
    }
    const double first = grid.heights.front();
    for (double& height : grid.heights) height -= first;
    lift(hands, most_warp + clearance);
    hands.put_zero(z_axis, {0, 0, first});
    surface.epoch = hands.status().epoch;
    surface.homed = hands.status().homed;
    return surface;
}

}  // namespace reticle
