#include "core/align/constellation.hpp"

#include <numeric>

namespace reticle::align {
namespace {

/// Any of them may be hidden, so several known points are tried as the start.
constexpr std::size_t most_starts = 5;
constexpr std::size_t guiding_points = 6;
/// How far off a point may be, as a share of its distance from those that predict it.
constexpr double slack_by_two = 0.3;
constexpr double slack_by_more = 0.12;

std::vector<std::size_t> outwards_from(std::size_t start, const std::vector<Vec2>& points) {
    std::vector<std::size_t> order(points.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::sort(
        order, {}, [&](std::size_t i) { return std::pair(length(points[i] - points[start]), i); });
    return order;
}

/// By the nearest points that are placed, so that the slow changes of perspective do not matter.
std::optional<std::size_t> seen_for(std::size_t index, const Reading& reading,
                                    const Constellation& sky) {
    const Vec2 point = sky.known[index];
    std::vector<Match> guides = matches_of(reading, sky);
    std::ranges::sort(guides, {},
                      [&](const Match& guide) { return length(guide.program - point); });
    guides.resize(std::min(guides.size(), guiding_points));
    const Fit fit = best_fit(guides);
    const Vec2 expected = fit.placement(point);

    std::optional<std::size_t> best;
    double within = length(expected - guides[0].machine) *
                    (fit.model == Model::affine ? slack_by_more : slack_by_two);
    for (std::size_t i = 0; i < sky.seen.size(); ++i) {
        const double off = length(sky.seen[i] - expected);
        if (off < within && sky.may_be(index, i) && std::ranges::count(reading, i) == 0)
            std::tie(best, within) = std::pair(i, off);
    }
    return best;
}

/// Nothing once it has missed more than `most_missed`.
std::optional<std::size_t> grow(Reading& reading, const std::vector<std::size_t>& order,
                                const Constellation& sky, std::size_t most_missed) {
    std::size_t missed = 0;
    for (const std::size_t index : order) {
        if (!reading[index]) reading[index] = seen_for(index, reading, sky);
        if (!reading[index] && ++missed > most_missed) return std::nullopt;
    }
    return missed;
}

}  // namespace

std::vector<Match> matches_of(const Reading& reading, const Constellation& sky) {
    std::vector<Match> matches;
    for (std::size_t i = 0; i < reading.size(); ++i) {
        if (reading[i]) matches.push_back({sky.known[i], sky.seen[*reading[i]]});
    }
    return matches;
}

std::vector<Reading> readings_of(const Constellation& sky) {
    const std::size_t count = sky.known.size();
    std::vector<Reading> best;
    if (count < 2) return best;
    std::size_t most_missed = count <= 3 ? 0 : count / 3;
    const auto consider = [&](Reading reading, const std::vector<std::size_t>& order) {
        const std::optional<std::size_t> missed = grow(reading, order, sky, most_missed);
        if (!missed) return;
        if (*missed < most_missed) best.clear();
        most_missed = *missed;
        if (std::ranges::count(best, reading) == 0) best.push_back(std::move(reading));
    };

    for (std::size_t start = 0; start < count; start += 1 + (count - 1) / most_starts) {
        const std::vector<std::size_t> order = outwards_from(start, sky.known);
        const double apart = length(sky.known[order[1]] - sky.known[order[0]]);
        for (std::size_t a = 0; a < sky.seen.size(); ++a) {
            for (std::size_t b = 0; b < sky.seen.size() && sky.may_be(order[0], a); ++b) {
                const double scale = length(sky.seen[b] - sky.seen[a]) / apart;
                const bool to_scale = scale > sky.least_scale && scale < sky.most_scale;
                if (!to_scale || !sky.may_be(order[1], b)) continue;
                Reading reading(count);
                reading[order[0]] = a;
                reading[order[1]] = b;
                consider(std::move(reading), order);
            }
        }
    }
    return best;
}

}  // namespace reticle::align
