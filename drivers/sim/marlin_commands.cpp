// The commands of the simulated Marlin. Its build has neither arcs nor work systems.
#include <fmt/core.h>

#include "drivers/sim/block.hpp"
#include "drivers/sim/marlin_board.hpp"

namespace reticle::sim {
namespace {

constexpr Seconds start_delay = 0.1;

/// As lenient as the real one, which takes a letter without a number, and passes over rubbish.
std::map<char, double> read_words(std::string_view text) {
    std::map<char, double> words;
    while (!text.empty()) {
        const char letter = text.front();
        text.remove_prefix(1);
        if (letter < 'A' || letter > 'Z') continue;
        try {
            words.try_emplace(letter, take_number(text));
        } catch (const Rejected&) {
            continue;
        }
    }
    return words;
}

std::string spelled(Vec3 point, std::string_view separator = "") {
    return fmt::format("X{0}{1:.2f} Y{0}{2:.2f} Z{0}{3:.2f}", separator, point.x, point.y, point.z);
}

}  // namespace

bool MarlinBoard::run(const std::string& command) {
    const Words words = read_words(command);
    const char letter = command.empty() ? ' ' : command.front();
    const int code =
        words.contains(letter) ? static_cast<int>(std::clamp(words.at(letter), -1.0, 9999.0)) : -1;
    const bool built_in = !memory_.left_out.contains(fmt::format("{}{}", letter, code));
    if (built_in && letter == 'M') return run_m(code, words, command);
    if (letter == 'G' && (code == 0 || code == 1)) return run_move(words);
    if (letter == 'G' && code == 28) return run_homing();
    if (letter == 'G' && (code == 90 || code == 91)) {
        now_.relative = code == 91;
    } else if (letter != 'G' || code != 21) {
        say(fmt::format("echo:Unknown command: \"{}\"", command));
    }
    return true;
}

/// Its coordinates, once homed, are the table's.
Box3 MarlinBoard::soft_limits() const {
    return {mechanics_.build().switches - memory_.per_axis(130), mechanics_.build().switches};
}

void MarlinBoard::plan(Vec3 target, double feed) {
    if (planner_.empty()) now_.starts = loop_.now() + start_delay;
    planner_.add(memory_.in_whole_steps(target), feed,
                 {memory_.per_axis(110), memory_.per_axis(120), memory_.settings.at(11)});
    now_.position = target;
}

bool MarlinBoard::run_move(const Words& words) {
    if (planner_.free() == 0) return false;
    if (words.contains('F') && words.at('F') > 0) now_.feed = words.at('F');
    Vec3 target = now_.position;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        const auto word = words.find("XYZ"[axis]);
        if (word != words.end()) target[axis] = word->second + (now_.relative ? target[axis] : 0);
    }
    if (now_.homed) target = soft_limits().clamp(target);  // and says nothing
    if (loop_.now() >= now_.drops_moves_until) plan(target, now_.feed);
    return true;
}

bool MarlinBoard::run_homing() {
    if (!planner_.empty()) return false;
    const Vec3 to_switches = mechanics_.turn_to_switches();
    if (length(to_switches) >
        0.005) {  // also after an M410, which ends only the move that was running
        plan(counted_ + Vec3{0, 0, to_switches.z}, memory_.settings.at(25));
        plan(counted_ + to_switches, memory_.settings.at(25));
        return false;
    }
    now_.position = counted_ = soft_limits().max;
    planner_.clear(counted_);
    now_.homed = true;
    return true;
}

bool MarlinBoard::run_m(int code, const Words& words, const std::string& command) {
    const bool waits = code == 400 || (code >= 3 && code <= 9);
    if (waits && !planner_.empty()) return false;
    switch (code) {
        case 3:
        case 4:
        case 5: mechanics_.set_spindle(code != 5); break;
        case 92: set_per_axis(100, words, 1); break;
        case 201: set_per_axis(120, words, 1); break;
        case 203: set_per_axis(110, words, 60); break;
        case 113: now_.keep_alive = words.contains('S') ? words.at('S') : now_.keep_alive; break;
        case 114: say(spelled(now_.position, ":") + " E:0.00 Count X:0 Y:0 Z:0"); break;
        case 115:
            say("FIRMWARE_NAME:Marlin 2.1.2 (Jan  1 2026 12:00:00) SOURCE_CODE_URL:none "
                "PROTOCOL_VERSION:1.0 MACHINE_TYPE:Router EXTRUDER_COUNT:0");
            say("Cap:EEPROM:1");
            break;
        case 211:
            say("  M211 S1 ; ON");
            say(fmt::format("  Min:  {}   Max:  {}", spelled(soft_limits().min),
                            spelled(soft_limits().max)));
            break;
        case 410: return loop_.now() >= now_.drops_moves_until;
        case 503: say_settings(); break;
        case 8:
        case 9:
        case 18:
        case 84:
        case 110:
        case 220:
        case 400:
        case 500: break;
        default: say(fmt::format("echo:Unknown command: \"{}\"", command));
    }
    return true;
}

void MarlinBoard::set_per_axis(int first, const Words& words, double factor) {
    for (int axis = 0; axis < 3; ++axis) {
        const auto word = words.find("XYZ"[axis]);
        if (word != words.end() && word->second > 0)
            memory_.settings[first + axis] = word->second * factor;
    }
}

void MarlinBoard::say_settings() const {
    say("echo:; Steps per unit:");
    say("echo:  M92 " + spelled(memory_.per_axis(100)));
    say("echo:; Max feedrates (units/s):");
    say("echo:  M203 " + spelled(memory_.per_axis(110) / 60));
    say("echo:; Max Acceleration (units/s2):");
    say("echo:  M201 " + spelled(memory_.per_axis(120)));
    say("echo:  M204 P3000.00 R3000.00 T3000.00");
    say(fmt::format("echo:  M205 B20000.00 S0.00 T0.00 J{:.2f}", memory_.settings.at(11)));
}

}  // namespace reticle::sim
