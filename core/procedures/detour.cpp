#include "core/procedures/detour.hpp"

#include <tuple>
#include <utility>

#include "core/geometry/contour.hpp"

namespace reticle {
namespace {

/// Beyond the margin that the check of the moves insists on.
constexpr double berth = 1;

/// By the same check that the moves must then pass.
bool is_blocked(Vec2 from, Vec2 to, double z, const std::vector<KeepOut>& keep_outs) {
    const auto point = [z](Vec2 at) {
        return PathPoint{static_cast<float>(at.x), static_cast<float>(at.y), static_cast<float>(z)};
    };
    return first_obstacle({point(from), point(to)}, {}, keep_outs).has_value();
}

}  // namespace

std::vector<Vec2> detour(Vec2 from, Vec2 to, double z, const std::vector<KeepOut>& keep_outs,
                         const std::optional<Travel>& travel) {
    std::vector<Vec2> points{from, to};
    for (const KeepOut& zone : keep_outs) {
        if (zone.top < z) continue;

        for (const Vec2 corner : box_contour(zone.area.grown(keep_out_margin + berth)).points) {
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

                if (way >= left[a] || is_blocked(points[a], points[b], z, keep_outs)) continue;
                std::tie(left[a], next[a], shorter) = std::tuple(way, b, true);
            }
        }
    }
    std::vector<Vec2> route;
    for (std::size_t at = next[0]; at != 1; at = next[at]) route.push_back(points[at]);
    return route;
}

}  // namespace reticle
