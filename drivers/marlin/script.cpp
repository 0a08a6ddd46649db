#include "drivers/marlin/script.hpp"

#include <span>
#include <utility>

#include "core/gcode/arc.hpp"
#include "core/gcode/decimal.hpp"

namespace reticle::marlin {
namespace {

constexpr double chord_tolerance = 0.005;

}  // namespace

Script::Script(std::shared_ptr<const gcode::Program> program, std::size_t first, std::size_t last,
               Zeros& zeros)
    : program_(std::move(program)), step_(first), last_(last), zeros_(zeros) {
    for (const gcode::Step& step : std::span(program_->steps).first(first)) {
        if (const auto* move = std::get_if<gcode::Move>(&step.action)) previous_ = move->to;
        if (const auto* system = std::get_if<gcode::WorkSystem>(&step.action)) follow(*system);
    }
}

Orders Script::take(Vec3 at) {
    at_ = at;
    std::visit([this](const auto& each) { follow(each); }, program_->steps[step_++].action);
    return std::exchange(orders_, {});
}

void Script::go(Axes axes, Vec3 to, double feed) {
    at_ = with_axes(at_, axes, to);
    orders_.emplace_back(Go{at_, feed});
}

void Script::follow(const gcode::Move& move) {
    if (move.sets_power() && spindle_ && spindle_->on()) {
        follow(gcode::Spindle{spindle_->turn, move.power});
    }
    const double feed = move.motion == gcode::Motion::rapid ? infinity : move.feed;
    std::vector<Vec3> points{move.to};
    if (move.is_arc()) {
        gcode::trace_move(gcode::start_of(move, previous_), move, chord_tolerance, points);
    }
    for (const Vec3 point : points) go(move.known, point + zeros_.origin(), feed);
    previous_ = move.to;
}

void Script::follow(const gcode::MachineMove& move) {
    go(move.axes, move.to + zeros_.corner, move.feed > 0 ? move.feed : infinity);
}

/// Marlin's own G28 would home, and its G30 probe. Both go to machine zero, as on a new GRBL.
void Script::follow(const gcode::StoredMove& move) {
    go(move.axes, move.via + (move.relative ? at_ : zeros_.origin()));
    go(move.axes.any() ? move.axes : all_axes, zeros_.corner);
}

void Script::follow(const gcode::Spindle& spindle) {
    if (std::exchange(spindle_, spindle) == spindle) return;  // each M3 brings the machine to rest
    if (!spindle.on()) return say("M5");
    std::string line = spindle.turn == gcode::Spindle::Turn::clockwise ? "M3" : "M4";
    if (spindle.rpm >= 0) gcode::append_word(line, 'S', spindle.rpm);
    say(std::move(line));
}

void Script::follow(const gcode::Coolant& coolant) {
    const gcode::Coolant before = std::exchange(coolant_, coolant).value_or(gcode::Coolant{});
    // Only M9 switches off, and it switches off both.
    if (!coolant.on() || (before.flood && !coolant.flood) || (before.mist && !coolant.mist))
        say("M9");
    if (coolant.mist) say("M7");
    if (coolant.flood) say("M8");
}

void Script::follow(const gcode::OwnCode& own) {
    std::string line;
    gcode::append_word(line, 'M', own.number);
    if (own.p) gcode::append_word(line, 'P', *own.p);
    if (own.q) gcode::append_word(line, 'Q', *own.q);
    say(std::move(line));
}

void Script::follow(const gcode::Pause& /*pause*/) {
    orders_.emplace_back(Hold{tr("The program has paused the job.")});
}

}  // namespace reticle::marlin
