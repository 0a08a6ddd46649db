// An ideal pinhole camera that looks straight down. It sees every level at one scale, so flat
// things are painted exactly; a simulated camera's tilt and lens then warp the picture as a whole.
#pragma once

#include <opencv2/core/types.hpp>

#include "core/geometry/vec.hpp"

namespace reticle::sim {

struct Viewport {
    cv::Size size;
    Vec3 eye;
    Vec2 nadir;  ///< the pixel straight below the eye; (0, 0) is the middle of the first pixel
    double focal = 1;
    Vec2 right{1, 0};  ///< the picture's axes, as unit vectors on the table
    Vec2 down{0, -1};

    /// What reaches nearer to the eye than 5 mm is seen as if cut off there.
    double pixels_per_mm(double z) const { return focal / std::max(eye.z - z, 5.0); }

    Vec2 pixel(Vec3 point) const {
        const Vec2 aside = point.xy() - eye.xy();
        return nadir + Vec2{dot(aside, right), dot(aside, down)} * pixels_per_mm(point.z);
    }

    /// Round what is seen of the level `z`.
    Box2 covers(double z) const {
        Box2 area;
        for (const double x : {-0.5 - nadir.x, size.width - 0.5 - nadir.x}) {
            for (const double y : {-0.5 - nadir.y, size.height - 0.5 - nadir.y}) {
                area.add(eye.xy() + (right * x + down * y) / pixels_per_mm(z));
            }
        }
        return area;
    }
};

}  // namespace reticle::sim
