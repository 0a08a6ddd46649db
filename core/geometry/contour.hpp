// The edges of a piece, seen from above.
#pragma once

#include <vector>

#include "core/geometry/affine.hpp"

namespace reticle {

/// The material is on the left: an outside runs counter-clockwise, and a hole clockwise.
struct Contour {
    std::vector<Vec2> points;  ///< a closed one does not repeat its first
    bool closed = true;

    std::size_t sides() const {
        return closed || points.empty() ? points.size() : points.size() - 1;
    }
    Vec2 end_of(std::size_t side) const { return points[(side + 1) % points.size()]; }
    friend bool operator==(const Contour&, const Contour&) = default;
};

using Contours = std::vector<Contour>;

/// A place on an edge.
struct EdgePoint {
    Vec2 at;
    Vec2 outward;  ///< a unit vector, away from the material
};

/// Negative for a hole.
double area_of(const Contour& contour);
double length_of(const Contour& contour);
Box2 bounds_of(const Contours& contours);
bool encloses(const Contour& contour, Vec2 point);

/// The material stays on the left in a mirror image too.
Contours mapped(Contours contours, const Affine& map);

/// Evenly along each contour, at most `spacing` apart, and never on its first point.
std::vector<EdgePoint> points_along(const Contours& contours, double spacing);

/// Counter-clockwise, and true to 0.001 mm.
Contour circle_contour(Vec2 centre, double diameter);
Contour box_contour(const Box2& box);
Contour reversed(Contour contour);

}  // namespace reticle
