#include "core/watch/anchor.hpp"

namespace reticle::watch {
namespace {

constexpr double homing_doubt = 0.5;
constexpr double same_zero = 0.002;

/// Choosing another work system is no zeroing.
bool was_zeroed(const Offsets& before, const Offsets& after, std::size_t axis) {
    for (int system = 0; system < 6; ++system) {
        if (std::abs(before.origin_of(system)[axis] - after.origin_of(system)[axis]) > same_zero)
            return true;
    }
    return false;
}

}  // namespace

void Anchor::begin(const MachineSnapshot& now, bool as_calibrated) {
    *this = {};
    as_calibrated_ = as_calibrated;
    allowance_ = Vec3::all(as_calibrated ? homing_doubt : infinity);
    offsets_ = now.controller.offsets;
    placement_ = now.setup.placement;
}

void Anchor::follow(const MachineSnapshot& now) {
    if (now.job.on_break()) agreed_ = {};
    // In a cut the offsets follow the program, and until the machine is idle they are half read.
    if (now.controller.state == State::idle) {
        for (std::size_t axis = 0; axis < 3; ++axis) {
            if (!was_zeroed(offsets_, now.controller.offsets, axis)) continue;
            allowance_[axis] = infinity;
            retied_[axis] = true;
        }
        offsets_ = now.controller.offsets;
    }
    // A head camera shares the head's error, and one overhead does not.
    if (now.setup.placement && now.setup.placement != placement_) retied_.x = retied_.y = true;
    placement_ = now.setup.placement;
}

Vec3 Anchor::settle(Vec3 error, Axes axes) {
    Vec3 forgiven;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        if (axes[axis] && allowance_[axis] > std::abs(error[axis])) {
            bias_[axis] += error[axis];
            if (as_calibrated_ && retied_[axis]) forgiven[axis] = error[axis];
            agreed_[axis] = true;
            retied_[axis] = false;
        }
        allowance_[axis] = 0;
    }
    as_calibrated_ = true;
    return forgiven;
}

void Anchor::accept(Vec3 error) {
    bias_ = bias_ + error;
}

void Anchor::agree(Axes axes, bool cutting) {
    for (std::size_t axis = 0; axis < 3; ++axis) {
        if (!axes[axis]) continue;
        agreed_[axis] = true;
        retied_[axis] = false;
        if (cutting) allowance_[axis] = 0;
    }
}

bool Anchor::is_new(Vec3 error) const {
    return with_axes(error, agreed_, {}) == Vec3{};
}

bool Anchor::may_be_made_up(Vec3 error) const {
    return with_axes({}, retied_, error) != Vec3{};
}

}  // namespace reticle::watch
