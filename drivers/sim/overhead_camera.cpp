#include "drivers/sim/overhead_camera.hpp"

#include <array>

#include "drivers/sim/finish.hpp"
#include "drivers/sim/painter.hpp"
#include "drivers/sim/prisms.hpp"

namespace reticle::sim {
namespace {

constexpr Seconds exposure = 1.0 / 30;
constexpr int waved_poses = 36;
/// From the tool along Y, to the end of the gantry's longest shadow.
constexpr double gantry_reach = 200;

/// A beam along X just behind the tool, and the carriage and spindle that hang on its front.
void paint_gantry(const Viewport& view, const cv::Mat& picture, Vec2 tool, const Scene& scene) {
    const Box2 beam{{-150, tool.y + 10}, {690, tool.y + 70}};
    const Box2 carriage{tool - Vec2{45, 35}, tool + Vec2{45, 10}};
    const std::array<Prism, 3> prisms{
        {{{rectangle(beam)}, scene.bed + 80, scene.bed + 110, Stuff::aluminium},
         {{rectangle(carriage)}, scene.bed + 70, scene.bed + 125, Stuff::dark_plastic},
         {{circle(tool - Vec2{0, 10}, 40)}, scene.bed + 125, scene.bed + 150, Stuff::steel}}};
    const Canvas canvas(view, picture);
    const Lamp lamp(scene.seed);
    paint_shadows(canvas, prisms, scene.bed, lamp, 6);
    for (const Prism& prism : prisms) {
        paint_prism(canvas, prism, lamp, [&] {
            canvas.enter({.shift = {prism.stuff == Stuff::aluminium ? 0 : tool.x, tool.y}});
            paint_grain(canvas, prism.stuff);
        });
    }
}

}  // namespace

std::string OverheadCamera::trouble() const {
    return plugged_in ? "" : "The simulated overhead camera is unplugged.";
}

std::optional<Frame> OverheadCamera::latest() {
    if (!plugged_in) return std::nullopt;
    const std::scoped_lock lock(mutex_);
    if (const Frame due = frame_due(clock_.now()); due.number != frame_.number) {
        expose(due.arrived - mounting_.lag);
        frame_ = {sensor_->read(image_, due.number), due.arrived, due.number};
    }
    return frame_;
}

OverheadCamera::Passing OverheadCamera::passing_at(Seconds time, const Viewport& view) const {
    Passing passing;
    const Vec2 tool = mechanics_.head_at(time).xy();
    if (tool.y < view.covers(scene_->bed).max.y + gantry_reach) passing.gantry = tool;
    if (!poses_.empty()) {
        passing.board = waved(poses_, time - waving_since_);
        passing.board_before = waved(poses_, time - waving_since_ - exposure);
    }
    return passing;
}

void OverheadCamera::expose(Seconds time) {
    if (!sensor_) {
        sensor_.emplace(mounting_.lens_map(), mounting_.noise, mounting_.jpeg_quality, seed_);
    }
    const Viewport view = mounting_.ideal_view(scene_->bed);
    const Passing passing = passing_at(time, view);
    if (still_.empty() || groove_revision_ != mechanics_.groove_revision()) {
        groove_revision_ = mechanics_.groove_revision();
        still_ = paint_scene(view, *scene_, mechanics_);
    } else if (passing == passing_) {
        return;
    }
    passing_ = passing;
    const cv::Mat ideal = still_.clone();
    if (passing.board) paint_board(view, ideal, *passing.board, *passing.board_before);
    if (passing.gantry) paint_gantry(view, ideal, *passing.gantry, *scene_);
    image_ = sensor_->image(ideal, mounting_.blur);
}

void OverheadCamera::lay(std::shared_ptr<const Scene> scene) {
    const std::scoped_lock lock(mutex_);
    scene_ = std::move(scene);
    still_.release();
}

void OverheadCamera::bump(double degrees) {
    const std::scoped_lock lock(mutex_);
    mounting_.crooked = mounting_.crooked + Vec3{0.6, 0.8, 0} * degrees;
    sensor_.reset();
    still_.release();
}

void OverheadCamera::show_board(const std::optional<BoardPose>& pose) {
    const std::scoped_lock lock(mutex_);
    poses_.clear();
    if (pose) poses_.push_back(*pose);
}

std::vector<BoardPose> OverheadCamera::board_poses(unsigned seed, int count,
                                                   Pattern pattern) const {
    const std::scoped_lock lock(mutex_);
    return poses_under(mounting_, scene_->bed, seed, count, pattern);
}

void OverheadCamera::wave_board(bool waving, Pattern pattern) {
    std::vector<BoardPose> poses = board_poses(seed_, waving ? waved_poses : 0, pattern);
    const std::scoped_lock lock(mutex_);
    poses_ = std::move(poses);
    waving_since_ = clock_.now();
}

OverheadMounting OverheadCamera::true_mounting() const {
    const std::scoped_lock lock(mutex_);
    return mounting_;
}

Vec3 OverheadCamera::true_eye() const {
    const std::scoped_lock lock(mutex_);
    return mounting_.eye(scene_->bed);
}

Vec2 OverheadCamera::true_pixel(Vec3 table) const {
    const std::scoped_lock lock(mutex_);
    return mounting_.pixel(table, scene_->bed);
}

}  // namespace reticle::sim
