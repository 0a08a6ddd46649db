#include "app/views/lathe_model.hpp"

namespace reticle::views {
namespace {

constexpr int sides = 48;
constexpr double jaw_length = 10;

/// About the bar's axis.
Vec3 turned(Vec3 point, double angle) {
    const Vec2 by = direction(angle);
    return {point.x, point.y * by.x - point.z * by.y, point.y * by.y + point.z * by.x};
}

Body body_of(Body::Triangles triangles, std::uint32_t colour) {
    return {std::make_shared<const Body::Triangles>(std::move(triangles)), colour};
}

}  // namespace

Body revolved(const Contours& half_section, std::uint32_t colour) {
    Body::Triangles corners;
    for (const Contour& contour : half_section) {
        for (std::size_t i = 0; i < contour.sides(); ++i) {
            const Vec2 a = contour.points[i];
            const Vec2 b = contour.end_of(i);
            if (a.y == 0 && b.y == 0) continue;
            const Vec3 normal = in_lathe_view({b.y - a.y, a.x - b.x});
            for (int side = 0; side < sides; ++side) {
                for (const auto& [at, next] :
                     {std::pair{a, 0}, {b, 0}, {b, 1}, {a, 0}, {b, 1}, {a, 1}}) {
                    const double angle = 2 * pi * (side + next) / sides;
                    corners.emplace_back(turned(in_lathe_view(at), angle), turned(normal, angle));
                }
            }
        }
    }
    return body_of(std::move(corners), colour);
}

Body raised(const Contours& outlines, double bottom, double top, std::uint32_t colour) {
    Body::Triangles corners;
    const auto add = [&](Vec2 at, double height, Vec3 normal) {
        corners.emplace_back(in_lathe_view(at) + Vec3{0, 0, height}, normal);
    };
    for (const Contour& outline : outlines) {
        for (std::size_t i = 0; i < outline.sides(); ++i) {
            const Vec2 a = outline.points[i];
            const Vec2 b = outline.end_of(i);
            for (const auto& [at, height] :
                 {std::pair{a, bottom}, {b, bottom}, {b, top}, {a, bottom}, {b, top}, {a, top}})
                add(at, height, in_lathe_view({b.y - a.y, a.x - b.x}));
            for (const Vec2 at : {outline.points[0], a, b}) add(at, top, {0, 0, 1});
            for (const Vec2 at : {outline.points[0], a, b}) add(at, bottom, {0, 0, -1});
        }
    }
    return body_of(std::move(corners), colour);
}

std::vector<Body> chuck_for(const Box2& bar) {
    const double face = bar.min.x - jaw_length;
    const double radius = bar.max.y;
    const double rim = radius * 1.4 + 14;
    const Body jaw = raised({box_contour({{face, radius}, {bar.min.x, radius + 7}}),
                             box_contour({{face, radius + 7}, {face + jaw_length / 2, rim - 1}})},
                            -4, 4, 0);
    Body::Triangles jaws;
    for (const double angle : {radians(-70), radians(50), radians(170)}) {
        for (const auto& [at, normal] : *jaw.triangles)
            jaws.emplace_back(turned(at, angle), turned(normal, angle));
    }
    const Contour body{
        {{face - 22, 0}, {face, 0}, {face, rim - 1}, {face - 1, rim}, {face - 22, rim}}};
    return {revolved({body}, 0x4a525e), body_of(std::move(jaws), 0x727c8a),
            revolved({box_contour({{face, 0}, {bar.min.x, radius}})}, 0xb9c0c9)};
}

}  // namespace reticle::views
