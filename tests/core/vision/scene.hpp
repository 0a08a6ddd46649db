// Solid pieces on a table, and two ways to picture them: POV-Ray, and a quick flat painter. The
// camera here shares no code with the one that the finders use.
#pragma once

#include <filesystem>

#include <opencv2/core.hpp>

#include "core/geometry/contour.hpp"
#include "core/geometry/viewpoint.hpp"

namespace reticle::test {

struct SceneCamera {
    cv::Size size{1280, 720};
    double focal = 987;
    Vec3 eye{200, 150, 330};
    cv::Vec3d lean;  ///< a rotation vector, from looking straight down with X to the right
    bool mirrored = false;
    double k1 = 0;

    double k2() const { return k1 * k1; }
    /// Its rows are right, down and forward.
    cv::Matx33d axes() const;
    Vec2 pixel_of(Vec3 point) const;
    Viewpoint viewpoint() const;
};

/// Colours are blue, green and red, as shares of the light that is sent back.
struct Solid {
    Contours contours;
    double base = 0;
    double top = 0;
    cv::Vec3d colour;
    double wall_shade = 1;  ///< of a sawn wall, against the face in the same light
    double grain = 0;
};

struct Scene {
    SceneCamera camera;
    cv::Vec3d table{0.2, 0.2, 0.2};
    double table_grain = 0;
    std::vector<Contour> slots;
    std::vector<Solid> solids;  ///< the lowest first
    Vec3 lamp{-300, 600, 1000};
    double lamp_size = 0;
    double ambient = 0.35;
};

/// What the lens and the sensor then do.
struct Exposure {
    double blur = 0.8;
    double gamma = 2.2;
    bool blurred_after_gamma = false;  ///< as a renderer may do, and no lens does
    double sharpening = 0;
    Vec2 light_fall;  ///< the share lost across the frame, each way
    double noise = 2;
    int jpeg_quality = 0;  ///< 0: not compressed
};

/// The light on each pixel. Walls are flat, shadows hard, and they fall on the table only.
cv::Mat3f painted(const Scene& scene);

bool has_povray();
/// The same by POV-Ray. A picture that is in `folder` already is not traced again.
cv::Mat3f traced(const Scene& scene, const std::filesystem::path& folder);

cv::Mat developed(const cv::Mat3f& light, const Exposure& exposure, std::uint64_t seed);

}  // namespace reticle::test
