#include "drivers/sim/sensor.hpp"

#include <opencv2/imgcodecs.hpp>
#include <opencv2/imgproc.hpp>

#include "core/geometry/vec.hpp"

namespace reticle::sim {
namespace {

constexpr double frames_per_second = 15;
constexpr int noise_slack = 64;

/// A lamp off to one side, and a lens that is darker at its rim. 255 is full light.
cv::Mat uneven_light(cv::Size size, double lamp_angle) {
    const Vec2 middle{size.width / 2.0, size.height / 2.0};
    const Vec2 lamp = direction(lamp_angle);
    const double rim = length(middle);
    cv::Mat_<cv::Vec3b> light(size);
    for (int row = 0; row < size.height; ++row) {
        for (int column = 0; column < size.width; ++column) {
            const Vec2 at = Vec2{column - middle.x, row - middle.y} / rim;
            const double gain = 0.93 + 0.08 * dot(at, lamp) - 0.1 * dot(at, at);
            light(row, column) = cv::Vec3b::all(cv::saturate_cast<unsigned char>(255 * gain));
        }
    }
    return light;
}

}  // namespace

Frame frame_due(Seconds now) {
    const double before = std::floor(now * frames_per_second);
    return {{}, before / frames_per_second, static_cast<std::uint64_t>(before) + 1};
}

Sensor::Sensor(const cv::Mat& lens_map, double noise, int jpeg_quality, unsigned seed)
    : light_(uneven_light(lens_map.size(), seed)),
      noise_(lens_map.rows + noise_slack, lens_map.cols + noise_slack, CV_8SC3),
      jpeg_quality_(jpeg_quality) {
    cv::convertMaps(lens_map, cv::noArray(), lens_map_, lens_fractions_, CV_16SC2);
    cv::RNG(seed + 1).fill(noise_, cv::RNG::NORMAL, cv::Scalar::all(0), cv::Scalar::all(noise));
}

cv::Mat Sensor::image(const cv::Mat& ideal, double blur) const {
    cv::Mat picture;
    cv::remap(ideal, picture, lens_map_, lens_fractions_, cv::INTER_LINEAR, cv::BORDER_REPLICATE);
    cv::cvtColor(picture, picture, cv::COLOR_BGRA2BGR);
    cv::GaussianBlur(picture, picture, {}, blur);
    cv::multiply(picture, light_, picture, 1.0 / 255);
    return picture;
}

cv::Mat Sensor::read(const cv::Mat& image, std::uint64_t number) const {
    const cv::Point corner(static_cast<int>(number * 37 % noise_slack),
                           static_cast<int>(number * 11 % (noise_slack - 3)));
    cv::Mat noisy;
    cv::add(image, noise_({corner, image.size()}), noisy, cv::noArray(), CV_8U);
    std::vector<unsigned char> jpeg;
    cv::imencode(".jpg", noisy, jpeg, {cv::IMWRITE_JPEG_QUALITY, jpeg_quality_});
    return cv::imdecode(jpeg, cv::IMREAD_COLOR);
}

}  // namespace reticle::sim
