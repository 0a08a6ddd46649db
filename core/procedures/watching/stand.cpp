#include "core/procedures/watching/stand.hpp"

#include "core/procedures/rig.hpp"

namespace reticle {
namespace {

constexpr Seconds settling = 0.1;
constexpr Seconds patience = 6;
constexpr double bump = 0.5;

}  // namespace

Stand::Stand(Hands& hands, const WatchSetup& setup, const Watchers& cameras)
    : lag(setup.calibrated() ? 0 : longest_lag), hands_(hands), setup_(setup) {
    hands.require_trusted();
    for (const std::size_t camera : {xy_camera, z_camera}) {
        const WatchCamera& each = setup.cameras[camera];
        if (camera == z_camera && each.address.empty()) continue;
        if (!each.target || !each.landmark)
            throw Refusal(tr("Tap the target and a fixed point in each camera's picture first."));
        if (each.calibration) lag = std::max(lag, each.calibration->lag + each.calibration->jitter);
        lookouts_[camera].emplace(cameras[camera], camera, each, bump);
        cameras_.push_back(camera);
    }
}

std::array<std::optional<watch::Glimpse>, 2> Stand::glance() {
    hands_.wait(0);
    std::array<std::optional<watch::Glimpse>, 2> seen;
    for (const std::size_t camera : cameras_) {
        const std::optional<WatchCalibration>& lens = setup_.cameras[camera].calibration;
        seen[camera] = lookouts_[camera]->look([&](Seconds time) -> std::optional<Vec2> {
            if (!lens) return std::nullopt;
            return lens->map.pixel(hands_.machine().position_at(time - lens->lag));
        });
    }
    return seen;
}

void Stand::go_to(Vec3 machine) {
    hands_.run({gcode::Spindle{}, gcode::MachineMove{machine, all_axes}});
}

std::array<std::optional<Resting>, 2> Stand::look() {
    hands_.wait_for_idle();
    const Loop& loop = hands_.machine().loop();
    const Seconds since = loop.now() + lag + settling;
    hands_.wait(since - loop.now());
    for (;;) {
        glance();
        std::array<std::optional<Resting>, 2> seen;
        const auto blind = std::ranges::find_if(cameras_, [&](std::size_t camera) {
            seen[camera] = lookout(camera).at_rest(since);
            return !seen[camera];
        });
        if (blind == cameras_.end()) return seen;
        if (loop.now() < since + patience) continue;
        const std::string trouble = lookout(*blind).trouble();
        throw Refusal(trouble.empty() ? tr("The camera gives too few pictures.") : trouble);
    }
}

watch::Pixels pixels_of(const std::array<std::optional<Resting>, 2>& seen) {
    watch::Pixels pixels;
    for (std::size_t camera = 0; camera < seen.size(); ++camera) {
        if (seen[camera]) pixels[camera] = seen[camera]->pixel;
    }
    return pixels;
}

}  // namespace reticle
