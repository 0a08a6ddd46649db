#include "app/wiring/simulated_watch.hpp"

#include "core/procedures/watching/calibration.hpp"
#include "core/vision/landmark.hpp"
#include "core/vision/target.hpp"

namespace reticle {
namespace {

constexpr Seconds look_period = 0.01;
/// The simulated machine's travel, less a little.
constexpr Box3 reachable{{-75, -75, -55}, {612, 472, 82}};

}  // namespace

Box3 watched_field_for(const Box3& work) {
    const Vec2 middle = work.centre().xy();
    Box3 field{with_z(middle - Vec2{40, 40}, -5), with_z(middle + Vec2{40, 40}, 5)};
    field.add(work.min - Vec3{2, 2, 0.5});
    field.add(work.max + Vec3{2, 2, 0});
    return {reachable.clamp(field.min), reachable.clamp(field.max)};
}

SimulatedWatch::SimulatedWatch(SimulatedShop& its_shop, const Box3& its_field, bool moving_table,
                               unsigned seed)
    : shop(its_shop), field(its_field) {
    using Role = sim::WatchMounting::Role;
    for (const std::size_t which : {xy_camera, z_camera}) {
        cameras[which] = std::make_shared<sim::WatchCamera>(
            shop.simulator.loop, shop.simulator.mechanics,
            sim::WatchMounting{which == xy_camera ? Role::xy : Role::z, field, moving_table, seed});
    }
}

WatchSetup SimulatedWatch::set_up(bool with_z) {
    shop.jog_tool_to(reticle::with_z(field.centre().xy(), field.min.z));
    WatchSetup setup;
    for (std::size_t which = 0; which < (with_z ? 2 : 1); ++which) {
        sim::WatchCamera& camera = *cameras[which];
        // An operator waits for a clear view, and taps a little off the middle.
        const bool disturbed = camera.disturbed.exchange(false);
        shop.simulator.loop.wait(0.5);
        const cv::Mat picture = camera.latest().value().picture;
        const Vec2 dot = camera.true_target_pixel(shop.simulator.mechanics.tool());
        setup.cameras[which] = {"simulated", vision::learn_target(picture, dot + Vec2{3, -2}),
                                vision::learn_landmark(picture, camera.true_landmark_pixel())};
        camera.disturbed = disturbed;
    }
    Hands hands(shop.machine, shop.machine.press_now());
    return calibrate_watch(hands, setup, watchers(), field.size());
}

double SimulatedWatch::field_error(const WatchSetup& setup) const {
    constexpr int steps = 10;
    const Vec3 step = field.size() / steps;
    double worst = 0;
    for (int i = 0; i <= steps; ++i) {
        for (int j = 0; j <= steps; ++j) {
            for (int k = 0; k <= steps; ++k) {
                const Vec3 way{i * step.x, j * step.y, k * step.z};
                const watch::Pixels pixels{cameras[0]->true_target_pixel(field.min + way),
                                           cameras[1]->true_target_pixel(field.min + way)};
                const Vec3 machine = setup.field.min + way;
                worst = std::max(worst, length(watch::locate(setup, pixels, machine) - machine));
            }
        }
    }
    return worst;
}

Seconds SimulatedWatch::time_to_hold(std::size_t axis, Seconds happened, Seconds held) const {
    // The other camera may see it too, and be quicker.
    return std::max(
        0.0, held - cameras[axis == 2 ? z_camera : xy_camera]->first_arrival_after(happened));
}

void SimulatedWatch::wait(Supervisor& supervisor, Seconds duration) {
    Loop& loop = shop.simulator.loop;
    for (const Seconds end = loop.now() + duration; loop.now() < end; loop.wait(look_period))
        supervisor.keep_watch();
}

JobProgress SimulatedWatch::see_job_through(Supervisor& supervisor) {
    for (;; shop.see_to_job()) {
        wait(supervisor, 0.1);
        if (!supervisor.has_job() || supervisor.is_asking()) return shop.machine.snapshot().job;
    }
}

}  // namespace reticle
