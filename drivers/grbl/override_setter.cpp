#include "drivers/grbl/override_setter.hpp"

namespace reticle::grbl {
namespace {

constexpr Seconds spacing = 0.015;
constexpr int most_misses = 8;
constexpr int feed_bytes = 0x90;     // 100 %, +10, -10, +1, -1
constexpr int rapid_bytes = 0x95;    // 100, 50, 25 %
constexpr int spindle_bytes = 0x99;  // as for the feed

/// Takes `percent` one step towards `wanted`, and never past it. Returns which byte does that.
int step(int& percent, int wanted) {
    const int gap = wanted - percent;
    if (percent != 100 && (percent - 100) * (wanted - 100) <= 0) {
        percent = 100;
        return 0;
    }
    const bool coarse = std::abs(gap) >= 10;
    percent += (coarse ? 10 : 1) * (gap > 0 ? 1 : -1);
    return (coarse ? 1 : 3) + (gap > 0 ? 0 : 1);
}

}  // namespace

void OverrideSetter::want(Overrides wanted, Overrides present) {
    if (!wanted_) believed_ = present;
    wanted_ = wanted;
    misses_ = 0;
}

std::optional<unsigned char> OverrideSetter::take(Seconds now) {
    if (!wanted_ || wanted_ == believed_ || now - sent_ < spacing) return std::nullopt;
    sent_ = now;
    if (believed_.rapid != wanted_->rapid) {
        believed_.rapid = wanted_->rapid;
        return rapid_bytes + 50 / believed_.rapid;
    }
    if (believed_.feed != wanted_->feed) return feed_bytes + step(believed_.feed, wanted_->feed);
    return spindle_bytes + step(believed_.spindle, wanted_->spindle);
}

/// Once they match it lets go, so as not to fight a knob on the machine.
bool OverrideSetter::hear(Overrides reported, Seconds asked) {
    if (!wanted_ || wanted_ != believed_ || asked < sent_ + spacing) return true;
    believed_ = reported;
    const bool refused = reported != wanted_ && ++misses_ > most_misses;
    if (reported == wanted_ || refused) wanted_.reset();
    return !refused;
}

}  // namespace reticle::grbl
