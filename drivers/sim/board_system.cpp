// The simulated board's $ commands and its settings.
#include <utility>

#include "drivers/sim/board.hpp"

namespace reticle::sim {

Memory Memory::factory() {
    Memory memory{.blank = true};
    memory.settings = {{0, 10},    {1, 25},    {2, 0},     {3, 0},      {4, 0},     {5, 0},
                       {6, 0},     {10, 1},    {11, 0.01}, {12, 0.002}, {13, 0},    {20, 0},
                       {21, 0},    {22, 0},    {23, 0},    {24, 25},    {25, 500},  {26, 250},
                       {27, 1},    {30, 1000}, {31, 0},    {32, 0},     {100, 250}, {101, 250},
                       {102, 250}, {110, 500}, {111, 500}, {112, 500},  {120, 10},  {121, 10},
                       {122, 10},  {130, 200}, {131, 200}, {132, 200}};
    return memory;
}

Memory Memory::router(const Build& build) {
    Memory memory = factory();
    memory.blank = false;
    const std::map<int, double> changes{
        {20, 1},    {22, 1},    {25, 4000}, {30, 24000}, {110, 6000}, {111, 6000}, {112, 3000},
        {120, 500}, {121, 500}, {122, 300}, {130, 700},  {131, 560},  {132, 150}};
    for (const auto& [number, value] : changes) memory.settings[number] = value;
    if (build.laser) memory.settings[30] = 1000;
    memory.settings[32] = build.laser ? 1 : 0;
    for (std::size_t system = 0; system < 6; ++system)
        memory.places.at(system) = build.switches * -1;
    memory.places[6] = memory.places[7] = {-1, -1, -1};
    return memory;
}

void Board::run_system(std::string_view text) {
    if (text.starts_with("J=")) return run_jog(text.substr(2));
    if (text == "G") return say_modes();
    if (text == "X") {
        if (mode_ != Mode::alarm) return;
        say("[MSG:Caution: Unlocked]");
        mode_ = Mode::idle;
        return;
    }
    if (text == "C" && mode_ == Mode::check) return say("[MSG:Disabled]");
    if (text == "$" && mode_ != Mode::run) return say_settings();
    if (mode_ != Mode::idle && (mode_ != Mode::alarm || text == "C")) throw Rejected{8};

    if (text == "C") {
        then([this] { mode_ = Mode::check; });
        say("[MSG:Enabled]");
    } else if (text == "I") {
        say("[VER:1.1h.20190830:]");
        say("[OPT:V,15,128]");
    } else if (text == "#") {
        say_places();
    } else if (text == "H") {
        run_homing();
    } else {
        run_setting(text);
    }
}

void Board::run_setting(std::string_view text) {
    const auto number = static_cast<int>(std::clamp(take_number(text), -1.0, 999.0));
    if (!text.starts_with('=') || !memory_.settings.contains(number)) throw Rejected{3};
    text.remove_prefix(1);
    const double value = take_number(text);
    if (value < 0) throw Rejected{4};
    if (number == 20 && value != 0 && setting(22) == 0) throw Rejected{10};
    memory_.settings[number] = value;
}

/// Z first, then X and Y, then back off the switches.
void Board::run_homing() {
    if (setting(22) == 0) throw Rejected{5};
    const Vec3 switches = counted_ + mechanics_.build().switches - mechanics_.motors();
    const Vec3 pull_off = Vec3::all(setting(27));
    mode_ = Mode::home;
    then_move({with_axes(counted_, z_axis, switches), switches, switches - pull_off}, setting(25),
              Mode::home);
    then_at_rest([this, pull_off] {
        counted_ = pull_off * -1;
        stand_still();
        if (std::exchange(now_.report_wanted, false)) say_status();
        mode_ = Mode::idle;
    });
}

}  // namespace reticle::sim
