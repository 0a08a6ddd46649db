// Synthetic webcam frames of coloured dots, and the troubles that a tracker must see through.
// It shares nothing with the tracker. Pixel (0, 0) is the middle of the first one.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include <opencv2/core.hpp>

#include "core/geometry/vec.hpp"

namespace reticle::test {

/// A filled ellipse.
struct Paint {
    Vec2 pixel;
    double radius = 0;
    Vec3 colour;
    double aspect = 1;  ///< the short axis over the long one
    double angle = 0;
    Vec2 travel;  ///< during the exposure, with `pixel` halfway
};

struct Webcam {
    Vec3 gain = Vec3::all(1);
    double offset = 0;
    Vec2 light_slope;  ///< the share gained for each pixel from the picture's middle
    double focus = 0.8;
    double noise = 2;
    int jpeg_quality = 85;  ///< with 4:2:0 colour
};

struct DotScene {
    cv::Size size;
    Vec3 ground;
    cv::Mat backdrop;           ///< in place of `ground`, if there is one
    std::vector<Paint> paints;  ///< the target first; later ones lie on top
    Webcam webcam;
};

cv::Mat film(const DotScene& scene, cv::RNG& random);

/// A dot of some colour, slant and radius from 6 to 60, near the middle of a plain ground.
DotScene some_dot(cv::RNG& random);

/// Of a colour that no target has.
Paint some_chip(Vec2 pixel, double radius, cv::RNG& random);

struct Trouble {
    std::string name;
    std::function<void(DotScene&, cv::RNG&)> add;
};

const std::vector<Trouble>& troubles();
const Trouble& trouble_named(const std::string& name);

/// A piece of a photograph whose content has moved by `shift`, as if from twice as far away.
cv::Mat moved_view(const cv::Mat& photo, cv::Rect part, Vec2 shift);

/// Overlapping ellipses of all shades, to stand in for a photograph.
cv::Mat clutter(cv::Size size, cv::RNG& random);

}  // namespace reticle::test
