#include "drivers/sim/head_camera.hpp"

#include <opencv2/core.hpp>

#include "drivers/sim/painter.hpp"

namespace reticle::sim {
namespace {

constexpr int width = 640, height = 480;
constexpr int border = 24;  // of the ideal picture, for the lens to reach into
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
      sensor_(lens_map(mounting), mounting.noise, mounting.jpeg_quality, seed) {}

void HeadCamera::lay(const std::shared_ptr<const Print>& print) {
    lay(std::make_shared<const Scene>(
        Scene{.bed = std::min(print->top, 0.0), .print = *print, .table = Table::spoilboard}));
}

void HeadCamera::lay(std::shared_ptr<const Scene> scene) {
    const std::scoped_lock lock(mutex_);
    scene_ = std::move(scene);
}

std::string HeadCamera::trouble() const {
    return plugged_in ? "" : "The simulated camera is unplugged.";
}

std::optional<Frame> HeadCamera::latest() {
    if (!plugged_in) return std::nullopt;
    const std::scoped_lock lock(mutex_);
    if (const Frame due = frame_due(clock_.now()); due.number != frame_.number) {
        frame_ = due;
        frame_.picture =
            sensor_.read(image_from(mechanics_.head_at(due.arrived - lag)), due.number);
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

cv::Mat HeadCamera::image_from(Vec3 tool) const {
    const Vec2 middle = Vec2{width - 1, height - 1} / 2 + Vec2::all(border);
    const Viewport view{{width + 2 * border, height + 2 * border},
                        tool + with_z(mounting_.offset, lens_above_tool),
                        middle - mounting_.tilt * focal_px,
                        focal_px,
                        on_table({1, 0}),
                        on_table({0, 1})};
    const double subject = scene_->stock_top(view.covers(scene_->bed));
    const double out_of_focus = std::min(std::abs(tool.z - subject - 5) / 15, 2.0);
    return sensor_.image(paint_scene(view, *scene_, mechanics_),
                         std::hypot(mounting_.blur, out_of_focus));
}

}  // namespace reticle::sim
