#include "core/procedures/detour.hpp"

#include <tuple>
#include <utility>

#include "core/geometry/contour.hpp"

namespace reticle {
namespace {

/// Beyond the margin that the check of the moves insists on.
constexpr double berth = 1;

bool crosses(Vec2 from, Vec2 to, const Box2& box) {
    Box2 reach;
    reach.add(from);
    reach.add(to);
    if (reach.max.x < box.min.x || reach.min.x > box.max.x || reach.max.y < box.min.y ||
        reach.min.y > box.max.y)
        return false;
    const auto left = std::ranges::count_if(
        box_contour(box).points, [&](Vec2 corner) { return cross(to - from, corner - from) > 0; });
    return left % 4 != 0;
}

}  // namespace

std::vector<Vec2> detour(Vec2 from, Vec2 to, double z, const std::vector<KeepOut>& keep_outs,
                         const std::optional<Travel>& travel) {
    std::vector<Box2> zones;
    std::vector<Vec2> points{from, to};
    for (const KeepOut& zone : keep_outs) {
        if (zone.top < z) continue;
        zones.push_back(zone.area.grown(keep_out_margin));
        for (const Vec2 corner : box_contour(zones.back().grown(berth)).points) {
            if (!travel || footprint(travel->clear).contains(corner)) points.push_back(corner);
        }
    }
    // The shortest way through the corners, worked back from the goal.
    std::vector<double> left(points.size(), infinity);
    std::vector<std::size_t> next(points.size(), 1);
    left[1] = 0;
    for (bool shorter = true; std::exchange(shorter, false);) {
        for (std::size_t a = 0; a < points.size(); ++a) {
            for (std::size_t b = 1; b < points.size(); ++b) {
                const double way = length(points[b] - points[a]) + left[b];
                const auto blocks = [&](const Box2& zone) {
                    return crosses(points[a], points[b], zone);
                };
                if (way >= left[a] || std::ranges::any_of(zones, blocks)) continue;
                std::tie(left[a], next[a], shorter) = std::tuple(way, b, true);
            }
        }
    }
    std::vector<Vec2> route;
    for (std::size_t at = next[0]; at != 1; at = next[at]) route.push_back(points[at]);
    return route;
}

}  // namespace reticle
