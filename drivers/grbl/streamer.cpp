#include "drivers/grbl/streamer.hpp"

#include <utility>

namespace reticle::grbl {
namespace {

constexpr Seconds fence_period = 1;
/// Moves that have left the planner may still wait in the stepper's own buffer.
constexpr std::size_t stepper_segments = 6;
/// A move of less than one motor step is answered, but takes no place in the planner.
constexpr double surely_a_step = 0.1;
/// Some firmwares wait for the spindle to reach its speed.
constexpr Seconds spin_up = 20;

}  // namespace

Streamer::Streamer(std::shared_ptr<const gcode::Program> program, std::size_t first,
                   std::size_t last, std::size_t planner_blocks, Seconds now)
    : program_(std::move(program)),
      writer_(program_, gcode::Dialect::grbl, first, last),
      last_(last),
      most_unfinished_(planner_blocks + stepper_segments),
      finished_(first),
      fenced_(now) {
    read_ahead();
}

void Streamer::read_ahead() {
    next_.reset();
    if (auto written = writer_.next()) {
        next_ = Line{std::move(written->text), Line::Kind::stream, written->step};
        if (next_->step < last_) weigh(*next_);
    } else if (!std::exchange(closing_, true)) {
        // `ok` for a move means planned. For a dwell it means that all before it has run.
        next_ = Line{"G4 P0.01", Line::Kind::stream, last_};
    }
}

void Streamer::weigh(Line& line) {
    const gcode::Action& action = program_->steps[line.step].action;
    if (const auto* move = std::get_if<gcode::Move>(&action)) {
        line.takes_block = at_ && length(move->to - *at_) > surely_a_step;
        if (move->sets_power()) line.patience = spin_up;
        at_ = move->known.all() ? std::optional(move->to) : std::nullopt;
    } else if (const auto* dwell = std::get_if<gcode::Dwell>(&action)) {
        line.patience = dwell->seconds;
    } else if (std::holds_alternative<gcode::Spindle>(action) ||
               std::holds_alternative<gcode::OwnCode>(action)) {
        line.patience = spin_up;
    } else {
        at_.reset();
    }
}

std::optional<Line> Streamer::take(const Window& window, Seconds now) {
    if (!fence_out_ && !unanswered_.empty() && now - fenced_ >= fence_period) {
        Line fence{"$G", Line::Kind::fence, unanswered_.back()};
        if (!window.fits(fence)) return std::nullopt;
        fence_out_ = true;
        fenced_ = now;
        return fence;
    }
    if (!next_ || !window.fits(*next_)) return std::nullopt;
    Line line = std::move(*next_);
    unanswered_.push_back(line.step);
    read_ahead();
    return line;
}

void Streamer::acknowledge(const Line& line) {
    if (line.kind == Line::Kind::fence) {
        fence_out_ = false;
        return;
    }
    unanswered_.pop_front();
    if (line.takes_block) planned_.push_back(line.step);
    if (planned_.size() > most_unfinished_) {
        finished_ = planned_.front() + 1;
        planned_.pop_front();
    }
}

void Streamer::count(Streaming& stream) const {
    stream.sent = next_ ? next_->step : last_;
    stream.acknowledged = unanswered_.empty() ? stream.sent : unanswered_.front();
    stream.finished = complete() ? last_ : finished_;
}

}  // namespace reticle::grbl
