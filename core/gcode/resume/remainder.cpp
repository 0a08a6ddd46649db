#include "core/gcode/resume/remainder.hpp"

#include "core/gcode/arc.hpp"

namespace reticle::gcode {
namespace {

constexpr double report_error = 0.03;
constexpr double off_the_path = 0.5;
constexpr double unseen_bulge = 0.0005;

double fraction_of_arc(Vec3 from, const Move& move, Vec3 at) {
    const Arc arc(from, move);
    const Vec2 start = in_plane(from - move.centre, move.plane);
    const Vec2 here = in_plane(at - move.centre, move.plane);
    const double sense = move.motion == Motion::clockwise ? -1 : 1;
    const double angle = std::atan2(sense * cross(start, here), dot(start, here));
    const double turned = std::min(1.0, (angle < 0 ? angle + 2 * pi : angle) / arc.sweep());
    // The last turn of a helix ends right under its start.
    return length(arc.at(turned) - at) <= length(move.to - at) ? turned : 1;
}

}  // namespace

std::optional<Remainder> remainder_of(Vec3 from, const Move& move, Vec3 at) {
    at = with_axes(from, move.known, at);
    if (length(at - from) <= report_error) return Remainder{from, move};

    Remainder rest{.move = move};
    if (move.is_arc()) {
        const Arc arc(from, move);
        const double fraction = fraction_of_arc(from, move, at);
        rest.from = arc.at(fraction);
        // So short an arc is its chord, and rounding could make a full circle of it.
        const double sweep = arc.sweep() * (1 - fraction);
        if (arc.radius() * sweep * sweep / 8 < unseen_bulge) rest.move.motion = Motion::line;
    } else {
        rest.from = from + (move.to - from) * nearest_fraction(at, from, move.to);
    }
    if (length(rest.from - at) <= off_the_path) return rest;
    if (length(from - at) <= off_the_path) return Remainder{from, move};
    return std::nullopt;
}

}  // namespace reticle::gcode
