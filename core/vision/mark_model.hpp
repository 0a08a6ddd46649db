// What a mark should look like: ink on paper, both unevenly lit, seen through a blurring lens.
#pragma once

#include <optional>

#include "core/vision/outline.hpp"

namespace reticle::vision {

/// A level that varies evenly across the mark.
struct Plane {
    double middle = 0;
    Vec2 slope;

    double at(Vec2 from_centre) const { return middle + dot(slope, from_centre); }
};

struct MarkModel {
    /// An Outline::Change, then an amount for: blur, stroke, ground (3), contrast (3).
    using Change = cv::Vec<double, 14>;
    static constexpr int turn_part = 2;
    static constexpr int half_part = 5;
    static constexpr int blur_part = 6;
    static constexpr int stroke_part = 7;
    static constexpr int ground_part = 8;
    static constexpr int contrast_part = 11;

    Outline outline;
    double blur = 1;               ///< standard deviation, pixels
    std::optional<double> stroke;  ///< nothing if filled
    Plane ground;
    Plane contrast;  ///< free of the ground's slope, for glare and for the shading in a hole

    struct Prediction {
        double level = 0;
        double slope = 0;  ///< grey levels a pixel
        Change response;   ///< of the level, to each part of a Change
    };
    Prediction predict(Vec2 pixel) const;

    MarkModel changed(const Change& change) const;
};

}  // namespace reticle::vision
