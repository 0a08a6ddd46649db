#include "core/turning/pass.hpp"

#include <ranges>

namespace reticle::turning {
namespace {

/// Two tools' noses, as polygons, differ by less than this on a surface that both have cut.
constexpr double graze = 0.002;

}  // namespace

std::vector<Range> Look::work(const Skyline& path, Range range, double least) const {
    std::vector<Range> cuts = ranges_above(touch, path, range, graze);
    if (cuts.empty()) return cuts;
    const Skyline worth = Skyline(path.within(range.grown(least))).grown(least);
    std::erase_if(cuts, [&](Range cut) { return ranges_above(touch, worth, cut).empty(); });
    return cuts;
}

Pass::Pass(const Cutter& cutter, const Blank& blank, Skyline floor)
    : cutter_(cutter),
      blank_(blank),
      stance_(cutter.stance(way_)),
      stock_(blank.stock),
      floor_(std::move(floor)),
      length_(blank.length()),
      route_(blank) {}

void Pass::turn_round() {
    way_ = -way_;
    stance_ = cutter_.stance(way_);
    stock_ = stock_.end_for_end();
    floor_ = floor_.end_for_end();
    length_ = {-length_.to, -length_.from};
    route_.at.x = -route_.at.x;
    for (Leg& leg : route_.legs) leg.to.x = -leg.to.x;
}

Range Pass::range() const {
    return {length_.from - stance_.nose.span().to, length_.to - stance_.nose.span().from};
}

Look Pass::look(const Skyline& floor, Range range, double finishing_depth) const {
    // A ramp may have to start well before the work.
    const Range seen{range.from - 1, range.to + 1 + (stance_.heel ? stance_.heel->span().to : 0)};
    const Range nose = stance_.nose.span();
    const Range felt{std::max(length_.from, seen.from + nose.from - 1),
                     std::min(length_.to, seen.to + nose.to + 1)};
    Look look{.floor = Skyline(floor.within(seen))};
    if (felt.size() <= 0) return look;
    look.touch = stance_.nose.resting_on(Skyline::standing(stock_.within(felt)), seen);
    const auto over = [&](const Skyline& line, const Underside& piece) {
        const bool matters = piece.highest_on(stock_, seen) > line.lowest(range);
        return matters ? higher(line, piece.resting_on(stock_, seen)) : line;
    };
    if (stance_.shank) look.floor = over(look.floor, *stance_.shank);
    look.limit = over(look.floor, stance_.brow);
    if (finishing_depth < infinity) {
        // The allowance on a wall is tall but thin, and does not count as a deep cut.
        const double thin = std::min(2 * blank_.allowance, finishing_depth) + 0.02;
        look.limit = higher(look.limit, look.touch.shrunk(thin).raised(thin - finishing_depth));
    }
    if (stance_.heel) {
        look.heel = stance_.heel->resting_on(stock_, seen);
        look.limit = ramped(look.limit, look.heel, stance_.ramp);
    }
    return look;
}

void Pass::approach(Vec2 start) {
    constexpr double beside = 0.05;
    const double air =
        stance_.clear_height(stock_, Range{start.x, start.x}.grown(beside)) + clearance;
    travel(route_, stance_, stock_, {start.x, std::max(start.y, air)});
}

void Pass::cut_to(Vec2 point) {
    const Vec2 step = point - route_.at;
    // Down more steeply than the trailing edge slopes, all that edge is in the cut.
    const bool plunges = step.y < step.x * std::min(stance_.ramp, 10.0) - graze;
    route_.go(point, plunges ? cutter_.plunge : cutter_.feed);
}

void Pass::follow(const Look& look, const Skyline& path, Range range) {
    const Range ahead{range.to - 1e-5, look.limit.points().back().x};
    const std::vector<Range> ramps = ranges_above(look.heel, path, ahead, 1e-6);
    if (!ramps.empty() && ramps.front().from <= range.to)
        range.to = std::max(range.to, ramps.front().to);
    std::vector<Vec2> points = path.within(range);

    // Where there is air before the cut, come in level from there instead of from above.
    const double lean = std::max(0.0, stance_.nose.span().from - stance_.insert.span().from);
    const double lead_in = clearance + std::min(lean, 2 * cutter_.stepdown);
    const Vec2 start = points.back();
    const Range before{start.x + 1e-4, start.x + lead_in};
    const auto clears = [&](const Underside& body) {
        return body.highest_on(stock_, before) <= start.y;
    };
    if (stance_.clear_height(stock_, {before.to - clearance / 2, before.to}) < start.y + graze &&
        floor_.highest(before) <= start.y + 1e-6 && look.heel.highest(before) <= start.y &&
        clears(stance_.brow) && (!stance_.shank || clears(*stance_.shank))) {
        points.push_back({before.to, start.y});
    }
    approach(points.back());
    for (const Vec2 point : points | std::views::reverse) cut_to(point);

    if (stance_.overhang > 0) {
        const double side = route_.at.x + stance_.insert.span().from;
        const double lip = stock_.highest({side + 1e-4, side + stance_.overhang});
        if (lip > route_.at.y) cut_to({route_.at.x, lip});
    }
    stock_ = lower(stock_, stance_.insert.swept_along(points));
}

void Pass::plunge(Vec2 bottom) {
    approach(bottom);
    route_.peck_down(bottom.y, cutter_.peck, cutter_.plunge);
    stock_ = lower(stock_, stance_.insert.swept_along({bottom}));
}

void Pass::face(double z) {
    const Vec2 bottom{z, blank_.hole - cutter_.build.nose_radius - 0.05};
    approach(bottom);
    route_.go(bottom, cutter_.feed);
    route_.go(bottom + Vec2{clearance, 0}, cutter_.feed);
    stock_ = lower(stock_, Skyline({{z, -nothing}, {z, nothing}}));
}

double Pass::touch_at(double z) const {
    return stance_.insert.highest_on(stock_, {z, z});
}

Visit Pass::finish() && {
    if (way_ > 0) turn_round();
    travel(route_, stance_, stock_, blank_.home);
    return {&cutter_, std::move(route_), std::move(stock_)};
}

}  // namespace reticle::turning
