// The words of the simulated board's replies.
#include <utility>

#include <fmt/core.h>

#include "drivers/sim/grbl_board.hpp"

namespace reticle::sim {

void GrblBoard::say_banner() const {
    say("");
    say(is(Firmware::grblhal)   ? "GrblHAL 1.1f ['$' or '$HELP' for help]"
        : is(Firmware::fluidnc) ? "Grbl 4.0 [FluidNC v4.0.5 (wifi) '$' for help]"
                                : "Grbl 1.1h ['$' for help]");
}

void GrblBoard::say_build() const {
    static const std::map<Firmware, std::vector<std::string>> builds{
        {Firmware::grbl, {"VER:1.1h.20190830:", "OPT:V,15,128"}},
        {Firmware::grblhal,
         {"VER:1.1f.20260817:", "OPT:VNML+,100,1024,3,0", "AXS:3:XYZ", "NEWOPT:ENUMS,RT+,TC,SED",
          "FIRMWARE:grblHAL", "SIGNALS:D", "NVS STORAGE:*EEPROM", "DRIVER:Simulator",
          "DRIVER VERSION:260324"}},
        {Firmware::fluidnc, {"VER:4.0 FluidNC v4.0.5:", "OPT:PHS", "MSG: Machine: Simulator"}}};
    for (const std::string& line : builds.at(memory_.firmware)) say("[" + line + "]");
}

std::string GrblBoard::text_of(Vec3 position) const {
    const int decimals = setting(13) != 0 ? 4 : 3;
    // Adding zero turns -0 into 0.
    const Vec3 shown = position / (setting(13) != 0 ? 25.4 : 1) + Vec3{};
    return fmt::format("{1:.{0}f},{2:.{0}f},{3:.{0}f}", decimals, shown.x, shown.y, shown.z);
}

std::string GrblBoard::state_word() const {
    switch (mode_) {
        case Mode::idle: return "Idle";
        case Mode::run: return "Run";
        case Mode::jog: return "Jog";
        case Mode::hold: return moving() ? "Hold:1" : "Hold:0";
        case Mode::door: return moving() ? "Door:2" : "Door:0";
        case Mode::home: return "Home";
        case Mode::alarm: return "Alarm";
        case Mode::check: return "Check";
        case Mode::sleep: return "Sleep";
        case Mode::tool: return "Tool";
    }
    return "";
}

void GrblBoard::say_status() {
    const auto mask = static_cast<unsigned>(setting(10));
    std::string text = "<" + state_word();
    text += (mask & 1U) != 0 ? "|MPos:" + text_of(counted_)
                             : "|WPos:" + text_of(counted_ - origin(now_.modal));
    if ((mask & 2U) != 0)
        text += fmt::format("|Bf:{},{}", planner_.free(), receive_buffer() - now_.received.size());
    text += fmt::format("|FS:{:.0f},{:.0f}", planner_.speed() * 60 / (setting(13) != 0 ? 25.4 : 1),
                        now_.rpm * now_.spindle_override / 100);

    std::string pins = mechanics_.probe_closed() ? "P" : "";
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
        text += fmt::format("|Ov:{},{},{}", now_.feed_override, now_.rapid_override,
                            now_.spindle_override);
        if (!outputs().empty() || is(Firmware::grblhal)) text += "|A:" + outputs();
    }
    if (std::exchange(now_.first_report, false) && is(Firmware::grblhal)) text += "|TLR:0";
    say(text + ">");
}

std::string GrblBoard::outputs() const {
    const char* turn = now_.modal.spindle == 40 ? "C" : "S";
    return fmt::format("{}{}{}", mechanics_.spindle_on() ? turn : "", now_.flood ? "F" : "",
                       now_.mist ? "M" : "");
}

/// FluidNC shows only a few of its configuration's items in this way.
void GrblBoard::say_settings() const {
    constexpr std::array few{10, 13, 20, 21, 22, 23, 30, 32};
    for (const auto& [number, value] : memory_.settings) {
        const bool shown =
            !is(Firmware::fluidnc) || number / 100 == 1 || std::ranges::count(few, number) > 0;
        if (shown) say(fmt::format("${}={}", number, memory_.spelled(number)));
    }
}

void GrblBoard::say_places() const {
    const std::array names{54, 55, 56, 57, 58, 59, 28, 30};
    for (std::size_t i = 0; i < names.size(); ++i) {
        say(fmt::format("[G{}:{}]", names.at(i), text_of(memory_.places.at(i))));
        if (names.at(i) != 59 || !is(Firmware::grblhal)) continue;
        for (const int further : {1, 2, 3}) say(fmt::format("[G59.{}:{}]", further, text_of({})));
    }
    say("[G92:" + text_of(now_.modal.g92) + "]");
    const std::string lengths = text_of({0, 0, now_.modal.tool_length});
    say("[TLO:" + lengths.substr(is(Firmware::grblhal) ? 0 : lengths.rfind(',') + 1) + "]");
    say_probe();
}

void GrblBoard::say_probe() const {
    say(fmt::format("[PRB:{}:{}]", text_of(probed_), probe_hit_ ? 1 : 0));
}

void GrblBoard::say_modes() const {
    const Modal& modal = now_.modal;
    const char* coolant = modal.mist ? (modal.flood ? "M7 M8" : "M7") : modal.flood ? "M8" : "M9";
    say(fmt::format("[GC:G{:g} G{} G{} G{} G{} G{}{} M{} {} T{:.0f} F{:.0f} S{:.0f}{}]",
                    modal.motion / 10.0, modal.system / 10, modal.plane / 10, modal.units / 10,
                    modal.distance / 10, modal.feed_mode / 10,
                    is(Firmware::grblhal) ? " G40 G49 G98 G50" : "", modal.spindle / 10, coolant,
                    modal.tool, modal.feed, modal.speed, is(Firmware::grblhal) ? "." : ""));
}

}  // namespace reticle::sim
