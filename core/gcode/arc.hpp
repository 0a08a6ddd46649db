// The geometry of G2 and G3.
#pragma once

#include <cstddef>
#include <vector>

#include "core/gcode/program.hpp"

namespace reticle::gcode {

/// A plane's axes, in the order in which G3 turns from the first towards the second.
struct PlaneAxes {
    std::size_t first;
    std::size_t second;
    std::size_t normal;
};

constexpr PlaneAxes axes_of(Plane plane) {
    if (plane == Plane::xy) return {0, 1, 2};
    return plane == Plane::zx ? PlaneAxes{2, 0, 1} : PlaneAxes{1, 2, 0};
}

inline Vec2 in_plane(Vec3 point, Plane plane) {
    return {point[axes_of(plane).first], point[axes_of(plane).second]};
}

/// `base`, moved within the plane to `point`.
inline Vec3 with_in_plane(Vec3 base, Plane plane, Vec2 point) {
    base[axes_of(plane).first] = point.x;
    base[axes_of(plane).second] = point.y;
    return base;
}

/// An arc or helix. A file's rounding leaves its ends at slightly different distances from the
/// centre; the radius changes evenly from one to the other.
class Arc {
public:
    Arc(Vec3 from, const Move& move);

    /// Radians, above 0 and up to a full turn.
    double sweep() const { return sweep_; }
    /// The larger of the two.
    double radius() const { return std::max(start_radius_, end_radius_); }
    double radius_change() const { return std::abs(end_radius_ - start_radius_); }
    double length() const;
    /// The point at `fraction`, from 0 to 1, of the way along.
    Vec3 at(double fraction) const;
    Box3 bounds() const;

private:
    Vec3 from_;
    Vec3 to_;
    Plane plane_;
    Vec2 centre_;
    double sense_;  ///< 1 counter-clockwise, -1 clockwise
    double start_radius_;
    double end_radius_;
    double start_angle_;
    double sweep_;
};

/// Along the path, whether it is straight or an arc.
double move_length(Vec3 from, const Move& move);

/// Appends the ends of chords that stay within `tolerance` of the arc. The last is `arc.to`.
void flatten_arc(Vec3 from, const Move& arc, double tolerance, std::vector<Vec3>& points);

/// Replaces `points` with `from` and then the ends of the chords of `move`, straight or not.
void trace_move(Vec3 from, const Move& move, double tolerance, std::vector<Vec3>& points);

}  // namespace reticle::gcode
