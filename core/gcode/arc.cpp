#include "core/gcode/arc.hpp"

namespace reticle::gcode {
namespace {

/// Ends this close along the circle are one point: far below what a file can spell, and far above
/// what adding up relative moves leaves over.
constexpr double same_point = 1e-8;

double sweep_between(Vec2 start, Vec2 end, double sense) {
    const double across = sense * cross(start, end);
    const double along = dot(start, end);
    if (along >= 0 && std::abs(across) <= same_point * length(start)) return 2 * pi;
    const double angle = std::atan2(across, along);
    return angle > 0 ? angle : angle + 2 * pi;
}

}  // namespace

Arc::Arc(Vec3 from, const Move& move)
    : from_(from),
      to_(move.to),
      plane_(move.plane),
      centre_(in_plane(move.centre, move.plane)),
      sense_(move.motion == Motion::clockwise ? -1 : 1) {
    const Vec2 start = in_plane(from_, plane_) - centre_;
    const Vec2 end = in_plane(to_, plane_) - centre_;
    start_radius_ = std::sqrt(dot(start, start));
    end_radius_ = std::sqrt(dot(end, end));
    start_angle_ = heading(start);
    sweep_ = sweep_between(start, end, sense_);
}

double Arc::length() const {
    const double around = sweep_ * (start_radius_ + end_radius_) / 2;
    return std::hypot(around, radius_change(), (to_ - from_)[axes_of(plane_).normal]);
}

Vec3 Arc::at(double fraction) const {
    const double distance = std::lerp(start_radius_, end_radius_, fraction);
    const Vec2 point = centre_ + direction(start_angle_ + sense_ * sweep_ * fraction) * distance;
    return with_in_plane(from_ + (to_ - from_) * fraction, plane_, point);
}

Box3 Arc::bounds() const {
    Box3 box;
    box.add(from_);
    box.add(to_);
    // It bulges furthest where it crosses an axis through its centre.
    const double quarter = pi / 2;
    const double start = sense_ * start_angle_;
    const double to_first_axis = std::ceil(start / quarter) * quarter - start;
    for (int quarters = 0; quarters < 4; ++quarters) {
        const double turned = to_first_axis + quarters * quarter;
        if (turned < sweep_) box.add(at(turned / sweep_));
    }
    return box;
}

double move_length(Vec3 from, const Move& move) {
    return move.is_arc() ? Arc(from, move).length() : length(move.to - from);
}

void flatten_arc(Vec3 from, const Move& arc, double tolerance, std::vector<Vec3>& points) {
    const Arc curve(from, arc);
    // A chord over a fraction h of a curve strays by at most h²/8 times its second derivative.
    const double bend =
        curve.sweep() * (curve.radius() * curve.sweep() + 2 * curve.radius_change());
    const double chords = std::ceil(std::sqrt(bend / (8 * tolerance)));
    for (int chord = 1; chord < chords; ++chord) points.push_back(curve.at(chord / chords));
    points.push_back(arc.to);
}

void trace_move(Vec3 from, const Move& move, double tolerance, std::vector<Vec3>& points) {
    points.assign({from});
    if (move.is_arc()) {
        flatten_arc(from, move, tolerance, points);
    } else {
        points.push_back(move.to);
    }
}

}  // namespace reticle::gcode
