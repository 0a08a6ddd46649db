// Colours as brightness and two hues, and when two of them can be one surface.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include <opencv2/core.hpp>

namespace reticle::vision::piece {

/// Luma, then red and blue less luma, in grey levels and scaled as in a JPEG.
using Colour = cv::Vec3d;

inline Colour from_bgr(double blue, double green, double red) {
    const double luma = 0.114 * blue + 0.587 * green + 0.299 * red;
    return {luma, 0.713 * (red - luma), 0.564 * (blue - luma)};
}

inline double magnitude(const Colour& colour) {
    return std::sqrt(colour.dot(colour));
}

/// What is left of the difference once `a` is lit as brightly as `b`.
inline double hue_gap(const Colour& a, const Colour& b) {
    constexpr double black = 8;
    const double light = (b[0] + black) / (a[0] + black);
    return std::hypot(a[1] * light - b[1], a[2] * light - b[2]) / std::max(light, 1.0);
}

/// `slack` is the share by which grain and uneven light may change the brightness.
inline bool alike(const Colour& a, const Colour& b, double slack = 0.15) {
    const double allowed = 4 + slack * std::max(a[0], b[0]);
    const double saturation = std::min(std::hypot(a[1], a[2]), std::hypot(b[1], b[2]));
    return std::abs(a[0] - b[0]) < allowed &&
           hue_gap(a, b) < 2 + 0.15 * allowed + slack * saturation;
}

/// The light that fills a shadow is seldom the lamp's own colour, so the hue may stray a little.
inline bool could_be_shadow_on(const Colour& shadow, const Colour& lit) {
    return shadow[0] < 0.97 * lit[0] && hue_gap(shadow, lit) < 4 + 0.04 * shadow[0];
}

/// Channel by channel. There must be at least one.
inline Colour median_colour(std::span<const Colour> colours) {
    std::vector<double> values(colours.size());
    const auto middle = values.begin() + std::ssize(values) / 2;
    Colour median;
    for (int channel = 0; channel < 3; ++channel) {
        std::ranges::transform(colours, values.begin(),
                               [channel](const Colour& colour) { return colour[channel]; });
        std::ranges::nth_element(values, middle);
        median[channel] = *middle;
    }
    return median;
}

}  // namespace reticle::vision::piece
