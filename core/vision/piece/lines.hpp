// The straight lines among a plan's edgels, each with the parts of it that were seen.
#pragma once

#include "core/vision/piece/edgels.hpp"

namespace reticle::vision::piece {

/// The material is on the left, going from `from` to `to`.
struct Segment {
    Vec2 from;
    Vec2 to;

    Vec2 way() const { return unit(to - from); }
    Vec2 outward() const { return right_of(way()); }
};

/// Of their lines, which must not be parallel.
inline Vec2 crossing(const Segment& a, const Segment& b) {
    return a.from + a.way() * (cross(b.from - a.from, b.way()) / cross(a.way(), b.way()));
}

/// Through the middle of the points, along their longest spread, from the first to the last.
Segment best_line(const std::vector<Vec2>& points);

/// Places are given as points, which count by where they lie along it.
class Line {
public:
    Line(const Plan& plan, const std::vector<Vec2>& points);

    Vec2 way() const { return way_; }
    Vec2 nearest_to(Vec2 point) const { return at(place_of(point)); }
    Segment whole() const { return {at(marks_.front()), at(marks_.back())}; }
    std::vector<Vec2> points() const;

    double length_seen(const Segment& part) const;
    double length_shown(const Segment& part) const;
    /// Of what is in the plan; 0 if none is.
    double share_seen(const Segment& part) const;
    /// How far it is seen from `from` in the direction `way`, across gaps of up to `gap`.
    Vec2 end_from(Vec2 from, Vec2 way, double gap) const;
    /// Up to `most` of the places where it is seen, evenly spread.
    std::vector<EdgePoint> points_on(const Segment& part, std::size_t most) const;

private:
    double place_of(Vec2 point) const { return dot(point - origin_, way_); }
    Vec2 at(double place) const { return origin_ + way_ * place; }
    std::span<const double> marks_on(const Segment& part) const;

    Vec2 origin_;
    Vec2 way_;
    double pixel_;
    std::vector<double> marks_;  ///< a pixel apart wherever it is seen, in order
    double shown_from_ = 0;
    double shown_to_ = 0;
};

/// The boldest lines that pass within `reach` of `near`.
std::vector<Line> find_lines(const Plan& plan, Vec2 near, double reach);

}  // namespace reticle::vision::piece
