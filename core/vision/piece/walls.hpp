// Where a piece's walls show. Everything is drawn at the level of the top face, where the foot of a
// wall, being further from the lens, seems to lie nearer the point under it.
#pragma once

#include "core/vision/piece.hpp"

namespace reticle::vision::piece {

/// A quarter turn clockwise: from the way that an edge runs to its outward normal.
inline Vec2 right_of(Vec2 way) {
    return {way.y, -way.x};
}

inline Vec2 left_of(Vec2 way) {
    return {-way.y, way.x};
}

inline Vec2 unit(Vec2 way) {
    return way / length(way);
}

inline EdgePoint moved_out(const EdgePoint& point, double by) {
    return {point.at + point.outward * by, point.outward};
}

class Walls {
public:
    explicit Walls(const Shot& shot)
        : under_lens_(shot.viewpoint.eye.xy()),
          height_(shot.height),
          shrink_(shot.height / shot.viewpoint.eye.z) {}

    double height() const { return height_; }
    Vec2 foot_below(Vec2 top) const { return top + (under_lens_ - top) * shrink_; }
    Vec2 top_above(Vec2 foot) const { return under_lens_ + (foot - under_lens_) / (1 - shrink_); }
    /// Zero where the wall faces away from the lens.
    double width_at(const EdgePoint& top) const {
        return std::max(0.0, dot(foot_below(top.at) - top.at, top.outward));
    }

private:
    Vec2 under_lens_;
    double height_;
    double shrink_;
};

}  // namespace reticle::vision::piece
