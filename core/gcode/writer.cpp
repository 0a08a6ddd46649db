#include "core/gcode/writer.hpp"

#include <span>
#include <utility>

#include <fmt/core.h>

#include "core/gcode/arc.hpp"
#include "core/gcode/decimal.hpp"
#include "core/gcode/rounded_arc.hpp"

namespace reticle::gcode {
namespace {

void append_axes(std::string& line, std::string_view letters, Axes axes, Vec3 values) {
    for (std::size_t axis = 0; axis < 3; ++axis) {
        if (axes[axis]) append_word(line, letters[axis], values[axis]);
    }
}

Axes axes_in(Plane plane) {
    Axes axes = all_axes;
    axes[axes_of(plane).normal] = false;
    return axes;
}

void set_axes(Axes& axes, Axes which, bool value) {
    for (std::size_t axis = 0; axis < 3; ++axis) {
        if (which[axis]) axes[axis] = value;
    }
}

}  // namespace

Writer::Writer(std::shared_ptr<const Program> program, Dialect dialect, std::size_t first,
               std::size_t last)
    : program_(std::move(program)),
      dialect_(dialect),
      step_(std::min(first, program_->steps.size())),
      last_(std::min(last, program_->steps.size())) {
    open();
}

std::optional<WrittenLine> Writer::next() {
    for (; lines_.empty() && step_ < last_; ++step_) {
        const Action& action = program_->steps[step_].action;
        std::visit([this](const auto& each) { write(each); }, action);
        set_axes(told_.sure, axes_lost_by(action), false);
    }
    if (lines_.empty()) return std::nullopt;
    WrittenLine line = std::move(lines_.front());
    lines_.pop_front();
    return line;
}

void Writer::open() {
    add("G21 G90 G17 G94");
    // Left to itself, LinuxCNC rounds corners by as much as speed asks for.
    if (dialect_ == Dialect::linuxcnc) add("G40 G91.1 G64 P0.005");

    std::optional<WorkSystem> system;
    for (const Step& step : std::span(program_->steps).first(step_)) {
        if (const auto* move = std::get_if<Move>(&step.action)) position_ = move->to;
        if (const auto* selected = std::get_if<WorkSystem>(&step.action)) system = *selected;
    }
    told_.position = rounded(position_);
    if (system) write(*system);
}

void Writer::write(const Move& move) {
    if (stopped_by_m6_ && move.motion != Motion::rapid) write(Spindle(*stopped_by_m6_));
    if (move.is_arc()) {
        write_arc(move);
    } else {
        Move straight = move;
        straight.to = rounded(move.to);
        write_rounded(straight);
    }
    position_ = move.to;
}

void Writer::write_arc(const Move& arc) {
    const Vec3 from = start_of(arc, position_);
    // Offsets count from where the tool is, so make sure of that. Mostly this writes nothing.
    Move to_start = arc;
    to_start.motion = Motion::line;
    to_start.to = rounded(from);
    write_rounded(to_start);

    pieces_.clear();
    round_arc(from, arc, pieces_);
    for (const Move& piece : pieces_) write_rounded(piece);
}

void Writer::write_rounded(const Move& move) {
    const Axes axes = axes_to_write(move);
    if (!axes.any()) return;
    if (move.is_arc() && std::exchange(told_.plane, Plane{move.plane}) != move.plane) {
        add(fmt::format("G{}", 17 + static_cast<int>(move.plane)));
    }
    std::string line;
    if (std::exchange(told_.motion, move.motion) != move.motion || move.is_arc()) {
        append_word(line, 'G', static_cast<int>(move.motion));
    }
    append_axes(line, "XYZ", axes, move.to);
    if (move.is_arc()) append_axes(line, "IJK", axes_in(move.plane), move.centre - told_.position);
    if (move.motion != Motion::rapid) append_feed(line, move.feed);
    add(std::move(line));

    told_.position = with_axes(told_.position, axes, move.to);
    set_axes(told_.sure, axes, true);
}

Axes Writer::axes_to_write(const Move& move) const {
    // LinuxCNC's M6 may leave the head high up, and a program counts on crossing there.
    const Axes restated = dialect_ == Dialect::linuxcnc ? move.named : all_axes;
    Axes axes = move.is_arc() ? axes_in(move.plane) : Axes{};
    for (std::size_t axis = 0; axis < 3; ++axis) {
        const bool changes = move.to[axis] != told_.position[axis];
        const bool in_doubt = !told_.sure[axis] && restated[axis];
        if (move.known[axis] && (changes || in_doubt)) axes[axis] = true;
    }
    return axes;
}

void Writer::write(const MachineMove& move) {
    told_.motion = move.feed > 0 ? Motion::line : Motion::rapid;
    std::string line = move.feed > 0 ? "G53 G1" : "G53 G0";
    append_axes(line, "XYZ", move.axes, move.to);
    if (move.feed > 0) append_feed(line, move.feed);
    add(std::move(line));
}

void Writer::write(const StoredMove& move) {
    std::string line = move.target == StoredMove::Target::g28 ? "G28" : "G30";
    if (move.relative) line += " G91";
    append_axes(line, "XYZ", move.axes, move.via);
    add(std::move(line));
    if (move.relative) add("G90");
    told_.motion.reset();
}

void Writer::write(const Dwell& dwell) {
    std::string line = "G4";
    append_word(line, 'P', dwell.seconds);
    add(std::move(line));
}

void Writer::write(const Spindle& spindle) {
    stopped_by_m6_.reset();
    const std::optional<Spindle> before = std::exchange(told_.spindle, spindle);
    const bool switches = !before || before->turn != spindle.turn;
    std::string line;
    if (switches)
        line = !spindle.on() ? "M5" : spindle.turn == Spindle::Turn::clockwise ? "M3" : "M4";
    if (spindle.on() && spindle.rpm >= 0 && (switches || before->rpm != spindle.rpm)) {
        append_word(line, 'S', spindle.rpm);
    }
    if (!line.empty()) add(std::move(line));
}

void Writer::write(const Coolant& coolant) {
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
    add(dialect_ == Dialect::grbl ? "M0" : fmt::format("T{} M6", change.tool));
    if (dialect_ == Dialect::linuxcnc && told_.spindle && told_.spindle->on()) {
        stopped_by_m6_ = told_.spindle;
    }
    told_ = {.position = told_.position, .plane = told_.plane, .coolant = told_.coolant};
}

void Writer::write(const ToolLength& length) {
    if (dialect_ == Dialect::grbl) return;
    std::string line = length.applied ? "G43" : "G49";
    if (length.entry) append_word(line, 'H', *length.entry);
    add(std::move(line));
    told_.sure.z = false;
}

void Writer::write(const Pause& pause) {
    // GRBL has no switch for M1 and runs past it. Stopping is the safe reading.
    add(pause.optional && dialect_ == Dialect::linuxcnc ? "M1" : "M0");
}

void Writer::write(const WorkSystem& system) {
    add(fmt::format("G{}", 54 + system.index));
}

void Writer::append_feed(std::string& line, float feed) {
    // A float holds seven digits; more would be noise.
    const double rate = feed < 10'000 ? std::round(feed * 1000.0) / 1000 : std::round(feed);
    if (std::exchange(told_.feed, rate) != rate) append_word(line, 'F', rate);
}

void Writer::add(std::string text) {
    lines_.push_back({std::move(text), step_});
}

}  // namespace reticle::gcode
