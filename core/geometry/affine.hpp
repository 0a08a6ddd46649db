// Affine maps of the plane: what a placement is.
#pragma once

#include "core/geometry/vec.hpp"

namespace reticle {

struct Affine {
    Vec2 x_axis{1, 0};  ///< where a unit step in X goes
    Vec2 y_axis{0, 1};
    Vec2 shift;

    static Affine shifting(Vec2 by) { return {{1, 0}, {0, 1}, by}; }
    static Affine scaling(Vec2 by) { return {{by.x, 0}, {0, by.y}, {}}; }
    /// From the unit square.
    static Affine onto(const Box2& box) { return shifting(box.min) * scaling(box.size()); }
    /// Counter-clockwise about the origin, in radians.
    static Affine turning(double angle) {
        const Vec2 x = direction(angle);
        return {x, {-x.y, x.x}, {}};
    }

    /// Maps a difference of two points: the shift does not apply.
    Vec2 linear(Vec2 v) const { return x_axis * v.x + y_axis * v.y; }
    Vec2 operator()(Vec2 point) const { return linear(point) + shift; }
    /// Negative for a mirror image.
    double determinant() const { return cross(x_axis, y_axis); }

    Affine inverse() const {
        const double d = determinant();
        Affine back{Vec2{y_axis.y, -x_axis.y} / d, Vec2{-y_axis.x, x_axis.x} / d, {}};
        back.shift = -back.linear(shift);
        return back;
    }

    /// First `inner`, then `outer`.
    friend Affine operator*(const Affine& outer, const Affine& inner) {
        return {outer.linear(inner.x_axis), outer.linear(inner.y_axis), outer(inner.shift)};
    }
    friend bool operator==(const Affine&, const Affine&) = default;
};

}  // namespace reticle
