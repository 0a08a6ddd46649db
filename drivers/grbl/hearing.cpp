// What the driver makes of each reply.
#include <utility>

#include "drivers/grbl/explain.hpp"
#include "drivers/grbl/grbl_controller.hpp"

namespace reticle::grbl {
namespace {

constexpr std::size_t longest_reply = 1024;
/// A report asked for just after a hold or resume may still tell of the time before.
constexpr Seconds steering_delay = 0.02;

}  // namespace

void GrblController::receive(std::string_view bytes) {
    for (const char byte : bytes) {
        if (byte == '\n' || partial_line_.size() >= longest_reply) {
            const Reply reply = parse_reply(std::exchange(partial_line_, {}));
            std::visit([this](const auto& each) { hear(each); }, reply);
        } else if (byte != '\r') {
            partial_line_ += byte;
        }
    }
    advance();
}

void GrblController::hear(const Ack& ack) {
    if (phase_ != Phase::talking) return;
    if (talk_.window.empty()) return hear(Garbled{});
    const Line line = talk_.window.answer();
    heard_ = progressed_ = loop_.now();
    talk_.report_is_current = false;

    const bool obeyed = std::exchange(talk_.fence_obeyed, false);
    if (ack.error != 0 && (line.kind == Line::Kind::stream || obeyed)) {
        give_up(explain_error(ack.error), line.step);
    } else if (line.kind == Line::Kind::stream || line.kind == Line::Kind::fence) {
        talk_.streamer->acknowledge(line);
        // The program may have changed the work system.
        if (talk_.streamer->complete()) talk_.commands.push_back({"$G"});
    } else if (ack.error != 0) {
        talk_.jog = {};
        if (talk_.introduced) tell(explain_error(ack.error));
    } else {
        finish_command(line);
    }
}

void GrblController::finish_command(const Line& line) {
    if (line.kind == Line::Kind::jog) {
        // A cancel does not reach a jog that was still on its way.
        if (talk_.cancelling_jog) send(Realtime::cancel_jog);
    } else if (line.kind == Line::Kind::homing) {
        status_.homed = status_.trusted = true;
        status_.travel = firmware_.travel();
        ++status_.epoch;
    } else if (line.kind == Line::Kind::storing) {
        // The operator has tied the work to the tool again, on those axes.
        for (std::size_t axis = 0; axis < 3; ++axis) zeroed_since_loss_[axis] |= zeroing_[axis];
        status_.trusted = status_.trusted || zeroed_since_loss_.all();
    } else if (line.text == "$$") {
        status_.can_home = firmware_.can_home();
        status_.limits = firmware_.limits();
        status_.abilities.laser = firmware_.laser_mode();
        status_.full_power = firmware_.full_power();
        // A machine that homes, was never seen locked, and stands clear of its switches was homed
        // before Reticle came. Soft limits are enforced whether or not it was.
        const std::optional<Travel> travel = firmware_.travel();
        const bool likely_homed = status_.can_home && !seen_locked_ && status_.trusted && travel &&
                                  travel->clear.grown(0.01).contains(status_.position);
        if (likely_homed || firmware_.soft_limits()) status_.travel = travel;
    }
}

void GrblController::hear(const Alarm& alarm) {
    trouble_ = explain_alarm(alarm.code);
    tell(trouble_);
    if (!alarm_keeps_position(alarm.code)) lose_position();
    end_stream(Streaming::Phase::failed, trouble_);
    // The machine has halted. A reset empties its buffer, and after a limit nothing else is heard.
    if (phase_ == Phase::talking || phase_ == Phase::braking) reset();
}

void GrblController::hear(const Banner& banner) {
    const bool lines_in_flight = talk_.streamer || talk_.jogging;
    if (met_ && (phase_ == Phase::talking || phase_ == Phase::braking)) {
        const std::string why =
            "The controller restarted, and the position is lost. Check its power, then home it.";
        lose_position();
        end_stream(Streaming::Phase::failed, why);
        tell(why);
    }
    // Those that were still in the cable would run on the restarted controller.
    if (lines_in_flight && phase_ == Phase::talking) return reset();
    status_.firmware = banner.text;
    remember_work_system();
    talk_ = {};
    enter(Phase::greeted);
}

void GrblController::hear(const Report& report) {
    if (phase_ != Phase::talking && phase_ != Phase::braking) return;
    if (!std::exchange(met_, true)) trouble_.clear();
    heard_ = loop_.now();
    const Seconds asked = std::exchange(asked_, std::nullopt).value_or(heard_);
    round_trip_ += (std::min(heard_ - asked, 0.3) - round_trip_) / 3;

    const double unit = firmware_.report_unit();
    if (report.work_origin) firmware_.learn_origin(*report.work_origin);
    const Vec3 origin = firmware_.offsets().origin;
    status_.position = report.position * unit + (report.is_work_position ? origin : Vec3{});
    if (talk_.streamer) status_.offsets.origin = origin;
    status_.reported = heard_ - round_trip_ / 2;
    status_.feed = report.feed * unit;
    status_.rpm = report.rpm;
    status_.abilities.rotary = report.has_fourth_axis;

    if (asked < steered_ + steering_delay) return;
    talk_.activity = report.activity;
    talk_.report_is_current = true;
    follow_activity(report.activity);
}

void GrblController::follow_activity(Activity activity) {
    if (activity == Activity::alarm) seen_locked_ = true;
    if (activity != Activity::idle && activity != Activity::alarm) progressed_ = loop_.now();
    if (activity == Activity::jog && talk_.cancelling_jog) send(Realtime::cancel_jog);

    const bool may_move =
        activity == Activity::idle || activity == Activity::run || activity == Activity::jog;
    // A hold that meets a jog only cancels it.
    if (may_move && (talk_.holding || phase_ == Phase::braking)) send(Realtime::hold);

    if (phase_ == Phase::braking) {
        // Idle also shows just before a move starts, so once is not proof of rest.
        talk_.idle_reports = activity == Activity::idle ? talk_.idle_reports + 1 : 0;
        const bool moving = may_move || activity == Activity::braking || activity == Activity::home;
        if (!moving || talk_.idle_reports >= 3) reset();
    } else if (activity == Activity::alarm && talk_.streamer) {
        lose_position();  // the line that said which alarm was lost
        give_up("The controller raised an alarm. Home the machine.");
    }
}

void GrblController::hear(const Feedback& feedback) {
    firmware_.learn(feedback);
    if (feedback.name != "GC" || !talk_.streamer || talk_.streamer->complete()) return;
    talk_.fence_obeyed = talk_.window.awaits(Line::Kind::fence);
    if (!talk_.fence_obeyed && firmware_.is_plain_grbl())
        give_up("A reply from the controller was lost. Check the cable for noise.");
}

void GrblController::hear(const Garbled& /*garbled*/) {
    if (phase_ == Phase::talking && (talk_.streamer || talk_.jogging)) {
        give_up("A reply from the controller was garbled. Check the cable for noise.");
    }
}

}  // namespace reticle::grbl
