// Paints the simulated table from straight above, exactly, at any scale.
#pragma once

#include <opencv2/core/mat.hpp>

#include "drivers/sim/mechanics.hpp"
#include "drivers/sim/print.hpp"

namespace reticle::sim {

/// The table point under the middle of a picture, and the steps on the table for one pixel.
struct Viewport {
    cv::Size size;
    Vec2 middle;
    Vec2 right;
    Vec2 down;

    Box2 covers() const;
};

/// 8-bit BGRA.
cv::Mat paint_table(const Viewport& view, const Print& print, const std::vector<Groove>& grooves);

/// The whole print with the true cut drawn over it, as the bytes of a PNG file.
std::string picture_of_cut(const Print& print, const std::vector<TruePoint>& trace);

}  // namespace reticle::sim
