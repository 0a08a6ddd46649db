// Finds the top face of a piece: a corner, an edge, a rectangle, a hole or boss, a whole outline.
// Each refuses, saying what to try, rather than guess. Positions are the table's, in millimetres.
#pragma once

#include <optional>

#include <opencv2/core/mat.hpp>

#include "core/geometry/contour.hpp"
#include "core/geometry/viewpoint.hpp"

namespace reticle::vision {

struct Shot {
    cv::Mat picture;  ///< 8-bit grey or BGR, as the camera gave it
    Viewpoint viewpoint;
    double height = 0;  ///< of the top face above the table, and so of the piece's walls
};

struct SeenPiece {
    Affine placement;  ///< from the piece's own frame to the table: a turn and a shift
    Contours edges;    ///< in its own frame; for a corner or an edge, as far as they were followed
    Vec2 size;         ///< a rectangle's sides, or a circle's diameter twice
    double residual = 0;    ///< the root mean square of the edge points' misfits
    double doubt = 0;       ///< one standard deviation of `edges`' middle, from this picture alone
    double turn_doubt = 0;  ///< the same for the turn, in radians
    double share_seen = 1;  ///< of the edges' length
    /// In how many turns the piece looks the same: 1 if only this one, 0 if any.
    int symmetry = 1;
    std::vector<Affine> alternatives;  ///< the placements for those other turns
};

/// The origin is the corner. X runs along the edge that has the piece on its left, leaving it.
SeenPiece find_corner(const Shot& shot, Vec2 near);

/// The origin is the point of the edge nearest `near`. X runs along it, with the piece on the left.
SeenPiece find_edge(const Shot& shot, Vec2 near);

/// The origin is the centre, and X lies within 45 degrees of the table's.
SeenPiece find_rectangle(const Shot& shot, Vec2 inside);

/// A hole or a boss, round about `near`; a hole's edge runs clockwise. The origin is its centre.
/// With a `diameter`, only one within a fifth of that will do.
SeenPiece find_circle(const Shot& shot, Vec2 near, std::optional<double> diameter = {});

/// Every piece of that outline, the best first, each in the turn that is nearest to none. If the
/// outline has no scale, the pieces tell it, and `edges` is the outline as scaled about its origin.
std::vector<SeenPiece> find_outlines(const Shot& shot, const Contours& outline,
                                     bool has_scale = true);

struct SeenEdgePoint {
    EdgePoint expected;
    double beyond = 0;  ///< how far outward of that the top face really ends
};

/// Measures the edges that are in the picture, where they are known to within `within`. Points
/// that are hidden or in doubt are left out.
std::vector<SeenEdgePoint> trace_edges(const Shot& shot, const Contours& expected, double within);

}  // namespace reticle::vision
