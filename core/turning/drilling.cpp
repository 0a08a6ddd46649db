#include "core/turning/drilling.hpp"

#include "core/turning/passes.hpp"

namespace reticle::turning {
namespace {

/// How far the full diameter goes beyond the part's end, so that a boring bar can finish there.
constexpr double break_through = 2;

/// The Z of the point when the drill, whose lip ends at `lip`, first meets `wall` within `range`.
double first_touch(const Skyline& wall, Vec2 lip, Range range) {
    double z = -infinity;
    // A hole that is drawn at the drill's size may be a little under it.
    for (const Range narrow : ranges_above(wall, Skyline(lip.y), range, 0.002)) {
        for (const Vec2 point : wall.within(narrow))
            z = std::max(z, point.x - lip.x * point.y / lip.y);
    }
    return z;
}

}  // namespace

std::optional<Visit> drill_with(const Cutter& drill, const Blank& blank) {
    const Vec2 lip = drill.build.insert[1];
    const double front = blank.front();
    const double bottom = std::max({first_touch(blank.keep, lip, {blank.part.from, front}),
                                    blank.length().from - lip.x - break_through,
                                    front + clearance - drill.build.reach});
    const double top = first_touch(blank.stock, lip, blank.length());
    const Skyline hole({{bottom, -nothing}, {bottom, 0}, {bottom + lip.x, lip.y}});
    // Its point alone would only dimple the mouth of a hole that is too small for it.
    const bool only_dimples = bottom + lip.x > blank.part.to &&
                              blank.keep.highest({blank.part.to - 1e-3, blank.part.to}) > -skin;
    if (top < bottom + skin || only_dimples ||
        ranges_above(blank.stock, hole.grown(skin), blank.part).empty())
        return std::nullopt;

    Visit visit{&drill, blank, lower(blank.stock, hole)};
    Route& route = visit.route;
    const Vec2 mouth{front + 2 * clearance, 0};
    route.cross(0, mouth);
    const int pecks = static_cast<int>(std::ceil((top - bottom) / drill.peck - 1e-6));
    for (int i = 0; i < pecks; ++i) {
        route.go({std::lerp(top, bottom, 1.0 * i / pecks) + clearance, 0});
        route.go({std::lerp(top, bottom, 1.0 * (i + 1) / pecks), 0}, drill.feed);
        route.go(mouth);
    }
    route.cross(0, blank.home);
    return visit;
}

}  // namespace reticle::turning
