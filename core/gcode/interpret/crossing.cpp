#include "core/gcode/interpret/crossing.hpp"

#include <array>

namespace reticle::gcode {
namespace {

using Pair = std::optional<std::array<Vec2, 2>>;

double radius_of(const Track& circle) {
    return length(circle.point - *circle.centre);
}

/// The ends of the chord of `circle` that runs along `way` through `point`.
Pair chord(const Track& circle, Vec2 point, Vec2 way) {
    const Vec2 middle = point + way * dot(*circle.centre - point, way);
    const double squared =
        std::pow(radius_of(circle), 2) - std::pow(length(middle - *circle.centre), 2);
    if (squared < 0) return std::nullopt;
    const Vec2 half = way * std::sqrt(squared);
    return std::array{middle - half, middle + half};
}

Pair circle_crossings(const Track& a, const Track& b) {
    const double apart = length(*b.centre - *a.centre);
    if (apart < 1e-9) return std::nullopt;
    const Vec2 way = (*b.centre - *a.centre) / apart;
    const double along =
        (apart * apart + std::pow(radius_of(a), 2) - std::pow(radius_of(b), 2)) / (2 * apart);
    return chord(a, *a.centre + way * along, left_of(way));
}

/// How far back along `track` lies its point `other`. On a circle, an angle up to a full turn.
double distance_back(const Track& track, Vec2 other) {
    if (!track.centre) {
        const double back = dot(track.point - other, track.way);
        return back < 0 ? infinity : back;
    }
    const Vec2 from = other - *track.centre;
    const Vec2 to = track.point - *track.centre;
    const double sense = cross(to, track.way) > 0 ? 1 : -1;
    const double angle = std::atan2(sense * cross(from, to), dot(from, to));
    return angle < 0 ? angle + 2 * pi : angle;
}

}  // namespace

std::optional<Vec2> crossing(const Track& before, const Track& after) {
    if (!before.centre && !after.centre) {
        const double sine = cross(before.way, after.way);
        return before.point + before.way * (cross(after.point - before.point, after.way) / sine);
    }
    const Pair both = !before.centre  ? chord(after, before.point, before.way)
                      : !after.centre ? chord(before, after.point, after.way)
                                      : circle_crossings(before, after);
    if (!both) return std::nullopt;
    const auto [first, second] = *both;
    return distance_back(before, first) <= distance_back(before, second) ? first : second;
}

}  // namespace reticle::gcode
