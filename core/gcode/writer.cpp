#include "core/gcode/writer.hpp"

#include <span>
#include <utility>

#include <fmt/core.h>

#include "core/base/text.hpp"
#include "core/gcode/abilities.hpp"
#include "core/gcode/arc.hpp"
#include "core/gcode/decimal.hpp"
#include "core/gcode/rounded_arc.hpp"
#include "core/gcode/timing.hpp"

namespace reticle::gcode {
namespace {

/// GRBL takes 79 characters, and an S may need 13.
constexpr std::size_t longest_before_power = 66;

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
               std::size_t last, std::optional<bool> laser)
    : program_(std::move(program)),
      dialect_(dialect),
      grammar_(&grammar_of(dialect)),
      guards_beam_(!grammar_->has_laser_mode && (laser ? *laser : is_laser_program(*program_))),
      step_(std::min(first, program_->steps.size())),
      last_(std::min(last, program_->steps.size())) {
    open();
}

std::optional<WrittenLine> Writer::next() {
    for (; lines_.empty() && step_ < last_; ++step_) {
        const Action& action = program_->steps[step_].action;
        if (guards_beam_ && !std::holds_alternative<Move>(action)) put_beam_out();
        std::visit([this](const auto& each) { write(each); }, action);
        set_axes(told_.sure, axes_lost_by(action), false);
    }
    if (lines_.empty()) return std::nullopt;
    WrittenLine line = std::move(lines_.front());
    lines_.pop_front();
    return line;
}

void Writer::open() {
    std::string opening(grammar_->opening);
    if (program_->is_turning && grammar_->has_upright_arcs) {
        opening.replace(opening.find("G17"), 3, "G18");
        told_.plane = Plane::zx;
    }
    for (const std::string_view line : split(opening, '\n')) add(std::string(line));

    std::optional<WorkSystem> system;
    for (const Step& step : std::span(program_->steps).first(step_)) {
        if (const auto* move = std::get_if<Move>(&step.action)) {
            position_ = move->to;
            tap_is_in_ = sync_.is_tap() && !tap_is_in_;
        }
        if (const auto* selected = std::get_if<WorkSystem>(&step.action)) system = *selected;
        if (const auto* sync = std::get_if<SpindleSync>(&step.action)) write(*sync);
    }
    told_.position = rounded(position_);
    if (system) write(*system);
}

void Writer::write(const Move& move) {
    if (stopped_by_m6_ && move.motion != Motion::rapid) write(Spindle(*stopped_by_m6_));
    if (move.sets_power()) take_power(move);
    if (move.is_arc()) {
        write_arc(move);
    } else if (sync_.is_tap()) {
        write_tap(move);
    } else {
        Move straight = move;
        straight.to = rounded(move.to);
        write_rounded(straight);
    }
    // The move came to nothing, but a spindle must still have its speed.
    if (!guards_beam_ && power_ && told_.spindle && told_.power != power_)
        write(Spindle(*told_.spindle));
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
    if (arc.plane != Plane::xy && !grammar_->has_upright_arcs) {
        round_arc_to_segments(from, arc, pieces_);
    } else if (grammar_->arcs_by_radius) {
        round_arc_in_quarters(from, arc, pieces_);
    } else {
        round_arc(from, arc, pieces_);
    }
    for (const Move& piece : pieces_) write_rounded(piece);
}

/// The controller makes the move back out by itself.
void Writer::write_tap(const Move& move) {
    if (std::exchange(tap_is_in_, !tap_is_in_)) return;
    const bool is_rigid = sync_.kind == SpindleSync::Kind::rigid_tap;
    const std::size_t axis = is_rigid ? 2 : axes_of(move.plane).normal;
    const bool is_left_hand =
        told_.spindle && told_.spindle->turn == Spindle::Turn::counterclockwise;
    std::string line = is_rigid ? "G33.1" : is_left_hand ? "G99 G74" : "G99 G84";
    append_word(line, "XYZ"[axis], move.to[axis]);
    append_word(line, is_rigid ? 'K' : 'R', is_rigid ? sync_.pitch : position_[axis]);
    if (!is_rigid) {
        set_plane(move.plane);
        set_feed_mode(94);
        append_word(line, 'P', sync_.dwell);
        append_feed(line, move.feed);
    }
    add(std::move(line));
    add("G80");
    told_.motion.reset();
}

void Writer::write_rounded(const Move& move) {
    const Axes axes = axes_to_write(move);
    const bool turns = move.has_a && told_.a != rounded(move.a);
    if (!axes.any() && !turns) return;
    if (move.is_arc()) set_plane(move.plane);
    if (move.motion != Motion::rapid)
        set_feed_mode(move.inverse_time ? 93 : feeds_per_turn() ? 95 : 94);

    std::string line;
    append_motion(line, move);
    append_axes(line, "XYZ", axes, move.to);
    if (turns) append_word(line, 'A', told_.a.emplace(rounded(move.a)));
    if (move.is_arc()) append_centre(line, move);
    append_rate(line, move);
    if (const std::optional<double> power = power_to_write(move)) {
        std::string alone;
        append_word(line.size() < longest_before_power ? line : alone, 'S', *power);
        if (!alone.empty()) add(std::move(alone));
    }
    add(std::move(line));

    told_.position = with_axes(told_.position, axes, move.to);
    set_axes(told_.sure, axes, true);
}

Axes Writer::axes_to_write(const Move& move) const {
    // LinuxCNC's M6 may leave the head high up, and a program counts on crossing there.
    Axes restated = grammar_->has_tool_table ? move.named : all_axes;
    if (program_->is_turning) restated.y = false;  // a lathe would reject the word
    Axes axes = move.is_arc() ? axes_in(move.plane) : Axes{};
    for (std::size_t axis = 0; axis < 3; ++axis) {
        const bool changes = move.to[axis] != told_.position[axis];
        const bool in_doubt = !told_.sure[axis] && restated[axis];
        if (move.known[axis] && (changes || in_doubt)) axes[axis] = true;
    }
    return axes;
}

void Writer::append_motion(std::string& line, const Move& move) {
    if (sync_.kind == SpindleSync::Kind::thread) {
        line = "G33";
        told_.motion.reset();
        return;
    }
    const bool changes = std::exchange(told_.motion, move.motion) != move.motion;
    if (changes || move.is_arc() || !grammar_->has_modal_motion) {
        append_word(line, 'G', static_cast<int>(move.motion));
    }
}

void Writer::append_centre(std::string& line, const Move& arc) const {
    if (grammar_->arcs_by_radius) {
        append_word(line, 'R', Arc(told_.position, arc).radius());
    } else {
        append_axes(line, "IJK", axes_in(arc.plane), arc.centre - told_.position);
    }
}

void Writer::append_rate(std::string& line, const Move& move) {
    if (sync_.kind == SpindleSync::Kind::thread) return append_word(line, 'K', sync_.pitch);
    if (move.motion == Motion::rapid) {
        if (grammar_->rapids_need_feed) append_feed(line, MotionLimits{}.rapid);
        return;
    }
    if (move.inverse_time) told_.feed.reset();  // each such line needs its own
    append_feed(line, feeds_per_turn() ? sync_.pitch : move.feed);
}

void Writer::write(const MachineMove& move) {
    if (move.feed > 0) set_feed_mode(94);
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
    if (!move.axes.any()) told_.a.reset();
    told_.motion.reset();
}

void Writer::write(const SpindleSync& sync) {
    sync_ = sync;
    tap_is_in_ = false;
}

void Writer::append_feed(std::string& line, double feed) {
    // A float holds seven digits; more would be noise.
    const double rate = feed < 10       ? rounded(feed)
                        : feed < 10'000 ? std::round(feed * 1000) / 1000
                                        : std::round(feed);
    if (std::exchange(told_.feed, rate) != rate) append_word(line, 'F', rate);
}

void Writer::set_plane(Plane plane) {
    if (std::exchange(told_.plane, plane) == plane) return;
    add(fmt::format("G{}", 17 + static_cast<int>(plane)));
}

void Writer::set_feed_mode(int g_code) {
    if (std::exchange(told_.feed_mode, g_code) == g_code) return;
    add(fmt::format("G{}", g_code));
    told_.feed.reset();
}

/// Under G96 no feed per minute could stand in.
bool Writer::feeds_per_turn() const {
    return sync_.kind == SpindleSync::Kind::feed &&
           (grammar_->has_feed_per_turn || told_.keeps_surface_speed);
}

void Writer::add(std::string text) {
    lines_.push_back({std::move(text), step_});
}

}  // namespace reticle::gcode
