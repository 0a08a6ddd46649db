// The words of the simulated board's replies.
#include <fmt/core.h>

#include "drivers/sim/board.hpp"

namespace reticle::sim {

void Board::say(const std::string& line) const {
    if (output_) output_(line);
}

std::string Board::text_of(Vec3 position) const {
    const int decimals = setting(13) != 0 ? 4 : 3;
    // Adding zero turns -0 into 0.
    const Vec3 shown = position / (setting(13) != 0 ? 25.4 : 1) + Vec3{};
    return fmt::format("{1:.{0}f},{2:.{0}f},{3:.{0}f}", decimals, shown.x, shown.y, shown.z);
}

std::string Board::state_word() const {
    switch (mode_) {
        case Mode::idle: return "Idle";
        case Mode::run: return "Run";
        case Mode::jog: return "Jog";
        case Mode::hold: return moving() ? "Hold:1" : "Hold:0";
        case Mode::door: return moving() ? "Door:2" : "Door:0";
        case Mode::home: return "Home";
        case Mode::alarm: return "Alarm";
        case Mode::check: return "Check";
    }
    return "";
}

void Board::say_status() {
    const auto mask = static_cast<unsigned>(setting(10));
    std::string text = "<" + state_word();
    text += (mask & 1U) != 0 ? "|MPos:" + text_of(counted_)
                             : "|WPos:" + text_of(counted_ - origin(now_.modal));
    if ((mask & 2U) != 0)
        text += fmt::format("|Bf:{},{}", planner_.free(), 128 - now_.received.size());
    text += fmt::format("|FS:{:.0f},{:.0f}", planner_.speed() * 60 / (setting(13) != 0 ? 25.4 : 1),
                        now_.rpm);

    std::string pins = probe_closed() ? "P" : "";
    for (std::size_t axis = 0; axis < 3; ++axis) {
        if (on_switch(axis)) pins += "XYZ"[axis];
    }
    if (!pins.empty()) text += "|Pn:" + pins;

    // The two rare fields never share a report.
    const bool busy = mode_ != Mode::idle && mode_ != Mode::alarm && mode_ != Mode::check;
    if (now_.reports_until_origin-- == 0) {
        now_.reports_until_origin = busy ? 29 : 9;
        now_.reports_until_overrides = std::max(now_.reports_until_overrides, 1);
        text += "|WCO:" + text_of(origin(now_.modal));
    }
    if (now_.reports_until_overrides-- == 0) {
        now_.reports_until_overrides = busy ? 19 : 9;
        text += fmt::format("|Ov:{},100,100", now_.feed_override);
        if (mechanics_.spindle_on()) text += now_.modal.spindle == 40 ? "|A:C" : "|A:S";
    }
    say(text + ">");
}

void Board::say_settings() const {
    for (const auto& [number, value] : memory_.settings) {
        const bool fractional = number >= 100 || number == 11 || number == 12 || number == 24 ||
                                number == 25 || number == 27;
        say(fmt::format("${}={:.{}f}", number, value, fractional ? 3 : 0));
    }
}

void Board::say_places() const {
    const std::array names{54, 55, 56, 57, 58, 59, 28, 30};
    for (std::size_t i = 0; i < names.size(); ++i) {
        say(fmt::format("[G{}:{}]", names.at(i), text_of(memory_.places.at(i))));
    }
    say("[G92:" + text_of(now_.modal.g92) + "]");
    say(fmt::format("[TLO:{:.3f}]", now_.modal.tool_length));
    say_probe();
}

void Board::say_probe() const {
    say(fmt::format("[PRB:{}:{}]", text_of(probed_), probe_hit_ ? 1 : 0));
}

void Board::say_modes() const {
    const Modal& modal = now_.modal;
    say(fmt::format("[GC:G{:g} G{} G{} G{} G{} G94 M{} M{} T{:.0f} F{:.0f} S{:.0f}]",
                    modal.motion / 10.0, modal.system / 10, modal.plane / 10, modal.units / 10,
                    modal.distance / 10, modal.spindle / 10, modal.coolant / 10, modal.tool,
                    modal.feed, modal.speed));
}

}  // namespace reticle::sim
