// trace_edges: walks out across each expected edge until the face ends, and measures there.
#include "core/vision/least_squares.hpp"
#include "core/vision/piece/flank.hpp"
#include "core/vision/piece/gauge.hpp"

namespace reticle::vision {
namespace {

using namespace piece;

constexpr std::size_t neighbours = 3;

struct Crossing {
    Station expected;
    Station seen;  ///< on the edge, and along it
    double beyond = 0;
};

bool are_neighbours(const Station& a, const Station& b, double least_cosine) {
    return a.contour == b.contour && dot(a.middle.outward, b.middle.outward) > least_cosine &&
           length(a.middle.at - b.middle.at) < (neighbours + 1) * std::max(a.length, b.length);
}

template <class Item>
std::span<const Item> round_about(const std::vector<Item>& items, std::size_t i,
                                  std::size_t each_way) {
    const std::size_t first = i - std::min(i, each_way);
    return std::span(items).subspan(first, std::min(items.size(), i + each_way + 1) - first);
}

/// On the station, and on those that continue it straight.
std::vector<EdgePoint> points_round(const std::vector<Station>& stations, std::size_t i) {
    std::vector<EdgePoint> points;
    for (const Station& station : round_about(stations, i, neighbours)) {
        if (!are_neighbours(station, stations[i], 0.9995)) continue;
        const auto& [at, outward] = station.middle;
        for (const double along : {-0.33, 0.0, 0.33})
            points.push_back({at + left_of(outward) * (along * station.length), outward});
    }
    return points;
}

/// Of a wall that is lit like the face: no other foot follows it, and what does is no wall.
bool may_be_foot(const CrossSection& section, const Step& step, double wall, double pixel) {
    if (wall < 4 * pixel ||
        section.step_at(step.beyond + wall, 2 * pixel + 0.1 * wall).strength > 0)
        return false;
    const Colour before = section.colour_at(step.beyond - 3 * pixel);
    return !alike(before, section.colour_at(step.beyond - wall - 4 * pixel), 0.02) ||
           !could_be_shadow_on(section.colour_at(step.beyond + 3 * pixel), before);
}

/// The first step after which the face's colour does not come straight back.
std::optional<double> end_of_face(const Plan& plan, std::span<const EdgePoint> points,
                                  const Colour& face, double within) {
    const double pixel = plan.pixel();
    const EdgePoint& point = points[points.size() / 2];
    const double widest_wall = plan.walls().width_at(moved_out(point, -within));
    const CrossSection section(plan, points, -within - 14 * pixel,
                               within + widest_wall + 14 * pixel);
    const double least = 0.15 * section.step_at(0, within + widest_wall + 2 * pixel).strength;
    for (const Step& step : section.steps()) {
        if (step.strength < least) continue;
        const Colour before =
            section.colour_between(step.beyond - 6 * pixel, step.beyond - 3 * pixel);
        const Colour after =
            section.colour_between(step.beyond + 6 * pixel, step.beyond + 12 * pixel);
        const bool strongest = step.strength >= least / 0.15;
        if (!strongest &&
            alike(section.colour_between(-within - 6 * pixel, step.beyond - 3 * pixel), after,
                  0.04))
            continue;
        const double wall = plan.walls().width_at(moved_out(point, step.beyond));
        const Step top =
            top_step(section, step,
                     plan.walls().width_at(
                         {plan.walls().top_above(moved_out(point, step.beyond).at), point.outward}),
                     pixel);
        if (top.strength > 0) return top.beyond;
        const bool is_top = alike(before, face, 0.25) && !may_be_foot(section, step, wall, pixel);
        return is_top ? std::optional(step.beyond) : std::nullopt;
    }
    return std::nullopt;
}

std::vector<Crossing> rough_crossings(const Plan& plan, const std::vector<Station>& stations,
                                      double within) {
    const double pixel = plan.pixel();
    std::vector<EdgePoint> well_inside;
    well_inside.reserve(stations.size());
    for (const Station& station : stations)
        well_inside.push_back(moved_out(station.middle, -within));
    const Colour face = face_at(plan, well_inside);

    std::vector<Crossing> crossings;
    for (std::size_t i = 0; i < stations.size(); ++i) {
        const auto beyond = end_of_face(plan, points_round(stations, i), face, within);
        if (!beyond || std::abs(*beyond) > within + 3 * pixel) continue;
        crossings.push_back({stations[i], stations[i], *beyond});
        crossings.back().seen.middle = moved_out(stations[i].middle, *beyond);
    }
    return crossings;
}

/// Keeps those that go on from their neighbours, and turns each to lie along the true edge.
std::vector<Crossing> in_line(const std::vector<Crossing>& crossings, double tolerance) {
    std::vector<Crossing> kept;
    for (std::size_t i = 0; i < crossings.size(); ++i) {
        Crossing crossing = crossings[i];
        const auto& [at, outward] = crossing.expected.middle;
        std::vector<Vec2> others;  // along, and outward
        std::vector<double> slopes;
        for (const Crossing& other : round_about(crossings, i, neighbours)) {
            if (!are_neighbours(other.expected, crossing.expected, 0.5)) continue;
            const Vec2 place{dot(other.expected.middle.at - at, left_of(outward)), other.beyond};
            for (const Vec2 earlier : others)
                slopes.push_back((place.y - earlier.y) / (place.x - earlier.x));
            others.push_back(place);
        }
        const double slope = quantile(std::move(slopes), 0.5);  // Theil and Sen's
        const double due =
            median_of(others, [slope](Vec2 other) { return other.y - slope * other.x; });
        if (others.size() < 3 || !(std::abs(crossing.beyond - due) < tolerance)) continue;
        crossing.seen.middle.outward = unit(outward - left_of(outward) * slope);
        kept.push_back(crossing);
    }
    return kept;
}

std::vector<Crossing> measured(const Gauge& gauge, const std::vector<Crossing>& crossings,
                               double within) {
    std::vector<Crossing> kept;
    for (Crossing crossing : crossings) {
        const auto reading = gauge.read({&crossing.seen, 1}, within);
        if (!reading) continue;
        const EdgePoint& expected = crossing.expected.middle;
        crossing.beyond += reading->beyond / dot(crossing.seen.middle.outward, expected.outward);
        crossing.seen.middle.at = moved_out(expected, crossing.beyond).at;
        kept.push_back(crossing);
    }
    return kept;
}

std::vector<Station> stations_of(const std::vector<Crossing>& crossings) {
    std::vector<Station> stations(crossings.size());
    std::ranges::transform(crossings, stations.begin(), &Crossing::seen);
    return stations;
}

}  // namespace

std::vector<SeenEdgePoint> trace_edges(const Shot& shot, const Contours& expected, double within) {
    const Plan plan(shot);
    const double pixel = plan.pixel();
    std::vector<Station> stations = stations_on(expected, pixel);
    std::erase_if(stations, [&](const Station& station) { return !plan.shows(station.middle.at); });
    std::vector<Crossing> crossings = in_line(rough_crossings(plan, stations, within), 2 * pixel);

    Gauge gauge(shot, stations_of(crossings), 3 * pixel);
    crossings = in_line(measured(gauge, crossings, 3 * pixel), pixel);
    stations = stations_of(crossings);
    std::vector<Stretch> stretches;
    stretches.reserve(stations.size());
    for (const Station& station : stations) stretches.emplace_back(&station, 1);
    gauge.tune(stretches);

    std::vector<SeenEdgePoint> points;
    for (const Crossing& crossing : in_line(measured(gauge, crossings, 1.5 * pixel), 0.5 * pixel)) {
        if (std::abs(crossing.beyond) <= within)
            points.push_back({crossing.expected.middle, crossing.beyond});
    }
    return points;
}

}  // namespace reticle::vision
