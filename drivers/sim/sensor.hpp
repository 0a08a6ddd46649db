// What a simulated camera does to an ideal picture.
#pragma once

#include "core/machine/camera.hpp"

namespace reticle::sim {

/// The newest frame at 15 a second, as yet without its picture.
Frame frame_due(Seconds now);

class Sensor {
public:
    /// `lens_map` gives, for each pixel, its place in the ideal picture as two floats.
    Sensor(const cv::Mat& lens_map, double noise, int jpeg_quality, unsigned seed);

    /// What falls on the sensor: BGR from the ideal BGRA, warped, blurred and unevenly lit.
    cv::Mat image(const cv::Mat& ideal, double blur) const;
    /// What comes down the cable: that, with one frame's noise, through JPEG.
    cv::Mat read(const cv::Mat& image, std::uint64_t number) const;

private:
    cv::Mat lens_map_;
    cv::Mat lens_fractions_;
    cv::Mat light_;
    cv::Mat noise_;
    int jpeg_quality_;
};

}  // namespace reticle::sim
