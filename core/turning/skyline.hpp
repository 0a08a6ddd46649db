// A height for each Z, in straight pieces and steps. Stock, part and paths are all skylines, so
// where a tool can stand and what it takes off are found exactly, with no raster.
#pragma once

#include <vector>

#include "core/geometry/contour.hpp"

namespace reticle::turning {

/// The height where there is no material.
inline constexpr double nothing = -1e4;

struct Range {
    double from = 0;
    double to = 0;

    double size() const { return to - from; }
    Range grown(double by) const { return {from - by, to + by}; }
};

/// Beyond its ends it runs on level.
class Skyline {
public:
    Skyline() : Skyline(nothing) {}
    explicit Skyline(double height) : points_{{0, height}} {}
    /// In order of Z, with two at each step.
    explicit Skyline(const std::vector<Vec2>& points);
    /// With nothing beyond its ends.
    static Skyline standing(std::vector<Vec2> points);
    static Skyline block(Range range, double height);
    /// The top of all the lines.
    static Skyline over(const Contours& lines);

    const std::vector<Vec2>& points() const { return points_; }
    /// A step at either end is left out.
    std::vector<Vec2> within(Range range) const;
    double highest(Range range) const;
    double lowest(Range range) const;

    Skyline upside_down() const;
    Skyline end_for_end() const;
    Skyline raised(double by) const;
    /// Upwards and to both sides.
    Skyline grown(double by) const;
    Skyline shrunk(double by) const { return upside_down().grown(by).upside_down(); }

    friend Skyline higher(const Skyline& a, const Skyline& b);
    friend Skyline lower(const Skyline& a, const Skyline& b);

private:
    /// Of points that have no needless ones among them.
    static Skyline tidy(std::vector<Vec2> points);

    std::vector<Vec2> points_;
};

/// Where in `range` the first is above the second by more than `margin`, in order of Z.
std::vector<Range> ranges_above(const Skyline& a, const Skyline& b, Range range, double margin = 0);

/// Going towards -Z, the lowest line that is never under `floor`, and that goes under `ceiling`
/// only by descents no steeper than `slope`.
Skyline ramped(const Skyline& floor, const Skyline& ceiling, double slope);

/// The lower edge of a convex piece of a tool. All above it counts as the tool.
class Underside {
public:
    /// Of the points' convex hull.
    explicit Underside(std::vector<Vec2> points);

    const std::vector<Vec2>& points() const { return points_; }
    Range span() const { return {points_.front().x, points_.back().x}; }
    Underside end_for_end() const;

    /// For each Z in `range`, the height of the tool's origin when this rests on `ground`.
    Skyline resting_on(const Skyline& ground, Range range) const;
    /// The highest of that, found far more quickly.
    double highest_on(const Skyline& ground, Range range) const;
    /// The ceiling on what is left, once the origin has gone along `path`, which is in order of Z.
    Skyline swept_along(const std::vector<Vec2>& path) const;

private:
    std::vector<Vec2> points_;
};

}  // namespace reticle::turning
