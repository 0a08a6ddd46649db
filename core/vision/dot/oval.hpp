// A dot's outline to about half a pixel, and how soft it is in each direction.
#pragma once

#include <array>
#include <optional>

#include "core/vision/dot/key.hpp"

namespace reticle::vision {

/// Halfway from dot to ground. That stays nearly round under a blur as long as the dot is wide.
struct Oval {
    static constexpr std::size_t diameters = 16;

    Vec2 pixel;
    double radius = 0;
    Vec2 stretch;  ///< what the radius gains by the cosine and the sine of twice the angle
    /// From three quarters of the dot's colour to one quarter, along each diameter.
    std::array<double, diameters> softness{};
    Vec3 colour;  ///< in this picture's light
    Vec3 ground;
    Vec3 to_light;  ///< see ColourKey

    /// `way` is a unit vector.
    double radius_towards(Vec2 way) const {
        return radius + dot(stretch, {way.x * way.x - way.y * way.y, 2 * way.x * way.y});
    }
};

/// The median colour of a circle's pixels, of those that are in the picture.
Vec3 colour_round(const cv::Mat& picture, Vec2 pixel, double radius);

/// Nothing if the stain is not round, or more of its colour joins it.
std::optional<Oval> oval_of(const cv::Mat& picture, const ColourKey& key, const Stain& stain);

}  // namespace reticle::vision
