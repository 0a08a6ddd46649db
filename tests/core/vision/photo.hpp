// Draws test pictures the way they come about: ink on paper, then light, lens, sensor and JPEG.
// It shares nothing with the model that the finder fits.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include <opencv2/core.hpp>

#include "core/geometry/mark.hpp"

namespace reticle::test {

/// Whether a point is inked. A figure lies about the origin, with y up, and is 2 across.
using Figure = std::function<bool(Vec2)>;

Figure disc();
Figure square();
Figure polygon(int sides);
Figure rounded_square(double corner_radius);
Figure lobed(int lobes, double height);
Figure letter(char character, int font, int weight);
Figure squashed(const Figure& figure, double aspect);
/// `stroke` is a fraction of the size.
Figure outlined(const Figure& figure, double stroke);
Figure broken(const Figure& figure, double gap_degrees);

struct Print {
    Figure figure;
    Vec2 centre;
    double size = 0;
    double angle = 0;    ///< degrees, counter-clockwise as seen
    double density = 1;  ///< of the ink
};

struct Glare {
    Vec2 centre;
    double radius = 1;
    double strength = 0;  ///< grey levels added in the middle
};

struct Conditions {
    cv::Size frame{640, 480};
    double paper = 220;
    double ink = 30;
    double light_fall = 0;  ///< the fraction lost across the frame
    double light_heading = 0;
    double barrel = 0;  ///< the fraction by which the lens draws in the frame's corners
    Glare glare;
    double blur = 0.8;
    double noise = 1;
    int jpeg_quality = 0;  ///< 0: not compressed
};

/// Anything from clean to the worst at once: contrast 50, light falling by half, blur 2.5 px,
/// noise 5, JPEG quality 30. A third are light on dark.
Conditions poor_conditions(cv::RNG& random);

/// The share of the light that reaches each pixel.
class Light {
public:
    explicit Light(const Conditions& conditions);
    double at(Vec2 pixel) const { return 1 - fall_ * (dot(way_, pixel - middle_) / across_ + 0.5); }

private:
    double fall_;
    Vec2 way_;
    Vec2 middle_;
    double across_;
};

cv::Mat photograph(const std::vector<Print>& prints, const Conditions& conditions, cv::RNG& random);

}  // namespace reticle::test
