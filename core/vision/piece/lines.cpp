#include "core/vision/piece/lines.hpp"

namespace reticle::vision::piece {
namespace {

constexpr std::size_t shortest_seed = 12;
constexpr std::size_t most_lines = 60;

struct Seed {
    std::size_t first = 0;
    std::size_t end = 0;
    double boldness = 0;
};

/// Splits a run of edgels where it is furthest from its chord, until each part is straight.
void add_seeds(const std::vector<Edgel>& edgels, Seed run, double pixel, std::vector<Seed>& seeds) {
    if (run.end - run.first < shortest_seed) return;
    const Vec2 from = edgels[run.first].at;
    const Vec2 to = edgels[run.end - 1].at;
    std::size_t furthest = run.first;
    double most = 0;
    for (std::size_t i = run.first; i < run.end; ++i) {
        run.boldness += std::sqrt(edgels[i].strength);
        const double off = distance_to_segment(edgels[i].at, from, to);
        if (off <= most) continue;
        most = off;
        furthest = i;
    }
    if (most < pixel) {
        seeds.push_back(run);
        return;
    }
    add_seeds(edgels, {run.first, furthest}, pixel, seeds);
    add_seeds(edgels, {furthest, run.end}, pixel, seeds);
}

/// Without the ones that stand nearly alone: those lie on the line by chance.
std::vector<std::size_t> in_runs(std::vector<std::pair<double, std::size_t>> placed, double pixel) {
    constexpr std::size_t shortest_run = 6;
    std::ranges::sort(placed);
    std::vector<std::size_t> kept;
    for (std::size_t first = 0, end = 1; first < placed.size(); first = end++) {
        while (end < placed.size() && placed[end].first - placed[end - 1].first < 4 * pixel) ++end;
        for (std::size_t i = first; end - first >= shortest_run && i < end; ++i)
            kept.push_back(placed[i].second);
    }
    return kept;
}

/// Takes in the edgels along the seed's line, reaching further as its direction gets surer.
std::vector<Vec2> grown(const Seed& seed, const std::vector<Edgel>& edgels, double pixel,
                        std::vector<bool>& taken) {
    std::vector<Vec2> points;
    for (std::size_t i = seed.first; i < seed.end; ++i) {
        if (!taken[i]) points.push_back(edgels[i].at);
    }
    if (points.size() < shortest_seed) return {};
    std::vector<std::size_t> members;
    for (std::size_t before = 0; points.size() > before + before / 8;) {
        before = points.size();
        const Segment line = best_line(points);
        const Vec2 way = line.way();
        const double run = length(line.to - line.from);
        std::vector<std::pair<double, std::size_t>> placed;
        for (std::size_t i = 0; i < edgels.size(); ++i) {
            const Vec2 to = edgels[i].at - line.from;
            if (std::abs(cross(way, to)) > 0.9 * pixel || taken[i]) continue;
            if (std::abs(dot(edgels[i].normal, way)) < 0.3 &&
                std::abs(dot(to, way) - run / 2) < 2.5 * run)
                placed.emplace_back(dot(to, way), i);
        }
        members = in_runs(std::move(placed), pixel);
        points.clear();
        for (const std::size_t i : members) points.push_back(edgels[i].at);
    }
    for (const std::size_t i : members) taken[i] = true;
    return points;
}

}  // namespace

Segment best_line(const std::vector<Vec2>& points) {
    Vec2 middle;
    for (const Vec2 point : points) middle = middle + point / static_cast<double>(points.size());
    Vec2 doubled;  // the spread's direction, at twice its angle
    for (const Vec2 point : points) {
        const Vec2 to = point - middle;
        doubled = doubled + Vec2{to.x * to.x - to.y * to.y, 2 * to.x * to.y};
    }
    const Vec2 way = direction(heading(doubled) / 2);
    return {middle + way * dot(points.front() - middle, way),
            middle + way * dot(points.back() - middle, way)};
}

Line::Line(const Plan& plan, const std::vector<Vec2>& points) : pixel_(plan.pixel()) {
    const Segment line = best_line(points);
    origin_ = line.from;
    way_ = line.way();
    marks_.push_back(0);
    for (const Vec2 point : points) {
        const double place = place_of(point);
        if (place > marks_.back() + 4 * pixel_) marks_.push_back(place);
        while (marks_.back() + pixel_ <= place) marks_.push_back(marks_.back() + pixel_);
    }
    shown_to_ = marks_.back();
    while (plan.shows(at(shown_from_ - 4 * pixel_))) shown_from_ -= 4 * pixel_;
    while (plan.shows(at(shown_to_ + 4 * pixel_))) shown_to_ += 4 * pixel_;
}

std::vector<Vec2> Line::points() const {
    std::vector<Vec2> points(marks_.size());
    std::ranges::transform(marks_, points.begin(), [this](double place) { return at(place); });
    return points;
}

std::span<const double> Line::marks_on(const Segment& part) const {
    const auto [from, to] = std::minmax({place_of(part.from), place_of(part.to)});
    return {std::ranges::lower_bound(marks_, from), std::ranges::upper_bound(marks_, to)};
}

double Line::length_seen(const Segment& part) const {
    return static_cast<double>(marks_on(part).size()) * pixel_;
}

double Line::length_shown(const Segment& part) const {
    return std::abs(std::clamp(place_of(part.to), shown_from_, shown_to_) -
                    std::clamp(place_of(part.from), shown_from_, shown_to_));
}

double Line::share_seen(const Segment& part) const {
    return length_seen(part) / std::max(length_shown(part), 4 * pixel_);
}

Vec2 Line::end_from(Vec2 from, Vec2 way, double gap) const {
    Vec2 end = nearest_to(from);
    for (;;) {
        const auto ahead = marks_on({end + way * (pixel_ / 2), end + way * gap});
        if (ahead.empty()) return end;
        end = at(dot(way, way_) > 0 ? ahead.back() : ahead.front());
    }
}

std::vector<EdgePoint> Line::points_on(const Segment& part, std::size_t most) const {
    const auto marks = marks_on(part);
    const std::size_t count = std::min(most, (marks.size() + 1) / 2);
    const Vec2 outward = right_of(dot(part.to - part.from, way_) > 0 ? way_ : -way_);
    std::vector<EdgePoint> points;
    points.reserve(count);
    for (std::size_t i = 0; i < count; ++i)
        points.push_back({at(marks[(2 * i + 1) * marks.size() / (2 * count)]), outward});
    return points;
}

std::vector<Line> find_lines(const Plan& plan, Vec2 near, double reach) {
    const std::vector<Chain> chains = find_chains(plan);
    const std::vector<Edgel> edgels = joined(chains);
    std::vector<Seed> seeds;
    std::size_t first = 0;
    for (const Chain& chain : chains) {
        add_seeds(edgels, {first, first + chain.size()}, plan.pixel(), seeds);
        first += chain.size();
    }
    std::ranges::sort(seeds, std::greater{}, &Seed::boldness);

    std::vector<bool> taken(edgels.size());
    std::vector<Line> lines;
    for (const Seed& seed : seeds) {
        const Segment chord{edgels[seed.first].at, edgels[seed.end - 1].at};
        if (std::abs(dot(near - chord.from, chord.outward())) > reach) continue;
        const std::vector<Vec2> points = grown(seed, edgels, plan.pixel(), taken);
        if (points.size() >= shortest_seed) lines.emplace_back(plan, points);
        if (lines.size() == most_lines) break;
    }
    return lines;
}

}  // namespace reticle::vision::piece
