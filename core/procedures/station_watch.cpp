// Setting up the watch for lost steps, and answering it.
#include <utility>

#include "core/procedures/station.hpp"
#include "core/procedures/watching/calibration.hpp"
#include "core/procedures/watching/check_up.hpp"
#include "core/procedures/watching/sentry.hpp"
#include "core/vision/landmark.hpp"
#include "core/vision/target.hpp"

namespace reticle {
namespace {

WatchSetup watch_of(const Profile& profile) {
    return profile.watch ? *profile.watch : WatchSetup{};
}

cv::Mat picture_from(const StationSnapshot& now, std::size_t which) {
    if (now.machine.job.under_way())
        throw Refusal(tr("A job is being cut. Let it finish, or stop it."));
    const std::shared_ptr<Camera>& camera = now.watchers.at(which);
    const std::optional<Frame> frame = camera ? camera->latest() : std::nullopt;
    if (!frame)
        throw Refusal(tr("The camera gives no picture. ") + (camera ? camera->trouble() : ""));
    return frame->picture;
}

}  // namespace

void Station::use_watchers(
    std::function<std::shared_ptr<Camera>(std::size_t, const std::string&)> open) {
    const auto orders = [this] {
        const std::scoped_lock lock(mutex_);
        return std::pair(state_.profile.watch, state_.watchers);
    };
    const auto log_path = [this] {
        const std::shared_ptr<const OpenProgram> program = snapshot().program;
        if (places_.watch_logs.empty()) return std::filesystem::path();
        return watch::new_log_in(places_.watch_logs, program ? program->name : "");
    };
    sentry_ = std::make_shared<Sentry>(
        machine_,
        Sentry::Calls{orders, log_path, [this](const std::string& trouble) { tell(trouble, true); },
                      [this](std::shared_ptr<const watch::Report> report) {
                          change([&](StationSnapshot& s) { s.watch.swap(report); });
                      }});
    chores_.post([this, open = std::move(open)] {
        open_watcher_ = open;
        open_watchers();
    });
}

void Station::open_watchers() {
    Watchers old;
    change([&](StationSnapshot& s) { s.watchers.swap(old); });
    for (std::shared_ptr<Camera>& camera : old) let_go(std::move(camera));

    const WatchSetup setup = watch_of(snapshot().profile);
    for (const std::size_t which : {xy_camera, z_camera}) {
        if (setup.cameras[which].address.empty() || !open_watcher_) continue;
        attempt([&] {
            const std::shared_ptr<Camera> camera =
                open_watcher_(which, setup.cameras[which].address);
            camera->lock(true);
            change([&](StationSnapshot& s) { s.watchers[which] = camera; });
        });
    }
}

void Station::change_watch(const std::function<void(WatchSetup&)>& change_it) {
    bool other_cameras = false;
    change_profile([&](Profile& profile) {
        const WatchSetup old = watch_of(profile);
        WatchSetup setup = old;
        change_it(setup);
        other_cameras = !std::ranges::equal(setup.cameras, old.cameras, {}, &WatchCamera::address,
                                            &WatchCamera::address);
        // The Z camera's is for the same field, and cannot be used alone.
        if (!setup.calibrated()) setup.cameras[z_camera].calibration.reset();
        profile.watch = std::make_shared<const WatchSetup>(std::move(setup));
    });
    if (other_cameras) chores_.post([this] { open_watchers(); });
}

void Station::tap_target(std::size_t which, Vec2 pixel) {
    chores_.post([=, this] {
        attempt([&] {
            const Target target = vision::learn_target(picture_from(snapshot(), which), pixel);
            change_watch([&](WatchSetup& setup) {
                setup.cameras[which].target = target;
                setup.cameras[which].calibration.reset();
            });
        });
    });
}

void Station::tap_landmark(std::size_t which, Vec2 pixel) {
    chores_.post([=, this] {
        attempt([&] {
            const Landmark landmark =
                vision::learn_landmark(picture_from(snapshot(), which), pixel);
            change_watch([&](WatchSetup& setup) {
                setup.cameras[which].landmark = landmark;
                setup.cameras[which].calibration.reset();
            });
        });
    });
}

void Station::calibrate_watch(Press press, Vec3 size) {
    work(press, During::no_job, [=, this](Hands& hands, const StationSnapshot& before) {
        const WatchSetup made =
            reticle::calibrate_watch(hands, watch_of(before.profile), before.watchers, size);
        if (sentry_) sentry_->calibrated_in(hands.status().epoch);
        change_watch([&](WatchSetup& setup) { setup = made; });
        tell(tr("The watch is calibrated. It will hold a job that is {:.2f} mm off its path.",
                made.threshold));
    });
}

void Station::check_up(Press press, double gauge) {
    work(press, During::no_job, [=, this](Hands& hands, const StationSnapshot& before) {
        auto result = std::make_shared<const watch::CheckUp>(
            reticle::check_up(hands, watch_of(before.profile), before.watchers, gauge));
        change([&](StationSnapshot& s) { s.check_up = result; });
    });
}

void Station::answer_watch(Press press, watch::Answer answer) {
    if (sentry_) sentry_->answer(press, answer);
}

}  // namespace reticle
