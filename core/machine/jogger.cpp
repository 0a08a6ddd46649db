#include "core/machine/jogger.hpp"

#include <utility>

#include "core/base/refusal.hpp"

namespace reticle {
namespace {

constexpr double beyond_any_travel = 10'000;
/// The position is reported in whole motor steps, so it seldom equals the target that was sent.
constexpr double within_a_motor_step = 0.02;

}  // namespace

/// The far end of the move, shortened along its own line so that a diagonal stays diagonal.
Vec3 Jogger::within_travel(Vec3 from, Vec3 distance) const {
    const std::optional<Travel>& travel = controller_.status().travel;
    if (!travel) return from + distance;

    double share = 1;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        if (distance[axis] == 0) continue;
        const double limit = distance[axis] > 0 ? travel->clear.max[axis] : travel->clear.min[axis];
        share = std::min(share, (limit - from[axis]) / distance[axis]);
    }
    if (share * length(distance) < 0.001)
        throw Refusal(tr("That is the end of the machine's travel."));
    return from + distance * share;
}

void Jogger::hold(Vec3 direction, double feed, Seconds latest) {
    const bool braking =
        controller_.status().state == State::jogging && !lease_ends_ && !step_target_;
    if (braking) {
        waiting_ = {direction, feed, latest};
    } else {
        start({direction, feed, latest});
    }
}

void Jogger::start(const Wish& wish) {
    const Vec3 far = wish.direction * (beyond_any_travel / length(wish.direction));
    controller_.jog_toward(within_travel(controller_.status().position, far), wish.feed);
    lease_ends_ = clock_.now() + jog_lease;
    step_target_.reset();
}

void Jogger::renew(Seconds seen) {
    update();
    if (lease_ends_) lease_ends_ = std::max(*lease_ends_, seen + jog_lease);
}

void Jogger::release() {
    if (lease_ends_) controller_.cancel_jog();
    lease_ends_.reset();
    waiting_.reset();
}

void Jogger::step(Vec3 distance, double feed) {
    // Counting from the last target, quick taps add up and a motor step's rounding does not.
    const ControllerStatus& status = controller_.status();
    const bool carry_on =
        step_target_ && (status.state == State::jogging ||
                         length(*step_target_ - status.position) < within_a_motor_step);
    if (!carry_on && status.state == State::jogging)
        throw Refusal(tr("Wait for the machine to stop."));
    const Vec3 target = within_travel(carry_on ? *step_target_ : status.position, distance);
    controller_.jog_to(target, feed);
    step_target_ = target;
}

void Jogger::abandon() {
    waiting_.reset();
    lease_ends_.reset();
    step_target_.reset();
}

void Jogger::update() {
    if (lease_ends_ && clock_.now() >= *lease_ends_) release();
    const State state = controller_.status().state;
    if (state != State::idle && state != State::jogging) abandon();
    if (waiting_ && clock_.now() > waiting_->latest) waiting_.reset();
    if (!waiting_ || state != State::idle) return;
    try {
        start(*std::exchange(waiting_, {}));
    } catch (const Refusal&) {
        abandon();  // the last jog came to rest at the end of the travel
    }
}

}  // namespace reticle
