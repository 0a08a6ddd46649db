// The simulated board's $ commands and its settings.
#include <utility>

#include <fmt/core.h>

#include "drivers/sim/grbl_board.hpp"

namespace reticle::sim {

void GrblBoard::run_system(std::string_view text) {
    if (text.starts_with("J=")) return run_jog(text.substr(2));
    if (text == "G") return say_modes();
    if (text == "X") {
        if (mode_ != Mode::alarm) return;
        say("[MSG:Caution: Unlocked]");
        mode_ = Mode::idle;
        return;
    }
    if (text == "C" && mode_ == Mode::check) {
        now_.restart_wanted = true;
        return say("[MSG:Disabled]");
    }
    if (text == "$" && mode_ != Mode::run) return say_settings();
    if (mode_ != Mode::idle && (mode_ != Mode::alarm || text == "C")) throw Rejected{8};

    if (text == "C") {
        then([this] { mode_ = Mode::check; });
        say("[MSG:Enabled]");
    } else if (text == "I") {
        say_build();
    } else if (text == "SLP") {
        mode_ = Mode::sleep;
        mechanics_.set_spindle(false);
        say("[MSG:Sleeping]");
    } else if (text == "RST=$" || text == "RST=#" || text == "RST=*") {
        if (text != "RST=#") memory_.settings = Memory::factory(memory_.firmware).settings;
        if (text != "RST=$") memory_.places = {};
        now_.restart_wanted = true;
        say("[MSG:Restoring defaults]");
    } else if (text == "#") {
        say_places();
    } else if (text == "H") {
        run_homing();
    } else if (!is(Firmware::grbl) && text.find_first_of("0123456789") != 0) {
        run_named(text);
    } else {
        run_setting(text);
    }
}

/// By now the line has lost its slashes and its small letters.
void GrblBoard::run_named(std::string_view text) {
    for (std::size_t axis = 0; axis < 3 && is(Firmware::fluidnc); ++axis) {
        if (text != fmt::format("AXES{}HOMINGMPOS_MM", "XYZ"[axis])) continue;
        return say(
            fmt::format("$/axes/{}/homing/mpos_mm={:.3f}", "xyz"[axis], homed_position()[axis]));
    }
    throw Rejected{3};
}

void GrblBoard::run_setting(std::string_view text) {
    const auto number = static_cast<int>(std::clamp(take_number(text), -1.0, 999.0));
    if (!text.starts_with('=') || !memory_.settings.contains(number)) throw Rejected{3};
    text.remove_prefix(1);
    const double value = take_number(text);
    if (is(Firmware::fluidnc) && number != 10 && number != 13) throw Rejected{162};  // read-only
    if (value < 0) throw Rejected{4};
    if (number == 20 && value != 0 && setting(22) == 0) throw Rejected{10};
    memory_.settings[number] = value;
}

Vec3 GrblBoard::homed_position() const {
    Vec3 position;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        position[axis] = flag(23, axis) ? setting(27) - per_axis(130)[axis] : -setting(27);
    }
    return position;
}

/// Z first, then X and Y, then back off the switches. An axis that runs away from its switch gives
/// up after one and a half times its travel.
void GrblBoard::run_homing() {
    if (setting(22) == 0) throw Rejected{5};
    Vec3 to_switches = on_table(mechanics_.turn_to_switches());
    bool found = true;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        const double seeking = flag(23, axis) ? -1 : 1;
        if (on_table(Vec3::all(seeking))[axis] > 0) continue;
        to_switches[axis] = seeking * 1.5 * per_axis(130)[axis];
        found = false;
    }
    const Vec3 switches = counted_ + to_switches;
    mode_ = Mode::home;
    then_move({with_axes(counted_, z_axis, switches), switches,
               switches - on_table(Vec3::all(setting(27)))},
              setting(25), Mode::home);
    then_at_rest([this, found] {
        if (!found) return alarm(9);
        counted_ = homed_position();
        homed_ = true;
        stand_still();
        if (std::exchange(now_.report_wanted, false)) say_status();
        mode_ = Mode::idle;
    });
}

}  // namespace reticle::sim
