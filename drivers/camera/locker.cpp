#include "drivers/camera/locker.hpp"

#include <opencv2/core.hpp>

namespace reticle::camera {
namespace {

constexpr Seconds steady_for = 1;
constexpr Seconds settled_anyway = 4;
/// For a new setting to show in the pictures.
constexpr Seconds takes_effect = 0.5;
constexpr double flicker = 0.03;
constexpr double jump = 0.2;
constexpr int most_tries = 3;

bool differ(double a, double b, double share) {
    return std::abs(a - b) > share * std::max(a, b);
}

}  // namespace

Held Locker::follow(const Controls& controls, const Wishes& wishes, const cv::Mat& picture,
                    Seconds now) {
    if (wishes.unlockings != wishes_.unlockings || (!connected_ && phase_ == Phase::free)) {
        unlock(controls);
    }
    if (!connected_ && phase_ == Phase::locked) {
        if (to_restore_.exposure) exposure_.freeze(controls);
        if (to_restore_.white_balance) white_balance_.freeze(controls);
        if (to_restore_.focus) focus_.freeze(controls);
    }
    if (wishes.focus && (!connected_ || wishes != wishes_)) focus_.freeze(controls, wishes.focus);
    wishes_ = wishes;
    connected_ = true;

    if (phase_ == Phase::free && wishes.locked) {
        phase_ = Phase::settling;
        phase_began_ = now;
        steady_ = look(controls, picture, now);
    } else if (phase_ == Phase::settling) {
        settle(controls, look(controls, picture, now));
    } else if (phase_ == Phase::checking && now - phase_began_ >= takes_effect) {
        check(controls, look(controls, picture, now));
    }

    const bool checked = phase_ == Phase::locked;
    const bool focused = focus_.frozen() && (checked || wishes.focus);
    return {{checked && exposure_.frozen(), checked && white_balance_.frozen(), focused},
            focused ? focus_.value() : std::nullopt};
}

void Locker::leave(const Controls& controls) {
    if (!connected_) return;
    connected_ = false;
    if (phase_ != Phase::locked) return unlock(controls);
    to_restore_ = {exposure_.frozen() || to_restore_.exposure,
                   white_balance_.frozen() || to_restore_.white_balance,
                   focus_.frozen() || to_restore_.focus};
    for (Automatic* automatic : {&exposure_, &white_balance_, &focus_}) automatic->thaw(controls);
}

void Locker::unlock(const Controls& controls) {
    for (Automatic* automatic : {&exposure_, &white_balance_, &focus_}) {
        automatic->thaw(controls);
        automatic->forget();
    }
    phase_ = Phase::free;
    tries_ = 0;
    to_restore_ = {};
}

Locker::Look Locker::look(const Controls& controls, const cv::Mat& picture, Seconds now) const {
    // Ratios of near-black would be all noise.
    const cv::Scalar mean = cv::mean(picture) + cv::Scalar::all(10);
    return {
        mean[1],
        mean[2] / mean[0],
        {exposure_.reading(controls), white_balance_.reading(controls), focus_.reading(controls)},
        now};
}

void Locker::settle(const Controls& controls, const Look& now) {
    if (now.readings != steady_.readings || differ(now.brightness, steady_.brightness, flicker) ||
        differ(now.warmth, steady_.warmth, flicker)) {
        steady_ = now;
    }
    if (now.since - steady_.since < steady_for && now.since - phase_began_ < settled_anyway) return;
    for (Automatic* automatic : {&exposure_, &white_balance_, &focus_}) {
        if (!automatic->frozen()) automatic->freeze(controls);
    }
    phase_ = Phase::checking;
    phase_began_ = now.since;
}

/// Some cameras report a default while their automatic is on, and freezing at that ruins the
/// picture. The scene may have changed instead, so it is tried again before it is given up.
void Locker::check(const Controls& controls, const Look& now) {
    bool again = false;
    const auto free_if = [&](bool spoilt, Automatic& automatic) {
        if (!spoilt || !automatic.frozen()) return;
        automatic.thaw(controls);
        automatic.forget();
        again = true;
    };
    free_if(differ(now.brightness, steady_.brightness, jump), exposure_);
    free_if(differ(now.warmth, steady_.warmth, jump), white_balance_);
    phase_ = again && ++tries_ < most_tries ? Phase::settling : Phase::locked;
    phase_began_ = now.since;
    steady_ = now;
}

}  // namespace reticle::camera
