#include "drivers/camera/automatic.hpp"

#include <linux/videodev2.h>

namespace reticle::camera {

Automatic Automatic::exposure() {
    return {V4L2_CID_EXPOSURE_AUTO, V4L2_EXPOSURE_MANUAL, V4L2_CID_EXPOSURE_ABSOLUTE,
            V4L2_CID_GAIN};
}

Automatic Automatic::white_balance() {
    return {V4L2_CID_AUTO_WHITE_BALANCE, 0, V4L2_CID_WHITE_BALANCE_TEMPERATURE};
}

Automatic Automatic::focus() {
    return {V4L2_CID_FOCUS_AUTO, 0, V4L2_CID_FOCUS_ABSOLUTE};
}

void Automatic::freeze(const Controls& controls, std::optional<int> value) {
    const Found now{controls.get(mode_id_), reading(controls)};
    if (!now.mode && !now.setting) return;
    if (!found_) found_ = now;
    // Read first and write after: on going manual, many cameras jump to their last manual setting.
    if (!value) value = value_ ? value_ : now.setting;
    if (!gain_ && gain_id_) gain_ = controls.get(*gain_id_);

    if (now.mode) controls.set(mode_id_, manual_);
    frozen_ = (!now.mode || controls.get(mode_id_) == manual_) &&
              (!value || controls.set(setting_id_, *value));
    if (!frozen_) return thaw(controls);
    if (gain_) controls.set(*gain_id_, *gain_);
    value_ = reading(controls);
}

void Automatic::thaw(const Controls& controls) {
    frozen_ = false;
    if (!found_) return;
    const auto [mode, setting] = *found_;
    const bool was_automatic = mode && mode != manual_;
    const bool put_back = was_automatic ? controls.set(mode_id_, *mode)
                                        : !setting || controls.set(setting_id_, *setting);
    // Otherwise the camera may still be manual when it is next seen, and that is not its own way.
    if (put_back) found_.reset();
}

void Automatic::forget() {
    value_.reset();
    gain_.reset();
}

}  // namespace reticle::camera
