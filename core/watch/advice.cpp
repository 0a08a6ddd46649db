#include "core/watch/advice.hpp"

#include "core/base/text.hpp"

namespace reticle::watch {
namespace {

constexpr double tight = 0.02;
constexpr double loose = 0.05;
/// What a caliper leaves in doubt about the gauge.
constexpr double gauge_doubt = 0.02;

/// By GRBL's number, which the parallel port shares, or by Marlin's name.
const FirmwareSetting* find_setting(const ControllerStatus& status, std::size_t number,
                                    const std::string& name = "") {
    if (!status.settings) return nullptr;
    const auto found = std::ranges::find_if(*status.settings, [&](const FirmwareSetting& each) {
        return (each.key == fmt::format("${}", number) || each.key == name) &&
               to_number(each.value);
    });
    return found == status.settings->end() ? nullptr : &*found;
}

void suggest(CheckUp& check_up, const FirmwareSetting& setting, double value) {
    check_up.suggestions.push_back(
        {setting.key, setting.meaning, setting.value, fmt::format("{:.3f}", value)});
}

void advise_on_scale(CheckUp& check_up, const ControllerStatus& status, std::size_t axis,
                     double doubt) {
    const char letter = "XYZ"[axis];
    const double scale = *check_up.axes[axis]->scale;
    if (std::abs(scale - 1) <= doubt) return;
    check_up.advice.push_back(
        tr("{} moves {:.2f} mm when it is asked for 100. Multiply its steps "
           "per millimetre by {:.4f}, then calibrate the watch again.",
           letter, 100 * scale, 1 / scale));
    if (const auto* steps = find_setting(status, 100 + axis, fmt::format("M92 {}", letter)))
        suggest(check_up, *steps, *to_number(steps->value) / scale);
}

void advise_on_play(CheckUp& check_up, const ControllerStatus& status, std::size_t axis,
                    double doubt) {
    const char letter = "XYZ"[axis];
    const AxisCheck& check = *check_up.axes[axis];
    if (check.backlash > tight + doubt) {
        check_up.advice.push_back(
            tr("{} has {:.2f} mm of backlash. Look at its nut, belt and coupling.", letter,
               check.backlash));
        if (const auto* taken_up = find_setting(status, 160 + axis))
            suggest(check_up, *taken_up, *to_number(taken_up->value) + check.backlash);
    }
    if (check.repeatability > loose + doubt) {
        check_up.advice.push_back(
            tr("{} stops up to {:.2f} mm apart. Look for binding or a loose "
               "pulley, or lower its acceleration.",
               letter, check.repeatability));
    }
}

}  // namespace

void advise(CheckUp& check_up, const ControllerStatus& status, const WatchSetup& setup,
            double gauge) {
    std::string ungauged;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        if (!check_up.axes[axis]) continue;
        const WatchCalibration& camera =
            *setup.cameras[axis == 2 ? z_camera : xy_camera].calibration;
        if (check_up.axes[axis]->scale) {
            advise_on_scale(check_up, status, axis, (gauge_doubt + 2 * camera.noise) / gauge);
        } else {
            ungauged += std::string(ungauged.empty() ? "" : ", ") + "XYZ"[axis];
        }
        advise_on_play(check_up, status, axis, 2 * camera.noise);
    }
    if (check_up.advice.empty())
        check_up.advice.push_back(tr("Nothing that was measured needs changing."));
    if (!ungauged.empty()) {
        check_up.advice.push_back(
            tr("Steps per millimetre were not measured for {}. That takes a "
               "gauge dot along the axis, at the distance given.",
               ungauged));
    }
}

}  // namespace reticle::watch
