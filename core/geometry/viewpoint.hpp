// How a camera sees the table: OpenCV's lens model, and where the lens hangs.
#pragma once

#include <array>

#include "core/geometry/vec.hpp"

namespace reticle {

/// A ray is how far right and down it goes for each step forward.
struct Lens {
    int width = 0;
    int height = 0;
    Vec2 focal;                          ///< pixels
    Vec2 centre;                         ///< the pixel on the axis
    std::array<double, 8> distortion{};  ///< k1, k2, p1, p2, k3, k4, k5, k6

    Vec2 to_pixel(Vec2 ray) const;
    Vec2 to_ray(Vec2 pixel) const;
    friend bool operator==(const Lens&, const Lens&) = default;
};

/// In the table's frame: X and Y are the machine's, and Z is the height above the table top.
struct Viewpoint {
    Lens lens;
    Vec3 eye;
    /// The camera's axes. They need not be square or right-handed: a picture may be mirrored.
    Vec3 right{1, 0, 0};
    Vec3 down{0, -1, 0};
    Vec3 forward{0, 0, -1};

    Vec2 to_pixel(Vec3 table) const;
    /// Where the pixel's ray meets the level `z`.
    Vec2 to_table(Vec2 pixel, double z) const;
    /// In front of the lens, and at least `margin_px` inside the picture.
    bool shows(Vec3 table, double margin_px = 0) const;
    /// The side of the square that has the area of a pixel there.
    double mm_per_px(Vec3 table) const;
    /// How far a point seems to move on the table for each millimetre of error in its height.
    Vec2 parallax(Vec3 table) const { return (table.xy() - eye.xy()) / (eye.z - table.z); }
    friend bool operator==(const Viewpoint&, const Viewpoint&) = default;
};

}  // namespace reticle
