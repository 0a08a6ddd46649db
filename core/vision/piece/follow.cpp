#include "core/vision/piece/follow.hpp"

#include "core/vision/least_squares.hpp"
#include "core/vision/piece/gauge.hpp"

namespace reticle::vision::piece {
namespace {

constexpr double widest_clamp = 60;
constexpr double stride = 13;  // pixels

/// The points of the edge so far, in order of their finding.
struct Trail {
    std::vector<Vec2> points;
    double brightness = 0;

    /// In the same sense as `like`, and from one end of the trail to the other.
    Segment line(const Segment& like) const {
        std::vector<Vec2> sorted = points;
        std::ranges::sort(sorted, {}, [&](Vec2 point) { return dot(point, like.to - like.from); });
        return best_line(sorted);
    }
};

Trail first_trail(const Gauge& gauge, const std::vector<Station>& stations, double within,
                  double pixel) {
    std::vector<std::pair<EdgePoint, Reading>> read;
    for (const Station& station : stations) {
        if (const auto reading = gauge.read({&station, 1}, within))
            read.emplace_back(station.middle, *reading);
    }
    const double usual = median_of(read, [](const auto& each) { return each.second.beyond; });
    Trail trail{.brightness =
                    median_of(read, [](const auto& each) { return each.second.brightness; })};
    for (const auto& [point, reading] : read) {
        if (std::abs(reading.beyond - usual) < pixel)
            trail.points.push_back(moved_out(point, reading.beyond).at);
    }
    return trail;
}

/// `sense` is 1 to go on from the line's end, and -1 to go back from its start.
void extend(Trail& trail, const Gauge& gauge, const Segment& known, double sense, double pixel) {
    Segment line = trail.line(known);
    double brightness = trail.brightness;
    std::vector<Vec2> unconfirmed;  // after a gap, one good station may be a chip
    for (int ahead = 1; ahead * stride * pixel < widest_clamp; ++ahead) {
        const double gap = ahead * stride * pixel;
        const Vec2 at = (sense > 0 ? line.to : line.from) + line.way() * (sense * gap);
        const Station station{{at, line.outward()}, stride * pixel};
        const auto reading = gauge.read({&station, 1}, 2.5 * pixel);
        const double allowed = pixel * (0.8 + gap / length(line.to - line.from));
        if (!reading || std::abs(reading->beyond) > allowed + reading->doubt ||
            std::abs(reading->brightness - brightness) > 5 + 0.15 * brightness) {
            unconfirmed.clear();
            continue;
        }
        unconfirmed.push_back(moved_out(station.middle, reading->beyond).at);
        if (ahead > 1 && unconfirmed.size() < 2) continue;
        trail.points.insert(trail.points.end(), unconfirmed.begin(), unconfirmed.end());
        unconfirmed.clear();
        brightness += (reading->brightness - brightness) / 3;
        line = trail.line(known);
        ahead = 0;
    }
}

}  // namespace

std::optional<Segment> follow(const Shot& shot, const Plan& plan, const RoughEdge& rough,
                              Ends ends) {
    const double pixel = plan.pixel();
    const Segment& known = rough.part;
    const std::vector<Station> stations = stations_on({{{known.from, known.to}, false}}, pixel);
    const double within = 2.5 * pixel + rough.doubt;
    const Gauge gauge(shot, stations, within);
    Trail trail = first_trail(gauge, stations, within, pixel);
    if (trail.points.size() < 2) return std::nullopt;
    if (ends != Ends::from) extend(trail, gauge, known, 1, pixel);
    if (ends != Ends::to) extend(trail, gauge, known, -1, pixel);
    return trail.line(known);
}

}  // namespace reticle::vision::piece
