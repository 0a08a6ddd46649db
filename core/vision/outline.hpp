// A circle or square as a camera sees it: turned, and a little stretched by lens, tilt or printer.
#pragma once

#include <array>
#include <optional>
#include <vector>

#include <opencv2/core/matx.hpp>

#include "core/geometry/mark.hpp"

namespace reticle::vision {

inline constexpr std::array<Vec2, 4> unit_corners{{{1, 1}, {-1, 1}, {-1, -1}, {1, -1}}};

/// In its own frame an outline is a true circle or an upright square about the origin.
struct Outline {
    /// An amount for each of: centre x, centre y, turn, stretch x, stretch y, half.
    using Change = cv::Vec6d;

    MarkShape shape = MarkShape::circle;
    Vec2 centre;
    double half = 0;  ///< radius, or half a side
    Vec2 axis{1, 0};  ///< the unit vector along its own x
    Vec2 stretch;     ///< x: along its axes; y: along their diagonals. Neither changes the area

    double size() const { return 2 * half; }
    /// Its longest way over its shortest.
    double aspect() const { return (1 + length(stretch)) / (1 - length(stretch)); }

    Vec2 to_own(Vec2 pixel) const { return unstretched(unturned(pixel - centre)); }
    Vec2 to_pixel(Vec2 own) const;

    /// How far outside lies a point of its own frame; negative inside.
    double distance(Vec2 own) const {
        const bool round = shape == MarkShape::circle;
        return (round ? length(own) : std::max(std::abs(own.x), std::abs(own.y))) - half;
    }

    /// How a quantity that has this gradient in the own frame responds, at a fixed pixel, to each
    /// part of a Change. The response to `half` is left at zero for the caller.
    Change response(Vec2 pixel, Vec2 own_gradient) const {
        const Vec2 arm = unturned(pixel - centre);
        const Vec2 pull = unstretched(own_gradient);
        const Vec2 shift = -turned(pull);
        return {shift.x,
                shift.y,
                cross(pull, arm),
                own_gradient.y * arm.y - own_gradient.x * arm.x,
                -own_gradient.x * arm.y - own_gradient.y * arm.x,
                0};
    }

    Outline changed(const Change& change) const;
    Outline grown(double margin) const;
    /// The same outline in the picture that is `levels` halvings smaller; negative for larger.
    Outline halved(int levels) const;
    Box2 bounds() const;

private:
    Vec2 turned(Vec2 v) const { return axis * v.x + Vec2{-axis.y, axis.x} * v.y; }
    Vec2 unturned(Vec2 v) const { return {dot(axis, v), cross(axis, v)}; }
    Vec2 unstretched(Vec2 v) const { return v - Vec2{dot(stretch, v), cross(v, stretch)}; }
};

/// The outline near `guess` that passes through most of the points; strays are ignored.
std::optional<Outline> fit_outline(const Outline& guess, const std::vector<Vec2>& points);

}  // namespace reticle::vision
