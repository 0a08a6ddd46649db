#include "drivers/sim/head_camera.hpp"

#include <opencv2/imgcodecs.hpp>
#include <opencv2/imgproc.hpp>

#include "drivers/sim/painter.hpp"

namespace reticle::sim {
namespace {

constexpr int width = 640, height = 480;
constexpr int border = 24;  // of the ideal picture, for the lens to reach into
constexpr int noise_slack = 64;
constexpr double frames_per_second = 15;
constexpr double focal_px = 1500;
constexpr double lens_above_tool = 55;

/// For each pixel, where its ray meets an ideal picture taken straight down.
cv::Mat lens_map(const Mounting& mounting) {
    cv::Mat_<cv::Vec2f> map(height, width);
    const Vec2 middle{(width - 1) / 2.0, (height - 1) / 2.0};
    const Vec2 lens_axis = middle + Vec2{9, -6};
    const auto ray = [&](Vec2 pixel) {
        const Vec2 from_axis = pixel - lens_axis;
        const Vec2 bent =
            from_axis * (1 + mounting.barrel * dot(from_axis, from_axis) / (400 * 400));
        return bent / (1 - dot(bent, mounting.tilt) / focal_px);
    };
    for (int row = 0; row < height; ++row) {
        for (int column = 0; column < width; ++column) {
            const Vec2 ideal =
                ray({1.0 * column, 1.0 * row}) - ray(middle) + middle + Vec2::all(border);
            map(row, column) = {static_cast<float>(ideal.x), static_cast<float>(ideal.y)};
        }
    }
    return map;
}

/// A lamp off to one side, and a lens that is darker at its rim. 255 is full light.
cv::Mat uneven_light(double lamp_angle) {
    cv::Mat_<cv::Vec3b> light(height, width);
    for (int row = 0; row < height; ++row) {
        for (int column = 0; column < width; ++column) {
            const Vec2 at = Vec2{column - width / 2.0, row - height / 2.0} / 400;
            const double gain = 0.93 + 0.08 * dot(at, direction(lamp_angle)) - 0.1 * dot(at, at);
            light(row, column) = cv::Vec3b::all(cv::saturate_cast<unsigned char>(255 * gain));
        }
    }
    return light;
}

}  // namespace

Mounting Mounting::random(unsigned seed) {
    cv::RNG random(seed * 2654435761U + 17);
    for (int i = 0; i < 4; ++i) random.next();  // close seeds start with close numbers
    Mounting mounting;
    mounting.offset = direction(random.uniform(0.0, 2 * pi));
    mounting.offset = mounting.offset * random.uniform(30.0, 45.0);
    mounting.degrees = 90 * random.uniform(0, 4);
    mounting.degrees += random.uniform(-6.0, 6.0);
    mounting.mirrored = random.uniform(0, 4) == 0;
    mounting.tilt = {random.uniform(-0.02, 0.02), random.uniform(-0.02, 0.02)};
    mounting.barrel = random.uniform(0.0, 0.04);
    mounting.lag = random.uniform(0.08, 0.3);
    mounting.jpeg_quality = random.uniform(30, 70);
    return mounting;
}

HeadCamera::HeadCamera(const Clock& clock, const Mechanics& mechanics, const Mounting& mounting,
                       unsigned seed)
    : lag(mounting.lag),
      clock_(clock),
      mechanics_(mechanics),
      mounting_(mounting),
      light_(uneven_light(seed)),
      noise_(height + noise_slack, width + noise_slack, CV_8SC3) {
    cv::convertMaps(lens_map(mounting), cv::noArray(), lens_map_, lens_fractions_, CV_16SC2);
    cv::RNG(seed + 1).fill(noise_, cv::RNG::NORMAL, cv::Scalar::all(0),
                           cv::Scalar::all(mounting.noise));
}

void HeadCamera::lay(std::shared_ptr<const Print> print) {
    const std::scoped_lock lock(mutex_);
    print_ = std::move(print);
}

std::string HeadCamera::trouble() const {
    return plugged_in ? "" : "The simulated camera is unplugged.";
}

std::optional<Frame> HeadCamera::latest() {
    if (!plugged_in) return std::nullopt;
    const std::scoped_lock lock(mutex_);
    const auto number = static_cast<std::uint64_t>(clock_.now() * frames_per_second) + 1;
    if (number != frame_.number) {
        const Seconds arrived = static_cast<double>(number - 1) / frames_per_second;
        frame_ = {render(mechanics_.head_at(arrived - lag), number), arrived, number};
    }
    return frame_;
}

/// Turns a direction in the picture (right, down) into one on the table.
Vec2 HeadCamera::on_table(Vec2 in_camera) const {
    const double angle = mounting_.degrees * pi / 180;
    const double across = mounting_.mirrored ? -in_camera.x : in_camera.x;
    return {across * std::cos(angle) + in_camera.y * std::sin(angle),
            across * std::sin(angle) - in_camera.y * std::cos(angle)};
}

Vec2 HeadCamera::true_offset(double tool_height) const {
    return mounting_.offset + on_table(mounting_.tilt) * (lens_above_tool + tool_height);
}

cv::Mat HeadCamera::render(Vec3 tool, std::uint64_t number) const {
    const double pixel = std::max(lens_above_tool + tool.z, 5.0) / focal_px;
    const Viewport view{{width + 2 * border, height + 2 * border},
                        tool.xy() + true_offset(tool.z),
                        on_table({pixel, 0}),
                        on_table({0, pixel})};
    const cv::Mat ideal =
        paint_table(view, *print_, mechanics_.grooves_within(view.covers().grown(2)));

    cv::Mat picture;
    cv::remap(ideal, picture, lens_map_, lens_fractions_, cv::INTER_LINEAR, cv::BORDER_REPLICATE);
    cv::cvtColor(picture, picture, cv::COLOR_BGRA2BGR);
    const double out_of_focus = std::min(std::abs(tool.z - 5) / 15, 2.0);
    cv::GaussianBlur(picture, picture, {}, std::hypot(mounting_.blur, out_of_focus));
    cv::multiply(picture, light_, picture, 1.0 / 255);
    const cv::Rect grain(static_cast<int>(number * 37 % noise_slack),
                         static_cast<int>(number * 11 % (noise_slack - 3)), width, height);
    cv::add(picture, noise_(grain), picture, cv::noArray(), CV_8U);

    std::vector<unsigned char> jpeg;
    cv::imencode(".jpg", picture, jpeg, {cv::IMWRITE_JPEG_QUALITY, mounting_.jpeg_quality});
    return cv::imdecode(jpeg, cv::IMREAD_COLOR);
}

}  // namespace reticle::sim
