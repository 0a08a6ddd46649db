#include "core/procedures/watching/observer.hpp"

#include <utility>

namespace reticle {
namespace {

/// For the head's ringing after it stops.
constexpr Seconds settling = 0.1;
/// A frame that no report has come after in this time is given up.
constexpr Seconds longest_wait = 3;
constexpr Seconds fresh_for = 1.5;
constexpr std::size_t good_places_kept = 8000;
constexpr double least_bump = 0.25;
/// Frames at rest that scatter by more than this share of the threshold measure nothing.
constexpr double steady_share = 0.5;

double pixels_a_mm(const WatchSetup& setup, std::size_t camera) {
    return length(watch::slope(setup.cameras[camera].calibration->map, setup.field.centre(),
                               camera == xy_camera ? 0 : 2));
}

}  // namespace

Observer::Observer(Machine& machine, const WatchSetup& setup, const Watchers& cameras,
                   std::optional<std::uint64_t> epoch, watch::Record& record)
    : threshold(setup.threshold),
      machine_(machine),
      setup_(setup),
      calibrated_epoch_(epoch),
      record_(record) {
    for (const std::size_t camera : {xy_camera, z_camera}) {
        if (!setup.cameras[camera].calibration) continue;
        const double bump = std::max(least_bump, threshold / 2 * pixels_a_mm(setup, camera));
        posts_.push_back({camera, Lookout(cameras[camera], camera, setup.cameras[camera], bump)});
    }
}

void Observer::look(const MachineSnapshot& now) {
    keep_anchor(now);
    follow_reports(now);
    for (Post& post : posts_) {
        const WatchCalibration& lens = calibration(post);
        const auto glimpse = post.lookout.look([&](Seconds time) -> std::optional<Vec2> {
            if (!knows_place_) return std::nullopt;
            return lens.map.pixel(machine_.position_at(time - lens.lag) + anchor_.bias());
        });
        if (glimpse && knows_place_) post.waiting.push_back(*glimpse);
        judge_waiting(post, now);
    }
}

void Observer::follow_reports(const MachineSnapshot& now) {
    const ControllerStatus& controller = now.controller;
    const Seconds time = machine_.loop().now();
    const bool rests = controller.state == State::idle || controller.state == State::paused;
    if (std::exchange(position_, controller.position) != position_ || !rests) still_since_ = time;

    if (now.job.path != path_) {
        path_ = now.job.path;
        plan_ = now.job.plan;
        course_ =
            path_ ? watch::Course(path_, *plan_->program, controller.limits) : watch::Course();
        good_.clear();
    }
    Seconds doubt = 0;
    for (const Post& post : posts_) doubt = std::max(doubt, calibration(post).jitter + extra_doubt);
    const bool cutting = now.job.phase == JobProgress::Phase::cutting;
    const bool on_path = std::exchange(was_cutting_, cutting) || cutting;
    for (const PositionReport& report : machine_.reports_after(reports_from_)) {
        on_path ? course_.add(report, controller.overrides.feed, doubt) : course_.add_aside(report);
        reports_from_ = report.time;
    }
}

void Observer::keep_anchor(const MachineSnapshot& now) {
    const ControllerStatus& controller = now.controller;
    if (std::exchange(epoch_, controller.epoch) != epoch_) {
        knows_z_ = (setup_.homed && controller.homed) || calibrated_epoch_ == epoch_;
        knows_place_ = knows_z_;
        anchor_.begin(now, knows_place_);
        forget_reports();
    }
    anchor_.follow(now);
    if (!anchor_.wants_a_rest() || now.job.phase == JobProgress::Phase::cutting ||
        !controller.trusted)
        return;

    const std::optional<RestingError> seen = measure();
    if (!seen || seen->axes != setup_.axes()) return;
    // From above alone, a head at an unknown height is in an unknown place.
    if (!knows_z_ && !seen->axes.z && calibration(posts_.front()).follows.z) return;
    forgiven_ = anchor_.settle(seen->error, seen->axes);
    knows_place_ = true;
    start_afresh();
}

void Observer::start_afresh(Vec3 error) {
    anchor_.accept(error);
    for (Post& post : posts_) {
        post.waiting.clear();
        post.suspicion = {};
    }
}

void Observer::forget_reports() {
    start_afresh();
    course_ = {};
    reports_from_ = machine_.loop().now();
}

void Observer::judge_waiting(Post& post, const MachineSnapshot& now) {
    const Seconds present = machine_.loop().now();
    const WatchCalibration& lens = calibration(post);
    for (; !post.waiting.empty(); post.waiting.pop_front()) {
        const auto& [moment, pixel] = post.waiting.front();
        const Seconds time = moment.time - lens.lag;
        const Seconds doubt = moment.doubt + lens.jitter + extra_doubt;
        if (time + doubt > course_.known_until() && present - time < longest_wait) return;

        const std::optional<watch::Stretch> stretch = course_.between(time - doubt, time + doubt);
        // Out of a job there is no path to follow, and it is enough that the target is in view.
        if (now.job.phase != JobProgress::Phase::cutting && in_field()) post.judged = present;
        if (!stretch || !now.controller.trusted ||
            !std::ranges::all_of(stretch->points, [&](Vec3 point) {
                return watch::in_field(setup_, post.camera, point + anchor_.bias());
            })) {
            continue;
        }
        post.judged = present;
        judge(post, time, pixel, *stretch, now);
    }
}

void Observer::judge(Post& post, Seconds time, Vec2 pixel, const watch::Stretch& stretch,
                     const MachineSnapshot& now) {
    const FieldMap& map = calibration(post).map;
    const auto [planned, error, likely] =
        watch::compare(map, post.camera, pixel, stretch, anchor_.bias());
    const std::uint32_t line = stretch.step ? plan_->program->steps[*stretch.step].line : 0;
    const bool cutting = now.job.phase == JobProgress::Phase::cutting;
    const bool strays = length(error) > threshold;
    record_.add({time, planned, error, watch::axes_of(post.camera), line},
                strays && !post.suspicion.has_lasted());
    if (strays) {
        post.suspicion.raise({time, error, line, likely});
        if (post.suspicion.has_lasted() && !cutting) anchor_.disagree_outside_cut();
        return;
    }
    if (post.suspicion.any()) {
        const Vec3 slipped = anchor_.bias() + post.suspicion.evidence().likely;
        const Vec3 left = watch::compare(map, post.camera, pixel, stretch, slipped).error;
        post.suspicion.lower(time, length(left) > length(error) + threshold / 2);
    }
    if (!post.suspicion.any()) note_good(post, stretch, cutting);
}

void Observer::note_good(const Post& post, const watch::Stretch& stretch, bool cutting) {
    Box3 span;
    for (const Vec3 point : stretch.points) span.add(point);
    const Vec3 blur = with_axes(Vec3::all(infinity), watch::axes_of(post.camera), span.size());
    const double sharp = 2 * threshold;
    anchor_.agree({blur.x < sharp, blur.y < sharp, blur.z < sharp}, cutting);
    if (!stretch.step) return;
    good_.push_back({*stretch.step, stretch.points.front(), blur});
    if (good_.size() > good_places_kept) good_.pop_front();
}

std::optional<watch::Suspicion::Evidence> Observer::lasting_error() const {
    for (const Post& post : posts_) {
        if (post.suspicion.has_lasted()) return post.suspicion.evidence();
    }
    return std::nullopt;
}

std::optional<RestingError> Observer::measure() const {
    watch::Pixels pixels;
    for (const Post& post : posts_) {
        const WatchCalibration& lens = calibration(post);
        const auto rest = post.lookout.at_rest(std::max(
            still_since_ + settling + lens.lag + lens.jitter, machine_.loop().now() - fresh_for));
        if (rest && rest->noise < steady_share * threshold * pixels_a_mm(setup_, post.camera))
            pixels[post.camera] = rest->pixel;
    }
    if (!pixels[xy_camera]) return std::nullopt;
    const Vec3 expected = position_ + anchor_.bias();
    const Vec3 near = knows_place_ ? expected : setup_.field.centre();
    const Vec3 seen = watch::locate(setup_, pixels, near);
    const bool inside = std::ranges::all_of(
        posts_, [&](const Post& post) { return watch::in_field(setup_, post.camera, seen); });
    if (!inside) return std::nullopt;
    const Axes axes{true, true, pixels[z_camera].has_value()};
    return RestingError{with_axes({}, axes, seen - expected), axes};
}

std::optional<RestingError> Observer::error_at_rest() const {
    return knows_place_ ? measure() : std::nullopt;
}

gcode::Entry Observer::last_good(const MachineSnapshot& now, Vec3 error) const {
    const auto would_show = [&](const GoodPlace& place) {
        const Vec3 shown = highest(highest(error, error * -1) - place.blur, {});
        return length(shown) > std::min(threshold, 0.6 * length(error));
    };
    auto good = std::find_if(good_.rbegin(), good_.rend(), would_show);
    if (good == good_.rend() && good_.size() < good_places_kept)
        return plan_->entry_at(path_->front().step);
    if (good == good_.rend()) --good;
    const bool part_way = !plan_->several_systems && std::holds_alternative<gcode::Move>(
                                                         plan_->program->steps[good->step].action);
    return plan_->entry_at(good->step, part_way
                                           ? std::optional(good->at - now.controller.offsets.origin)
                                           : std::nullopt);
}

Seconds Observer::blind_for() const {
    return machine_.loop().now() - std::ranges::min_element(posts_, {}, &Post::judged)->judged;
}

bool Observer::in_field() const {
    return knows_place_ && std::ranges::all_of(posts_, [&](const Post& post) {
               return watch::in_field(setup_, post.camera, position_ + anchor_.bias());
           });
}

std::string Observer::why_blind() const {
    std::string trouble = std::ranges::min_element(posts_, {}, &Post::judged)->lookout.trouble();
    if (knows_place_ && !in_field()) return tr("The tool is outside the field that is watched.");
    if (!trouble.empty()) return trouble;
    if (knows_place_) return tr("The controller's reports do not follow the planned path.");
    if (setup_.homed) return tr("Home the machine, or bring it to rest in the cameras' field.");
    return tr(
        "Bring the machine to rest in the cameras' field. If that does not help, calibrate "
        "the watch again.");
}

std::string Observer::why_unmeasured() const {
    for (const Post& post : posts_) {
        if (in_field() && !post.lookout.target()) return post.lookout.trouble();
    }
    return tr("The target is outside the field that is watched, or will not keep still.");
}

watch::Pixels Observer::targets() const {
    watch::Pixels pixels;
    for (const Post& post : posts_) pixels[post.camera] = post.lookout.target();
    return pixels;
}

}  // namespace reticle
