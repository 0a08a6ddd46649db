// The truth about the overhead camera, which the product has to find out for itself.
#pragma once

#include <opencv2/core/mat.hpp>

#include "core/machine/clock.hpp"
#include "drivers/sim/viewport.hpp"

namespace reticle::sim {

/// Brown and Conrady's model, with the figures named as in OpenCV.
struct TrueLens {
    static constexpr int width = 1280, height = 720;

    double fx = 987.3, fy = 986.6;
    double cx = 647.2, cy = 352.9;
    double k1 = -0.11, k2 = 0.06;
    double p1 = 0.0007, p2 = -0.0005;

    /// A ray is where it is at unit distance: to the right, and down.
    Vec2 pixel(Vec2 ray) const;
    Vec2 ray(Vec2 pixel) const;
};

/// Turns about X, then Y, then Z, by so many degrees.
cv::Matx33d turning(Vec3 degrees);

struct OverheadMounting {
    Vec2 position{200, 150};
    double height = 330;  ///< above the bed
    /// Degrees about the table's axes, from looking straight down with +Y at the picture's top.
    Vec3 crooked{1.8, -2.4, 2.1};
    TrueLens lens;
    Seconds lag = 0.15;
    double blur = 0.8;  ///< pixels
    double noise = 2;   ///< grey levels
    int jpeg_quality = 80;

    /// Within 5 mm of the default place and at its height, 1 to 3 degrees crooked about each axis.
    static OverheadMounting random(unsigned seed);

    Vec3 eye(double bed) const { return with_z(position, bed + height); }
    /// From the table's axes to the camera's: right, down and away.
    cv::Matx33d rotation() const;
    Vec2 pixel(Vec3 point, double bed) const;

    /// The ideal picture that holds all that the camera sees.
    Viewport ideal_view(double bed) const;
    /// For each pixel, its place in that picture, as two floats.
    cv::Mat lens_map() const;
};

}  // namespace reticle::sim
