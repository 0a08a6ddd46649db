#include "drivers/sim/scene.hpp"

#include <random>

namespace reticle::sim {
namespace {

constexpr double chord_error = 0.0005;
constexpr double strap_width = 18, strap_length = 55, strap_thickness = 8, strap_grip = 9;

/// Calls `visit(from, to)` for each side of each loop.
template <class Visit>
void each_side(const Loops& loops, const Visit& visit) {
    for (const std::vector<Vec2>& loop : loops) {
        for (std::size_t i = 0; i < loop.size(); ++i) visit(loop[i], loop[(i + 1) % loop.size()]);
    }
}

/// Where the side from `a` to `b` crosses the X axis, or minus infinity.
double crossing(Vec2 a, Vec2 b) {
    return (a.y > 0) == (b.y > 0) ? -infinity : a.x + (b.x - a.x) * a.y / (a.y - b.y);
}

bool inside(const Loops& loops, Vec2 point) {
    bool odd = false;
    each_side(loops, [&](Vec2 a, Vec2 b) { odd = odd != (crossing(a - point, b - point) > 0); });
    return odd;
}

bool within(const Loops& loops, Vec2 point, double reach) {
    bool near = false;
    each_side(loops,
              [&](Vec2 a, Vec2 b) { near = near || distance_to_segment(point, a, b) <= reach; });
    return near || inside(loops, point);
}

/// The last point of the loops on the ray from `from` along the unit vector `way`.
Vec2 way_out(const Loops& loops, Vec2 from, Vec2 way) {
    const auto along = [&](Vec2 at) { return Vec2{dot(way, at - from), cross(way, at - from)}; };
    double farthest = 0;
    each_side(loops,
              [&](Vec2 a, Vec2 b) { farthest = std::max(farthest, crossing(along(a), along(b))); });
    return from + way * farthest;
}

}  // namespace

Loops Solid::on_table() const {
    Loops placed = loops;
    for (std::vector<Vec2>& loop : placed) {
        for (Vec2& point : loop) point = pose.on_table(point);
    }
    std::erase_if(placed, [](const std::vector<Vec2>& loop) { return loop.size() < 3; });
    for (std::vector<Vec2>& loop : placed) {
        const auto side = std::ranges::adjacent_find(loop, std::not_equal_to{});
        if (side == loop.end()) continue;
        const Vec2 along = side[1] - side[0];
        const Vec2 just_left =
            side[0] + along / 2 + Vec2{-along.y, along.x} * (1e-6 / length(along));
        if (!inside(placed, just_left)) std::ranges::reverse(loop);
    }
    return placed;
}

double Scene::stock_top(const Box2& area) const {
    double top = print && overlap(print->footprint(), area) ? std::max(bed, print->top) : bed;
    for (const Solid& solid : solids) {
        if (solid.stuff != Stuff::steel && overlap(bounds_of(solid.on_table()), area)) {
            top = std::max(top, solid.top);
        }
    }
    return top;
}

std::vector<Vec2> rectangle(const Box2& box) {
    return {box.min, {box.max.x, box.min.y}, box.max, {box.min.x, box.max.y}};
}

std::vector<Vec2> circle(Vec2 centre, double diameter) {
    // The corners lie as far outside as the sides' middles lie inside.
    const double radius = diameter / 2 + chord_error;
    std::vector<Vec2> points(8 +
                             static_cast<std::size_t>(pi / 2 * std::sqrt(radius / chord_error)));
    const double step = 2 * pi / static_cast<double>(points.size());
    for (int i = 0; Vec2 & point : points) point = centre + direction(step * i++) * radius;
    return points;
}

Box2 bounds_of(const Loops& loops) {
    Box2 bounds;
    each_side(loops, [&](Vec2 point, Vec2) { bounds.add(point); });
    return bounds;
}

bool overlap(const Box2& a, const Box2& b) {
    return a.min.x <= b.max.x && b.min.x <= a.max.x && a.min.y <= b.max.y && b.min.y <= a.max.y;
}

std::vector<Solid> clamps_for(const Solid& piece, unsigned seed) {
    std::mt19937 random(seed);
    std::uniform_real_distribution<double> any(-1, 1);
    const Box2 bounds = bounds_of(piece.loops);
    const double first = any(random) < 0 ? 0 : 90;
    const Loops strap{
        rectangle({{-strap_grip, -strap_width / 2}, {strap_length - strap_grip, strap_width / 2}}),
        rectangle({{8, -3.5}, {30, 3.5}})};
    const Loops heel{rectangle({{34, -12}, {strap_length - strap_grip + 6, 12}})};

    std::vector<Solid> clamps;
    for (const double side : {first, first + 180}) {
        const Vec2 outward = direction(radians(side));
        const Vec2 sideways{outward.y * bounds.size().x, outward.x * bounds.size().y};
        Vec2 grip =
            way_out(piece.loops, bounds.centre() + sideways * (0.15 * any(random)), outward);
        if (length(grip) < strap_width) {  // the origin is on this edge: go along it
            grip = way_out(piece.loops, bounds.centre() + sideways * 0.35, outward);
        }
        const Vec2 at = piece.pose.on_table(grip);
        const double way = degrees(heading(piece.pose.on_table(grip + outward) - at));
        const Pose pose{at, way + 10 * any(random)};
        clamps.push_back({heel, pose, piece.bottom, piece.top, Stuff::steel});
        clamps.push_back({strap, pose, piece.top, piece.top + strap_thickness, Stuff::steel});
    }
    return clamps;
}

ProbeSurface touching(const Scene& scene, double tip_diameter) {
    struct Obstacle {
        Loops loops;
        Box2 reach;
        double top;
    };
    const double radius = tip_diameter / 2;
    std::vector<Obstacle> obstacles;
    const auto add = [&](const Loops& loops, double top) {
        obstacles.push_back({loops, bounds_of(loops).grown(radius), top});
    };
    for (const Solid& solid : scene.solids) add(solid.on_table(), solid.top);
    if (scene.print) add({scene.print->outline()}, scene.print->top);

    return [obstacles, radius, bed = scene.bed](Vec3 tip) {
        return tip.z <= bed || std::ranges::any_of(obstacles, [&](const Obstacle& obstacle) {
                   return tip.z <= obstacle.top && obstacle.reach.contains(tip.xy()) &&
                          within(obstacle.loops, tip.xy(), radius);
               });
    };
}

}  // namespace reticle::sim
