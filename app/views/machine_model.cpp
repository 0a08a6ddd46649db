#include "app/views/machine_model.hpp"

namespace reticle::views {
namespace {

constexpr ui::Colour frame{0x4a525e}, aluminium{0xaab3bf}, steel{0xdde3ea}, dark{0x2b3037};
constexpr ui::Colour board{0x75634c}, groove{0x584a39}, plate{0x5f6b7a};

constexpr double tool_length = 24;
constexpr double spindle_radius = 26;
constexpr double overhang = 30;  // of the bed beyond the travel
constexpr double rail_width = 34;

double bed_top(const Scene& scene) {
    return scene.stock_top - scene.stock_thickness;
}

Box3 box_of(double left, double right, double front, double back, double bottom, double top) {
    return {{left, front, bottom}, {right, back, top}};
}

void draw_head(const Solids& solids, const Orbit& orbit, double beam_bottom) {
    const auto [x, y, z] = orbit.tool;
    const double nose = z + tool_length;
    solids.box(box_of(x - 48, x + 48, y + 46, y + 58, beam_bottom - 24, beam_bottom + 112), plate);
    solids.cylinder({x, y + 44, beam_bottom + 112}, 19, 42, dark);  // the Z motor
    solids.box(
        box_of(x - 37, x + 37, y + 32, y + 46, nose + 34, std::max(nose + 150, beam_bottom + 30)),
        aluminium);
    solids.box(box_of(x - 34, x + 34, y - 31, y + 32, nose + 58, nose + 84), dark);
    solids.cylinder({x, y, nose + 28}, spindle_radius, 112, steel);
    solids.cylinder({x, y, nose + 140}, spindle_radius - 2, 16, dark);
    solids.cylinder({x, y, nose + 12}, 11, 16, aluminium);
    solids.cylinder({x, y, nose}, 8, 12, dark);
    solids.cylinder(orbit.tool, 1.6, tool_length, steel);
    if (!orbit.camera_offset) return;
    const Vec2 lens = orbit.tool.xy() + *orbit.camera_offset;
    solids.cylinder(with_z(lens, nose + 36), 9, 44, dark);
    solids.cylinder(with_z(lens, nose + 31), 7, 5, ui::colour::accent);
}

}  // namespace

void draw_bed(const Solids& solids, const Scene& scene) {
    const auto [low, high] = footprint(scene.travel).grown(overhang);
    const double top = bed_top(scene);
    const double back = high.y + 90;  // the gantry stands behind the tool
    solids.box(box_of(low.x, high.x, low.y, high.y, top - 18, top), board);
    constexpr int strips = 7;
    for (int i = 1; i < strips; ++i) {
        const double x = std::lerp(low.x, high.x, 1.0 * i / strips);
        solids.box(box_of(x - 3, x + 3, low.y - 0.2, high.y + 0.2, top - 6, top + 0.2), groove);
    }
    solids.box(box_of(low.x, high.x, low.y + 6, back, top - 52, top - 18), dark);
    for (const double left : {low.x - rail_width, high.x}) {
        solids.box(box_of(left, left + rail_width, low.y - 8, back, top - 56, top - 2), frame);
        solids.box(box_of(left + 11, left + rail_width - 11, low.y, back - 8, top - 2, top + 6),
                   steel);
    }
}

void draw_gantry(const Solids& solids, const Scene& scene, const Orbit& orbit) {
    const auto [low, high] = footprint(scene.travel).grown(overhang);
    const double top = bed_top(scene);
    const double beam = std::clamp(scene.travel.max.z + 40, top + 110, top + 260);
    const double y = orbit.tool.y + 64;
    for (const double left : {low.x - rail_width, high.x}) {
        solids.box(box_of(left, left + rail_width, y - 46, y + 62, top + 6, top + 24), dark);
        solids.box(box_of(left + 8, left + rail_width - 8, y - 14, y + 52, top + 24, beam + 86),
                   plate);
    }
    solids.box(box_of(low.x - 8, high.x + 8, y, y + 40, beam, beam + 80), aluminium);
    for (const double z : {beam + 12, beam + 58}) {
        solids.box(box_of(low.x, high.x, y - 6, y, z, z + 10), dark);
    }
    draw_head(solids, orbit, beam);
}

}  // namespace reticle::views
