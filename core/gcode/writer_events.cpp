// The writer's lines that move nothing.
#include <utility>

#include <fmt/core.h>

#include "core/gcode/decimal.hpp"
#include "core/gcode/writer.hpp"

namespace reticle::gcode {
namespace {

const char* code_of(Spindle::Turn turn) {
    if (turn == Spindle::Turn::off) return "M5";
    return turn == Spindle::Turn::clockwise ? "M3" : "M4";
}

}  // namespace

void Writer::write(const Dwell& dwell) {
    std::string line = "G4";
    append_word(
        line, 'P',
        grammar_->dwells_in_milliseconds ? std::round(dwell.seconds * 1000) : dwell.seconds);
    add(std::move(line));
}

void Writer::write(const Spindle& spindle) {
    stopped_by_m6_.reset();
    power_ = spindle.on() && spindle.rpm >= 0 && spindle.surface_speed == 0
                 ? std::optional(spindle.rpm)
                 : std::nullopt;
    if (guards_beam_) return write_beam(spindle);
    if (spindle.on()) write_speed_mode(spindle);

    const bool switches = !told_.spindle || told_.spindle->turn != spindle.turn;
    const bool sets_speed = power_ && (switches || told_.power != power_);
    std::string line;
    if (switches || (sets_speed && !grammar_->has_speed_on_moves)) line += code_of(spindle.turn);
    if (sets_speed) append_word(line, 'S', *power_);
    if (!line.empty()) add(std::move(line));
    told_.spindle = spindle;
    told_.power = power_;
}

/// It is armed at no power, and each cut lights it. M4 would be a spindle's reverse here.
void Writer::write_beam(const Spindle& spindle) {
    if (!told_.spindle || told_.spindle->on() != spindle.on()) {
        // Marlin's I ties the power to the moves.
        add(fmt::format("{}{}{}", spindle.on() ? "M3" : "M5",
                        dialect_ == Dialect::marlin ? " I" : "", spindle.on() ? " S0" : ""));
        told_.power = 0;
    }
    told_.spindle = spindle;
}

void Writer::write_speed_mode(const Spindle& spindle) {
    const bool keeps = spindle.surface_speed > 0;
    if (!std::exchange(told_.keeps_surface_speed, keeps) && !keeps) return;
    std::string line;
    append_word(line, 'G', keeps ? 96 : 97);
    if (keeps && spindle.rpm > 0) append_word(line, 'D', spindle.rpm);
    // In one line, or the old S would for a moment be read in the new unit.
    append_word(line, 'S', keeps ? spindle.surface_speed : std::max(0.0, spindle.rpm));
    add(std::move(line));
}

void Writer::take_power(const Move& move) {
    if (told_.spindle && !told_.spindle->on()) return;
    power_ = move.power;
    if (!told_.spindle) return;
    told_.spindle->rpm = move.power;
    if (!grammar_->has_speed_on_moves && !guards_beam_) write(Spindle(*told_.spindle));
}

std::optional<double> Writer::power_to_write(const Move& move) {
    if (!power_) return std::nullopt;
    const double power = guards_beam_ && move.motion == Motion::rapid ? 0 : *power_;
    return std::exchange(told_.power, power) != power ? std::optional(power) : std::nullopt;
}

void Writer::put_beam_out() {
    if (told_.power.value_or(0) == 0) return;
    add(grammar_->has_speed_on_moves ? "S0" : "G1 S0");
    told_.power = 0;
}

void Writer::write(const Coolant& wanted) {
    const Coolant coolant = grammar_->has_mist ? wanted : Coolant{.flood = wanted.on()};
    Coolant before = told_.coolant.value_or(Coolant{});
    // Only M9 switches off, and it switches off both.
    if (!coolant.on() || (before.flood && !coolant.flood) || (before.mist && !coolant.mist)) {
        add("M9");
        before = {};
    }
    if (coolant.mist && !before.mist) add("M7");
    if (coolant.flood && !before.flood) add("M8");
    told_.coolant = coolant;
}

void Writer::write(const ToolChange& change) {
    add(grammar_->has_tool_table ? fmt::format("T{} M6", change.tool) : "M0");
    if (grammar_->has_tool_table && told_.spindle && told_.spindle->on()) {
        stopped_by_m6_ = told_.spindle;
    }
    power_.reset();
    told_ = {.position = told_.position,
             .plane = told_.plane,
             .feed_mode = told_.feed_mode,
             .keeps_surface_speed = told_.keeps_surface_speed,
             .coolant = told_.coolant};
}

void Writer::write(const ToolLength& length) {
    if (!grammar_->has_tool_table) return;
    std::string line = length.applied ? "G43" : "G49";
    if (length.entry) append_word(line, 'H', *length.entry);
    add(std::move(line));
    told_.sure.z = false;
    if (program_->is_turning) told_.sure.x = false;
}

void Writer::write(const Pause& pause) {
    // Where there is no switch for M1, stopping is the safe reading.
    add(pause.optional && grammar_->has_optional_stop ? "M1" : "M0");
}

void Writer::write(const WorkSystem& system) {
    if (grammar_->has_work_systems) add(fmt::format("G{}", 54 + system.index));
    told_.a.reset();
}

void Writer::write(const OwnCode& own) {
    std::string line = fmt::format("M{}", own.number);
    if (own.p) append_word(line, 'P', *own.p);
    if (own.q) append_word(line, 'Q', *own.q);
    add(std::move(line));
}

}  // namespace reticle::gcode
