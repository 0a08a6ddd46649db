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
    if (shank) height = std::max(height, shank->highest_on(stock, range));
    return std::max(height, brow.highest_on(stock, range));
}

Skyline Stance::dull_on(const Skyline& stock, Range range) const {
    Skyline line = brow.resting_on(stock, range);
    if (shank) line = higher(line, shank->resting_on(stock, range));
    return heel ? higher(line, heel->resting_on(stock, range)) : line;
}

double Stance::foremost() const {
    return std::min({insert.span().from, brow.span().from, shank ? shank->span().from : 0});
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
    // An edge that is used to its very end leaves a burr there.
    std::vector<Vec2> brow = lead.points;
    brow.push_back(brow.front() - lead.along * 0.05);
    Stance made{exactly(build.nose), exactly(edges), underside_of(brow, way, {relief / 2, 0})};
    if (!build.shank.empty()) made.shank = underside_of(build.shank, way, {0, relief});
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
