#include "core/turning/cutter.hpp"

#include "core/base/refusal.hpp"

namespace reticle::turning {
namespace {

/// What is flush with an edge is set back by this, or the surface just cut would block it.
constexpr double relief = 0.003;

Underside underside_of(std::vector<Vec2> points, double way, Vec2 shift = {}) {
    for (Vec2& point : points) point = Vec2{-way * point.x, point.y} + shift;
    // A skyline keeps nothing that has no width.
    const Vec2 first = points.front();
    points.insert(points.end(), {first - Vec2{1e-5, 0}, first + Vec2{1e-5, 0}});
    return Underside(std::move(points));
}

}  // namespace

double Stance::clear_height(const Skyline& stock, Range range) const {
    double height = insert.highest_on(stock, range);
    if (heel) height = std::max(height, heel->highest_on(stock, range));
    for (const Underside& body : bodies) height = std::max(height, body.highest_on(stock, range));
    return height;
}

Stance Cutter::stance(double way) const {
    const Build::Flank& lead = way < 0 ? build.left : build.right;
    const Build::Flank& trail = way < 0 ? build.right : build.left;
    std::vector<Vec2> edges = build.nose;
    edges.insert(edges.end(), {lead.points[0], trail.points[0]});
    const auto exactly = [&](std::vector<Vec2> points) {
        for (Vec2& point : points) point.x *= -way;
        return Underside(std::move(points));
    };
    Stance made{exactly(build.nose), exactly(edges)};
    made.bodies.push_back(underside_of(lead.points, way, {relief, relief}));
    if (!build.shank.empty()) made.bodies.push_back(underside_of(build.shank, way, {0, relief}));
    const double run = -way * trail.along.x;
    if (run > 0.01) {
        made.heel = underside_of(trail.points, way, {-relief, relief});
        made.ramp = trail.along.y / run;
    }
    made.overhang = std::max(0.0, -way * lead.points[0].x - made.insert.span().from);
    if (made.overhang < 1e-6) made.overhang = 0;
    return made;
}

Cutter cutter_of(const Tool& tool) {
    Cutter cutter{tool.number, build_of(tool), tool.feed.value_or(0), 0, tool.rpm.value_or(0)};
    const Build& build = cutter.build;
    const bool plunges = cutter.is(Build::Kind::drill) || cutter.is(Build::Kind::blade);
    cutter.plunge = tool.plunge.value_or(plunges ? cutter.feed : cutter.feed / 2);
    if (cutter.is(Build::Kind::drill)) cutter.feed = cutter.plunge;
    if (cutter.rpm < 1) throw Refusal(tr("The rack gives no {} for it.", "rpm"));
    if (std::min(cutter.feed, cutter.plunge) < 0.1 && !cutter.is(Build::Kind::thread))
        throw Refusal(tr("The rack gives no {} for it.", "feed"));
    if (tool.stepdown && *tool.stepdown < 0.02)
        throw Refusal(tr("Its stepdown must be 0.02 mm or more."));

    if (cutter.is(Build::Kind::drill)) {
        cutter.peck = tool.stepdown.value_or(*tool.diameter);
    } else if (cutter.is(Build::Kind::thread)) {
        cutter.stepdown = tool.stepdown.value_or(0.2);
    } else {
        const Build::Flank& lead = build.is_left_handed() ? build.right : build.left;
        cutter.stepdown = std::min(tool.stepdown.value_or(1), 0.75 * lead.points[0].y);
        if (cutter.stepdown < 0.02) throw Refusal(tr("Its edge is too short to take a cut."));
        cutter.peck = tool.stepdown.value_or(tool.width.value_or(0));
    }
    return cutter;
}

}  // namespace reticle::turning
