#include "core/gcode/rounded_arc.hpp"

#include <optional>

#include "core/gcode/arc.hpp"
#include "core/gcode/decimal.hpp"

namespace reticle::gcode {
namespace {

// GRBL works in single precision, which a metre from home is good to about 0.0001 mm. Each of
// these keeps well clear of what that could tip.
constexpr double most_radius_change = 0.003;  ///< error 33 comes at 0.005 mm
constexpr double least_gap = 0.005;           ///< mm between ends that must not swap places
constexpr double least_angle = 1e-4;          ///< the same in radians
constexpr double least_radius = 0.005;
constexpr double most_radius = 10'000;

constexpr double segment_tolerance = 0.0005;

/// The nearest centre that is as far from one end as from the other.
Vec3 centred_between_ends(Vec3 from, const Move& arc) {
    const Vec2 start = in_plane(from, arc.plane);
    const Vec2 chord = in_plane(arc.to, arc.plane) - start;
    const Vec2 centre = in_plane(arc.centre, arc.plane);
    if (chord == Vec2{}) return arc.centre;
    const double excess = dot(centre - start, chord) / dot(chord, chord) - 0.5;
    return with_in_plane(arc.centre, arc.plane, centre - chord * excess);
}

/// A controller tells a full circle from no move by the sign of a cross product. That is exactly
/// zero only where the ends are equal and lie on an axis through the centre.
bool is_exact_circle(Vec3 from, const Move& arc) {
    const Vec2 offset = in_plane(arc.centre - from, arc.plane);
    return in_plane(from, arc.plane) == in_plane(arc.to, arc.plane) &&
           (offset.x == 0 || offset.y == 0);
}

bool is_safe(Vec3 from, const Move& arc, double true_sweep) {
    const Arc curve(from, arc);
    if (curve.radius() < least_radius || curve.radius() > most_radius) return false;
    if (curve.radius_change() > most_radius_change) return false;
    if (std::abs(curve.sweep() - true_sweep) > 0.5) return false;
    const double gap = std::min(curve.sweep(), 2 * pi - curve.sweep());
    return is_exact_circle(from, arc) || (gap > least_angle && gap * curve.radius() > least_gap);
}

std::optional<Move> as_one_arc(Vec3 true_from, Move arc) {
    const Arc curve(true_from, arc);
    const Vec3 from = rounded(true_from);
    arc.to = rounded(arc.to);
    arc.centre = rounded(arc.centre);
    if (is_safe(from, arc, curve.sweep())) return arc;
    // Past a half circle, moving the centre would swing the far side of the arc about.
    if (curve.sweep() > pi + 0.1) return std::nullopt;
    arc.centre = rounded(centred_between_ends(from, arc));
    return is_safe(from, arc, curve.sweep()) ? std::optional(arc) : std::nullopt;
}

void add_arc_or_segments(Vec3 from, const Move& arc, std::vector<Move>& moves) {
    if (const std::optional<Move> whole = as_one_arc(from, arc)) {
        moves.push_back(*whole);
    } else {
        round_arc_to_segments(from, arc, moves);
    }
}

}  // namespace

void round_arc_to_segments(Vec3 from, const Move& arc, std::vector<Move>& moves) {
    std::vector<Vec3> points;
    flatten_arc(from, arc, segment_tolerance, points);
    for (const Vec3 point : points) {
        moves.push_back(arc);
        moves.back().motion = Motion::line;
        moves.back().to = rounded(point);
    }
}

void round_arc_in_quarters(Vec3 from, const Move& arc, std::vector<Move>& moves) {
    const Arc curve(from, arc);
    const double parts = std::max(1.0, std::ceil(curve.sweep() / (pi / 2) - 0.01));
    for (int part = 1; part <= parts; ++part) {
        Move quarter = arc;
        if (part < parts) quarter.to = curve.at(part / parts);
        add_arc_or_segments(from, quarter, moves);
        from = quarter.to;
    }
}

void round_arc(Vec3 from, const Move& arc, std::vector<Move>& moves) {
    const Arc curve(from, arc);
    if (curve.sweep() <= pi || as_one_arc(from, arc)) {
        add_arc_or_segments(from, arc, moves);
        return;
    }
    Move first_half = arc;
    first_half.to = curve.at(0.5);
    add_arc_or_segments(from, first_half, moves);
    add_arc_or_segments(first_half.to, arc, moves);
}

}  // namespace reticle::gcode
