// Picking out a target's colour, however bright the light, and the stains that have it.
#pragma once

#include <vector>

#include <opencv2/core.hpp>

#include "core/geometry/target.hpp"

namespace reticle::vision {

/// Blue, green and red. Pixel (0, 0) is the middle of the first one.
inline Vec3 colour_of(const cv::Vec3b& pixel) {
    return {static_cast<double>(pixel[0]), static_cast<double>(pixel[1]),
            static_cast<double>(pixel[2])};
}

/// Whether `colour_at` may be asked for a point.
inline bool in_picture(const cv::Mat& picture, Vec2 pixel) {
    return pixel.x >= 0 && pixel.y >= 0 && pixel.x < picture.cols - 1 && pixel.y < picture.rows - 1;
}

inline Vec3 colour_at(const cv::Mat& picture, Vec2 pixel) {
    const int x = static_cast<int>(pixel.x);
    const int y = static_cast<int>(pixel.y);
    const double right = pixel.x - x;
    const double down = pixel.y - y;
    const cv::Vec3b* above = picture.ptr<cv::Vec3b>(y) + x;
    const cv::Vec3b* below = picture.ptr<cv::Vec3b>(y + 1) + x;
    return (colour_of(above[0]) * (1 - right) + colour_of(above[1]) * right) * (1 - down) +
           (colour_of(below[0]) * (1 - right) + colour_of(below[1]) * right) * down;
}

/// Channel by channel.
Vec3 median_colour(const std::vector<Vec3>& colours);

/// The part of `colour` that no brighter or darker `ground` has.
Vec3 tint_against(Vec3 colour, Vec3 ground);

/// Takes a pixel as so much dot and so much ground. The light scales both alike.
class ColourKey {
public:
    explicit ColourKey(const Target& target);

    /// Mostly dot, and no third colour.
    bool matches(Vec3 colour) const {
        const double share = dot(colour, to_dot_);
        return share > 0.18 && share > dot(colour, to_ground_) &&
               std::abs(dot(colour, to_neither_)) < 0.4 * share;
    }

    /// The blend of channels that gives the light's strength, for any mix of dot and ground.
    Vec3 to_light() const { return to_light_; }

private:
    Vec3 to_light_;
    Vec3 to_dot_;
    Vec3 to_ground_;
    Vec3 to_neither_;
};

/// A connected patch of the colour.
struct Stain {
    Vec2 pixel;
    double radius = 0;  ///< of a disc of its area
    Vec3 colour;
    bool cut = false;  ///< by the edge of the window
};

/// From every `step`th pixel of the window, which must be inside the picture.
std::vector<Stain> stains_of(const cv::Mat& picture, const ColourKey& key, cv::Rect window,
                             int step);

}  // namespace reticle::vision
