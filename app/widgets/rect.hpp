// Rectangles in design units: the pixels of a 1280x800 panel. Layout is cutting pieces off them.
#pragma once

#include "core/geometry/vec.hpp"

namespace reticle::ui {

inline constexpr double gap = 8;
inline constexpr double target_size = 72;      ///< the least that a gloved finger can hit
inline constexpr double big_target_size = 96;  ///< jog keys, Stop, and the next step

struct Rect {
    double x = 0;
    double y = 0;
    double width = 0;
    double height = 0;

    Vec2 min() const { return {x, y}; }
    Vec2 max() const { return {x + width, y + height}; }
    Vec2 centre() const { return {x + width / 2, y + height / 2}; }
    bool contains(Vec2 point) const { return Box2{min(), max()}.contains(point); }
    Rect inset(double across, double down) const {
        return {x + across, y + down, width - 2 * across, height - 2 * down};
    }

    // Each returns the piece, and takes it and the space after it from this rectangle.
    Rect cut_top(double size, double space = gap) {
        const Rect piece{x, y, width, size};
        y += size + space;
        height -= size + space;
        return piece;
    }
    Rect cut_bottom(double size, double space = gap) {
        height -= size + space;
        return {x, y + height + space, width, size};
    }
    Rect cut_left(double size, double space = gap) {
        const Rect piece{x, y, size, height};
        x += size + space;
        width -= size + space;
        return piece;
    }
    Rect cut_right(double size, double space = gap) {
        width -= size + space;
        return {x + width + space, y, size, height};
    }

    /// One of `count` equal parts, with gaps between.
    Rect column(std::size_t index, std::size_t count) const {
        const double pitch = (width + gap) / static_cast<double>(count);
        return {x + pitch * static_cast<double>(index), y, pitch - gap, height};
    }
    Rect row(std::size_t index, std::size_t count) const {
        const double pitch = (height + gap) / static_cast<double>(count);
        return {x, y + pitch * static_cast<double>(index), width, pitch - gap};
    }
};

}  // namespace reticle::ui
