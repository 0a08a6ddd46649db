// Keeping the link going: connecting, polling, sending, time-outs, and the state that results.
#include "drivers/grbl/grbl_controller.hpp"

#include <utility>

#include <fmt/core.h>

#include "core/base/log.hpp"

namespace reticle::grbl {
namespace {

constexpr Seconds tick_period = 0.01;
constexpr Seconds retry_period = 2;
constexpr Seconds open_timeout = 5;
constexpr Seconds boot_time = 2.5;
constexpr Seconds greeting_time = 0.2;
constexpr Seconds busy_poll_period = 0.1;
constexpr Seconds idle_poll_period = 0.2;
constexpr Seconds poll_again_after = 0.5;
constexpr Seconds silence_timeout = 3;
constexpr Seconds longest_homing = 600;

/// Twice what the slowest axis needs from full speed, and time for the report.
Seconds braking_timeout(const gcode::MotionLimits& limits) {
    Seconds longest = 0;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        longest = std::fmax(longest, limits.max_rate[axis] / 60 / limits.acceleration[axis]);
    }
    return 1.5 + 2 * std::min(longest, 5.0);
}

}  // namespace

GrblController::GrblController(Loop& loop, Link& link) : loop_(loop), link_(link) {
    status_.state = State::connecting;
    loop_.every(tick_period, [this] { tick(); });
}

void GrblController::enter(Phase phase) {
    phase_ = phase;
    phase_began_ = loop_.now();
}

void GrblController::tick() {
    keep_time();
    if (phase_ == Phase::talking) watch();
    if (phase_ == Phase::talking || phase_ == Phase::braking) poll();
    advance();
}

void GrblController::keep_time() {
    const Seconds waited = loop_.now() - phase_began_;
    if (phase_ == Phase::closed && waited >= retry_period) {
        enter(Phase::opening);
        link_.open({[this] { enter(Phase::booting); },
                    [this](std::string_view bytes) { receive(bytes); },
                    [this](const std::string& why) { link_closed(why); }});
    } else if (phase_ == Phase::opening && waited > open_timeout) {
        link_closed("The controller's address does not answer.");
    } else if (phase_ == Phase::booting || phase_ == Phase::greeted) {
        const bool may_boot = phase_ == Phase::booting && link_.may_reboot_on_open();
        if (waited >= (may_boot ? boot_time : greeting_time)) introduce();
    } else if (phase_ == Phase::braking && waited > braking_timeout(status_.limits)) {
        lose_position();
        tell("The machine did not report that it had stopped, so it was reset. Home it.");
        reset();
    } else if (phase_ == Phase::resetting && waited > silence_timeout) {
        link_closed("The controller did not restart.");
    }
}

void GrblController::introduce() {
    enter(Phase::talking);
    heard_ = progressed_ = loop_.now();
    asked_.reset();
    firmware_.forget_origin();

    ask({{"$I"}, {"$$"}, {"$#"}, {"$G"}});
}

/// One question at a time, so that each report can be dated.
void GrblController::poll() {
    const Seconds period = asked_                         ? poll_again_after
                           : status_.state == State::idle ? idle_poll_period
                                                          : busy_poll_period;
    const bool deaf = phase_ == Phase::talking && talk_.window.awaits(Line::Kind::storing);
    if (deaf || loop_.now() - polled_ < period) return;
    polled_ = loop_.now();
    if (!asked_) asked_ = polled_;
    send(Realtime::report);
}

/// An answer may rightly take as long as the machine moves, so only an idle machine is timed.
void GrblController::watch() {
    const Seconds now = loop_.now();
    if (talk_.window.awaits(Line::Kind::homing)) {
        if (now - homing_began_ > longest_homing) {
            tell("Homing did not end. Check the switches and the cable.");
            return stop();
        }
        // GRBL is silent while it homes. Once it reports again, its answer is due.
        if (now - status_.reported > 2 * poll_again_after) progressed_ = now;
        heard_ = now;
    }
    if (talk_.window.empty()) progressed_ = now;

    if (now - heard_ > silence_timeout) {
        const std::string why = met_ ? "The controller has stopped answering."
                                     : "No GRBL 1.1 controller answers on that port.";
        if (!talk_.streamer && !talk_.jogging) return link_closed(why);
        lose_position();
        give_up(why + " Check its cable and power.");
    } else if (!talk_.window.empty() &&
               now - progressed_ > silence_timeout + talk_.window.oldest().patience) {
        give_up("A reply from the controller was lost. Check the cable for noise.");
    }
}

void GrblController::advance() {
    if (phase_ == Phase::talking) feed_lines();
    publish();
}

void GrblController::feed_lines() {
    const bool at_rest = talk_.activity == Activity::idle || talk_.activity == Activity::alarm;
    if (talk_.holding) return;
    if (!talk_.commands.empty()) {
        if (!talk_.window.empty() || !at_rest) return;
        send(talk_.commands.front());
        talk_.commands.pop_front();
    } else if (talk_.streamer) {
        while (auto line = talk_.streamer->take(talk_.window, loop_.now())) send(std::move(*line));
    } else if (talk_.window.empty()) {
        if (auto line = talk_.jog.take(status_.position, round_trip_)) send(std::move(*line));
    }
}

void GrblController::send(Line line) {
    link_.write(line.text + '\n');
    talk_.window.add(std::move(line));
    talk_.report_is_current = false;
}

void GrblController::send(Realtime byte) {
    const auto character = static_cast<char>(byte);
    link_.write({&character, 1});
}

void GrblController::ask(std::initializer_list<Line> lines) {
    talk_.commands.insert(talk_.commands.end(), lines);
    advance();
}

/// A reset goes back to G54, which would move the operator's zero.
void GrblController::remember_work_system() {
    if (talk_.introduced && !work_system_to_restore_)
        work_system_to_restore_ = firmware_.offsets().active;
}

/// Not before the machine is idle: in alarm it would refuse.
void GrblController::restore_work_system() {
    const int system = std::exchange(work_system_to_restore_, {}).value();
    if (system == firmware_.offsets().active) return;
    firmware_.forget_origin();
    talk_.commands = {{fmt::format("G{}", 54 + system)}, {"$G"}};
}

void GrblController::publish() {
    const bool free = phase_ == Phase::talking && talk_.activity == Activity::idle &&
                      talk_.window.empty() && talk_.commands.empty();
    if (free && work_system_to_restore_) restore_work_system();

    const bool settled = phase_ == Phase::talking && talk_.window.empty() &&
                         talk_.commands.empty() && talk_.report_is_current;
    if (settled && talk_.activity == Activity::idle && !talk_.holding) {
        if (talk_.jog.empty()) {
            talk_.jog = {};
            talk_.jogging = talk_.cancelling_jog = false;
        }
        if (talk_.streamer && talk_.streamer->complete()) end_stream(Streaming::Phase::done);
    }
    if (settled && !talk_.streamer) {
        talk_.introduced = true;
        status_.offsets = firmware_.offsets();
    }
    if (talk_.streamer) talk_.streamer->count(status_.stream);

    status_.state = state();
    if (status_.state == State::idle && !settled) status_.state = State::busy;
    if (status_.state == State::idle) trouble_.clear();
    status_.reason = reason();
}

State GrblController::state() const {
    if (phase_ == Phase::braking || phase_ == Phase::resetting) return State::stopping;
    if (phase_ == Phase::closed || (!met_ && !trouble_.empty())) return State::offline;
    if (!talk_.activity) return State::connecting;
    if (talk_.window.awaits(Line::Kind::homing)) return State::homing;

    switch (*talk_.activity) {
        case Activity::held:
        case Activity::door_open: return State::paused;
        case Activity::braking: return State::pausing;
        case Activity::home: return State::homing;
        case Activity::other: return State::alarm;
        default: break;
    }
    if (talk_.activity == Activity::alarm) {
        const bool waiting = !talk_.window.empty() || !talk_.report_is_current;
        return !talk_.introduced ? State::connecting : waiting ? State::busy : State::alarm;
    }
    if (talk_.holding) return State::pausing;
    if (talk_.jogging || talk_.activity == Activity::jog) return State::jogging;
    if (talk_.streamer || talk_.activity == Activity::run) return State::running;
    return talk_.introduced ? State::idle : State::connecting;
}

std::string GrblController::reason() const {
    if (status_.state == State::offline) return trouble_;
    if (talk_.activity == Activity::door_open)
        return "The safety door is open. Close it to resume.";
    if (talk_.activity == Activity::other) return "The controller is asleep or busy. Press Stop.";
    if (status_.state == State::alarm) {
        if (!trouble_.empty()) return trouble_;
        return status_.can_home ? "The machine is locked until it is homed."
                                : "The machine is locked. Unlock it.";
    }
    if (status_.state == State::paused && !talk_.holding && talk_.streamer) {
        return "The program, or a button on the machine, has paused the job.";
    }
    return "";
}

void GrblController::tell(const std::string& notice) {
    log_warning(notice);
    status_.notice = notice;
    ++status_.notices;
}

void GrblController::brake() {
    send(Realtime::hold);
    if (talk_.jogging) send(Realtime::cancel_jog);
    steered_ = loop_.now();
    if (phase_ == Phase::talking) enter(Phase::braking);
}

void GrblController::reset() {
    send(Realtime::reset);
    remember_work_system();
    talk_ = {};
    enter(Phase::resetting);
}

/// After an error GRBL runs on through its buffer, and after a lost reply nobody knows which lines
/// it has. Sending again could cut twice and carrying on could skip a move, so the job ends here.
void GrblController::give_up(const std::string& why, std::optional<std::size_t> step) {
    brake();
    end_stream(Streaming::Phase::failed, why, step);
    tell(why);
}

void GrblController::end_stream(Streaming::Phase how, const std::string& why,
                                std::optional<std::size_t> step) {
    if (!talk_.streamer) return;
    talk_.streamer->count(status_.stream);
    talk_.streamer.reset();
    status_.stream.phase = how;
    status_.stream.failure = why;
    status_.stream.failed_step = step;
}

void GrblController::lose_position() {
    status_.homed = status_.trusted = false;
    zeroed_since_loss_ = {};
    status_.travel.reset();
    ++status_.epoch;
}

void GrblController::link_closed(const std::string& why) {
    link_.close();
    if (why != trouble_) log_warning(why);
    if (std::exchange(met_, false)) lose_position();
    trouble_ = why + " Check the cable, the power and the port.";
    if (talk_.streamer) tell(why + " The machine may still be moving, and the spindle turning.");
    end_stream(Streaming::Phase::failed, status_.notice);
    remember_work_system();
    talk_ = {};
    firmware_ = {};
    partial_line_.clear();
    enter(Phase::closed);
    publish();
}

}  // namespace reticle::grbl
