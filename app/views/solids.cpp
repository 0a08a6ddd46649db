#include "app/views/solids.hpp"

#include <vector>

namespace reticle::views {
namespace {

/// The outline, counter-clockwise, raised from Z0 to Z1. The top comes last, so that it is what
/// shows from above where there is no depth buffer.
std::vector<std::pair<Vec3, Vec3>> prism(const std::vector<Vec2>& outline, bool smooth) {
    std::vector<std::pair<Vec3, Vec3>> corners;
    for (std::size_t i = 0; i < outline.size(); ++i) {
        const Vec2 a = outline[i];
        const Vec2 b = outline[(i + 1) % outline.size()];
        for (const auto& [at, z] : {std::pair{a, 0}, {b, 0}, {b, 1}, {a, 0}, {b, 1}, {a, 1}}) {
            corners.emplace_back(with_z(at, z),
                                 with_z(smooth ? at : Vec2{b.y - a.y, a.x - b.x}, 0));
        }
    }
    for (std::size_t i = 2; i < outline.size(); ++i) {
        for (const Vec2 at : {outline[0], outline[i - 1], outline[i]}) {
            corners.emplace_back(with_z(at, 1), Vec3{0, 0, 1});
        }
    }
    return corners;
}

std::vector<Vec2> circle() {
    constexpr int sides = 28;
    std::vector<Vec2> outline(sides);
    for (std::size_t i = 0; i < outline.size(); ++i) {
        outline[i] = direction(2 * pi * static_cast<double>(i) / sides);
    }
    return outline;
}

}  // namespace

Solids::Solids()
    : cube_(prism({{0, 0}, {1, 0}, {1, 1}, {0, 1}}, false)), cylinder_(prism(circle(), true)) {}

void Solids::begin(const Matrix& machine_to_clip, bool lit) const {
    shader_.use();
    shader_.set("machine_to_clip", machine_to_clip);
    shader_.set("lit", lit ? 1.0 : 0.0);
}

void Solids::place(const Affine& footprint, double bottom, double top, ui::Colour paint) const {
    const auto& [x, y, shift] = footprint;
    shader_.set("unit_to_machine", Matrix(x.x, y.x, 0, shift.x, x.y, y.y, 0, shift.y, 0, 0,
                                          top - bottom, bottom, 0, 0, 0, 1));
    shader_.set("paint", paint);
}

void Solids::box(const Box3& box, ui::Colour paint) const {
    slab(Affine::onto(footprint(box)), box.min.z, box.max.z, paint);
}

void Solids::slab(const Affine& footprint, double bottom, double top, ui::Colour paint) const {
    place(footprint, bottom, top, paint);
    cube_.draw();
}

void Solids::cylinder(Vec3 base, double radius, double height, ui::Colour paint) const {
    place({{radius, 0}, {0, radius}, base.xy()}, base.z, base.z + height, paint);
    cylinder_.draw();
}

}  // namespace reticle::views
