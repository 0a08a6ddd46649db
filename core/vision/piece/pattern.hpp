// An outline made ready for matching: centred, sampled, and with its symmetry known.
#pragma once

#include "core/vision/piece/edge_map.hpp"

namespace reticle::vision::piece {

/// For a map that keeps angles, mirrored or not.
inline EdgePoint mapped(const EdgePoint& point, const Affine& map) {
    return {map(point.at), unit(map.linear(point.outward))};
}

inline constexpr Affine mirror{{1, 0}, {0, -1}, {}};

class Pattern {
public:
    /// One without a scale is taken to be traced from a picture: it is smoothed, and given a radius
    /// of 50 mm. Refuses an outline that encloses nothing.
    Pattern(const Contours& outline, bool has_scale);

    /// From the outline's own frame to that of `contours`.
    const Affine& centring() const { return centring_; }
    const Contours& contours() const { return contours_; }
    const Contour& outside() const;
    double radius() const { return radius_; }
    /// How far its edges may be from the truth.
    double roughness() const { return roughness_; }
    /// A few hundred, with some on every contour.
    const std::vector<EdgePoint>& points() const { return points_; }
    /// In how many turns it is the same; 0 if in any.
    int symmetry() const { return symmetry_; }
    /// Whether it differs from its mirror image.
    bool is_handed() const { return handed_; }
    /// The least turn that leaves it the same.
    double period() const { return symmetry_ == 0 ? 0 : 2 * pi / symmetry_; }

    bool has_edge_at(Vec2 point, double within) const;
    /// The turns and mirrorings that lay most of its outside on itself, to within `step`.
    std::vector<Affine> near_symmetries(double step) const;

private:
    bool survives(const Affine& map) const;
    int count_symmetry() const;
    bool has_mirror_line() const;

    Affine centring_;
    Contours contours_;
    double radius_ = 0;
    double roughness_ = 0;
    double spacing_ = 0;
    std::vector<EdgePoint> points_;
    EdgeMap own_edges_;
    int symmetry_ = 1;
    bool handed_ = true;
};

}  // namespace reticle::vision::piece
