#include "core/turning/skyline.hpp"

#include <span>

namespace reticle::turning {
namespace {

using Points = std::vector<Vec2>;

/// Rounding makes kinks and cracks of about this size. Kept, they would multiply with each pass.
constexpr double hair = 1e-7;

void append(Points& line, Vec2 point) {
    if (!line.empty()) point.x = std::max(point.x, line.back().x);
    while (line.size() >= 2) {
        const Vec2 before = line[line.size() - 2];
        const Vec2 run = point - before;
        const double kink = cross(run, line.back() - before);
        if (run.x > hair && kink * kink > hair * hair * dot(run, run)) break;
        line.pop_back();
        // What is left of a crack must be a true step, and not a steep slope.
        if (run.x <= hair) point.x = before.x;
    }
    if (line.empty() || line.back() != point) line.push_back(point);
}

double height_between(Vec2 a, Vec2 b, double x) {
    return a.y + (b.y - a.y) * ((x - a.x) / (b.x - a.x));
}

struct Heights {
    double before;
    double after;
};

class Walker {
public:
    explicit Walker(std::span<const Vec2> points) : points_(points) {}

    double next() const { return index_ < points_.size() ? points_[index_].x : infinity; }

    /// No further than next().
    Heights go_to(double x) {
        if (next() != x) {
            const double y = index_ == 0 ? points_.front().y
                             : index_ == points_.size()
                                 ? points_.back().y
                                 : height_between(points_[index_ - 1], points_[index_], x);
            return {y, y};
        }
        const double before = points_[index_].y;
        while (next() == x) ++index_;
        return {before, points_[index_ - 1].y};
    }

private:
    std::span<const Vec2> points_;
    std::size_t index_ = 0;
};

/// Calls `visit(x, a, b)` with both heights at each point of either line, twice at a step.
template <class Visit>
void walk_both(const Points& a, const Points& b, Visit visit) {
    Walker first(a);
    Walker second(b);
    for (double x = 0; (x = std::min(first.next(), second.next())) < infinity;) {
        const Heights p = first.go_to(x);
        const Heights q = second.go_to(x);
        visit(x, p.before, q.before);
        if (p.after != p.before || q.after != q.before) visit(x, p.after, q.after);
    }
}

/// The higher of the two, or with a `sign` of -1 the lower.
Points envelope(const Points& a, const Points& b, double sign = 1) {
    Points line;
    line.reserve(a.size() + b.size());
    Vec2 last;
    double last_lead = 0;
    walk_both(a, b, [&](double x, double p, double q) {
        const double lead = (p - q) * sign;
        if (lead * last_lead < 0 && x > last.x)
            append(line, last + (Vec2{x, p} - last) * (last_lead / (last_lead - lead)));
        append(line, {x, lead > 0 ? p : q});
        last = {x, p};
        last_lead = lead;
    });
    return line;
}

Points envelope_of(std::span<Points> lines) {
    if (lines.size() == 1) return std::move(lines.front());
    const std::size_t half = lines.size() / 2;
    return envelope(envelope_of(lines.first(half)), envelope_of(lines.subspan(half)));
}

Points on_nothing(Points points, double ground = nothing) {
    points.insert(points.begin(), {points.front().x, ground});
    points.push_back({points.back().x, ground});
    return points;
}

Points scaled(Points points, Vec2 by) {
    for (Vec2& point : points) point = {point.x * by.x, point.y * by.y};
    if (by.x < 0) std::ranges::reverse(points);
    return points;
}

/// The top of the Minkowski sum of a line and a convex `cap`. Each convex stretch of the line gives
/// one piece, by merging its slopes with the cap's; the pieces overlap only at hollows.
Points summed(const Points& line, const Points& cap) {
    const auto cap_is_steeper = [&](std::size_t k, Vec2 side) {
        return cross(side, cap[k + 1] - cap[k]) > 0;
    };
    std::vector<Points> pieces(1);
    std::size_t k = 0;
    pieces.back().push_back(line.front() + cap.front());
    for (std::size_t i = 0; i + 1 < line.size(); ++i) {
        const Vec2 side = line[i + 1] - line[i];
        if (side == Vec2{}) continue;
        if (k > 0 && !cap_is_steeper(k - 1, side)) {
            while (k > 0 && !cap_is_steeper(k - 1, side)) --k;
            pieces.push_back({line[i] + cap[k]});
        }
        while (k + 1 < cap.size() && cap_is_steeper(k, side))
            pieces.back().push_back(line[i] + cap[++k]);
        pieces.back().push_back(line[i + 1] + cap[k]);
    }
    while (++k < cap.size()) pieces.back().push_back(line.back() + cap[k]);
    for (Points& piece : pieces) piece = on_nothing(std::move(piece), 2 * nothing);
    return envelope_of(pieces);
}

Points part_of(const Points& line, Range range) {
    auto first = std::ranges::upper_bound(line, range.from, {}, &Vec2::x);
    const auto last = std::ranges::lower_bound(first, line.end(), range.to, {}, &Vec2::x);
    const auto height = [&](Points::const_iterator next, double x) {
        if (next == line.begin()) return next->y;
        return next == line.end() ? line.back().y : height_between(*(next - 1), *next, x);
    };
    Points part{{range.from, height(first, range.from)}};
    part.insert(part.end(), first, last);
    part.push_back({range.to, height(last, range.to)});
    return part;
}

}  // namespace

Skyline::Skyline(const std::vector<Vec2>& points) {
    points_.reserve(points.size());
    for (const Vec2 point : points) append(points_, point);
}

Skyline Skyline::tidy(std::vector<Vec2> points) {
    Skyline line;
    line.points_ = std::move(points);
    return line;
}

Skyline Skyline::standing(std::vector<Vec2> points) {
    return Skyline(on_nothing(std::move(points)));
}

Skyline Skyline::block(Range range, double height) {
    return range.size() > 0 ? standing({{range.from, height}, {range.to, height}}) : Skyline();
}

Skyline Skyline::over(const Contours& lines) {
    std::vector<Points> sides;
    for (const Contour& line : lines) {
        for (std::size_t i = 0; i < line.sides(); ++i) {
            const Vec2 a = line.points[i];
            const Vec2 b = line.end_of(i);
            if (a.x != b.x) sides.push_back(on_nothing(a.x < b.x ? Points{a, b} : Points{b, a}));
        }
    }
    return sides.empty() ? Skyline() : Skyline(envelope_of(sides));
}

std::vector<Vec2> Skyline::within(Range range) const {
    return part_of(points_, range);
}

double Skyline::highest(Range range) const {
    return std::ranges::max(within(range), {}, &Vec2::y).y;
}

double Skyline::lowest(Range range) const {
    return std::ranges::min(within(range), {}, &Vec2::y).y;
}

Skyline Skyline::upside_down() const {
    return tidy(scaled(points_, {1, -1}));
}

Skyline Skyline::end_for_end() const {
    return tidy(scaled(points_, {-1, 1}));
}

Skyline Skyline::raised(double by) const {
    Skyline line = *this;
    for (Vec2& point : line.points_) point.y += by;
    return line;
}

Skyline Skyline::grown(double by) const {
    if (by <= 0) return *this;
    const Range all{points_.front().x, points_.back().x};
    return Underside({{-by, -by}, {by, -by}}).resting_on(*this, all.grown(2 * by));
}

Skyline higher(const Skyline& a, const Skyline& b) {
    return Skyline::tidy(envelope(a.points(), b.points()));
}

Skyline lower(const Skyline& a, const Skyline& b) {
    return Skyline::tidy(envelope(a.points(), b.points(), -1));
}

std::vector<Range> ranges_above(const Skyline& a, const Skyline& b, Range range, double margin) {
    std::vector<Range> ranges;
    Vec2 last{range.from, 0};
    walk_both(a.within(range), b.within(range), [&](double x, double p, double q) {
        const double lead = p < nothing / 2 ? -1 : p - q - margin;
        if ((lead > 0) != (last.y > 0)) {
            const double crossing = std::lerp(last.x, x, last.y / (last.y - lead));
            if (lead > 0) ranges.push_back({crossing, range.to});
            if (lead <= 0) ranges.back().to = crossing;
        }
        last = {x, lead};
    });
    std::erase_if(ranges, [](Range each) { return each.size() <= 10 * hair; });
    return ranges;
}

Skyline ramped(const Skyline& floor, const Skyline& ceiling, double slope) {
    // Sheared so that the ramp is level, the line stays put until one of the two pushes it.
    const Points low = scaled(floor.points(), {-1, 1});
    const Points high = scaled(envelope(floor.points(), ceiling.points()), {-1, 1});
    Points line;
    Vec2 last_low;
    Vec2 last_high;
    double held = infinity;
    const auto add = [&](double x) { append(line, {x, held - slope * x}); };
    walk_both(low, high, [&](double x, double p, double q) {
        const Vec2 least{x, p + slope * x};
        const Vec2 most{x, std::max(p, q) + slope * x};
        const auto push = [&](Vec2 from, Vec2 to) {
            if (!line.empty()) add(std::lerp(from.x, x, (held - from.y) / (to.y - from.y)));
            held = to.y;
        };
        if (least.y > held) push(last_low, least);
        if (most.y < held) push(last_high, most);
        add(x);
        last_low = least;
        last_high = most;
    });
    return Skyline(scaled(line, {-1, 1}));
}

Underside::Underside(std::vector<Vec2> points) {
    // An upright edge is given to within rounding, and only its foot matters.
    for (Vec2& point : points) point.x = std::round(point.x * 1e9) / 1e9;
    std::ranges::sort(points, {}, [](Vec2 point) { return std::pair(point.x, point.y); });
    for (const Vec2 point : points) {
        if (!points_.empty() && point.x == points_.back().x) continue;
        while (points_.size() >= 2 &&
               cross(points_.back() - points_[points_.size() - 2], point - points_.back()) <= 0)
            points_.pop_back();
        points_.push_back(point);
    }
}

Underside Underside::end_for_end() const {
    return Underside(scaled(points_, {-1, 1}));
}

Skyline Underside::resting_on(const Skyline& ground, Range range) const {
    const Points under =
        ground.within(Range{range.from + span().from, range.to + span().to}.grown(1));
    return Skyline(part_of(summed(under, scaled(points_, {-1, -1})), range));
}

double Underside::highest_on(const Skyline& ground, Range range) const {
    const auto bottom = std::ranges::min_element(points_, {}, &Vec2::y);
    Points trough;
    for (auto at = points_.begin(); at <= bottom; ++at) trough.push_back(*at + Vec2{range.from, 0});
    for (auto at = bottom; at != points_.end(); ++at) trough.push_back(*at + Vec2{range.to, 0});
    double height = nothing;
    walk_both(ground.within({trough.front().x, trough.back().x}), trough,
              [&](double, double top, double tool) { height = std::max(height, top - tool); });
    return height;
}

Skyline Underside::swept_along(const std::vector<Vec2>& path) const {
    return Skyline(scaled(summed(scaled(path, {1, -1}), scaled(points_, {1, -1})), {1, -1}));
}

}  // namespace reticle::turning
