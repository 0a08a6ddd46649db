#include "drivers/common/kept_status.hpp"

#include "core/base/log.hpp"

namespace reticle {
namespace {

constexpr std::size_t console_length = 200;

}  // namespace

void KeptStatus::tell(const std::string& text) {
    log_warning(text);
    notice = text;
    ++notices;
    show(ConsoleLine::Kind::trouble, text);
}

void KeptStatus::raise_alarm(const std::string& text) {
    tell(text);
    alarm = text;
    ++alarms;
}

/// Snapshots share the old list, so it is never changed in place.
void KeptStatus::show(ConsoleLine::Kind kind, std::string text) {
    std::vector<ConsoleLine> lines;
    if (console) {
        lines.assign(console->begin() + (console->size() < console_length ? 0 : 1), console->end());
    }
    lines.push_back({kind, std::move(text)});
    console = std::make_shared<const std::vector<ConsoleLine>>(std::move(lines));
}

void KeptStatus::lose_position() {
    homed = trusted = false;
    zeroed_since_loss_ = {};
    travel.reset();
    ++epoch;
}

void KeptStatus::note_homing() {
    homed = trusted = true;
    ++epoch;
}

void KeptStatus::note_zero(Axes axes) {
    for (std::size_t axis = 0; axis < 3; ++axis) zeroed_since_loss_[axis] |= axes[axis];
    trusted = trusted || zeroed_since_loss_.all();
}

Overrides within_range(Overrides wanted) {
    return {.feed = std::clamp(wanted.feed, 10, 200),
            .rapid = wanted.rapid >= 100  ? 100
                     : wanted.rapid >= 50 ? 50
                                          : 25,
            .spindle = std::clamp(wanted.spindle, 10, 200)};
}

}  // namespace reticle
