// What the driver makes of each reply.
#include <utility>

#include "core/base/text.hpp"
#include "core/base/words.hpp"
#include "drivers/grbl/explain.hpp"
#include "drivers/grbl/grbl_controller.hpp"

namespace reticle::grbl {
namespace {

/// A report asked for just after a hold or resume may still tell of the time before.
constexpr Seconds steering_delay = 0.02;
constexpr Seconds longest_round_trip = 0.3;

}  // namespace

void GrblController::receive(std::string_view bytes) {
    for (const std::string& text : replies_.take(bytes)) {
        const Reply reply = parse_reply(text);
        show(text, reply);
        std::visit([this](const auto& each) { hear(each); }, reply);
    }
    advance();
}

/// The console gets what answers a typed line, and what the firmware says of its own accord.
/// Errors and alarms are put in plain words elsewhere.
void GrblController::show(const std::string& text, const Reply& reply) {
    const auto* ack = std::get_if<Ack>(&reply);
    if (text.empty() || text == "[MSG:]" || (ack != nullptr && ack->error != 0) ||
        std::holds_alternative<Report>(reply) || std::holds_alternative<Alarm>(reply)) {
        return;
    }
    const bool asked_for = !talk_.window.empty() && !talk_.window.oldest().typed.empty();
    if (asked_for || text.starts_with("[MSG:") || std::holds_alternative<Banner>(reply)) {
        status_.show(ConsoleLine::Kind::heard, printable(text, 200));
    }
}

void GrblController::hear(const Ack& ack) {
    if (phase_ != Phase::talking) return;
    if (talk_.window.empty()) return hear(Garbled{});
    const Line line = talk_.window.answer();
    heard_ = progressed_ = loop_.now();
    talk_.report_is_current = false;

    const bool obeyed = std::exchange(talk_.fence_obeyed, false);
    const bool is_fence = line.kind == Line::Kind::fence;
    if (ack.error != 0 && (line.kind == Line::Kind::stream || (is_fence && obeyed))) {
        give_up(explain_error(ack.error), line.step);
    } else if (is_fence && !obeyed && ack.error == 0) {
        give_up(lost_reply());
    } else if (line.kind == Line::Kind::stream || is_fence) {
        talk_.streamer->acknowledge(line);
        // The program may have changed the work system, the spindle or the coolant.
        if (talk_.streamer->complete()) talk_.commands.push_back({"$G"});
    } else if (ack.error != 0) {
        fail_command(line, ack.error);
    } else {
        finish_command(line);
    }
}

void GrblController::fail_command(const Line& line, int error) {
    // What follows would move in the wrong modes, or with the beam on.
    const bool moves_follow = talk_.streamer || (talk_.probing && line.kind != Line::Kind::probe);
    if (moves_follow) return give_up(explain_error(error));

    talk_.jog = {};
    talk_.typed.clear();
    const bool optional = line.typed.empty() && line.text.starts_with("$/");
    if (talk_.introduced && !talk_.cancelling_jog && !optional) status_.tell(explain_error(error));
    // grblHAL gives every later line the same error, until it gets an empty one.
    if (firmware_.flavour() == Flavour::grblhal && !line.text.empty()) send(Line{});
    if (line.effect == Line::Effect::identified) finish_command(line);  // a build may lack $I
}

void GrblController::finish_command(const Line& line) {
    // A cancel does not reach a jog that was still on its way.
    if (line.kind == Line::Kind::jog && talk_.cancelling_jog) send_jog_cancel();
    if (reports_unasked_ && (line.kind == Line::Kind::jog || line.text == "$G")) {
        round_trip_ = std::min(loop_.now() - line.sent, longest_round_trip);  // reports cannot tell
    }
    if (line.zeroes.any()) status_.note_zero(line.zeroes);

    if (line.effect == Line::Effect::homed) {
        status_.note_homing();
        status_.travel = firmware_.travel();
        proven_homing_sense_ = homing_sense();
    } else if (line.effect == Line::Effect::partly_homed) {
        if (!status_.homed) lose_position();
        ++status_.epoch;
    } else if (line.effect == Line::Effect::settings_read) {
        adopt_settings();
    } else if (line.effect == Line::Effect::identified) {
        read_settings();
        read_offsets();
    } else if (!line.typed.empty()) {
        finish_typed(line);
    }
}

void GrblController::adopt_settings() {
    const Settings& settings = firmware_.settings();
    const std::vector<double> before = std::exchange(geometry_, settings.geometry());
    if (!before.empty() && before != geometry_) lose_position();

    status_.firmware = firmware_.name();
    status_.settings = std::make_shared<const std::vector<FirmwareSetting>>(settings.list());
    status_.features = firmware_.features();
    status_.reach = settings.per_axis(130, 0);
    status_.can_home = firmware_.can_home();
    status_.limits = firmware_.limits();
    status_.abilities.laser = firmware_.laser_mode();
    status_.full_power = firmware_.full_power();
    // A machine that homes, was never seen locked, and stands clear of its switches was homed
    // before Reticle came. Soft limits are enforced whether or not it was.
    const std::optional<Travel> travel = firmware_.travel();
    const bool likely_homed = status_.can_home && may_have_been_homed_ && travel &&
                              travel->clear.grown(0.01).contains(status_.position);
    const bool tied = status_.homed || likely_homed || firmware_.soft_limits();
    status_.travel = tied ? travel : std::nullopt;
}

void GrblController::hear(const Alarm& alarm) {
    trouble_ = explain_alarm(alarm.code, firmware_.flavour());
    if (alarm_asks_for_homing(alarm.code, firmware_.flavour()) && !talk_.introduced) {
        if (!met_) trouble_.clear();
        return;
    }
    status_.raise_alarm(trouble_);
    if (!alarm_keeps_position(alarm.code)) lose_position();
    end_stream(Streaming::Phase::failed, trouble_);
    // The machine has halted. A reset empties its buffer, and after a limit nothing else is heard.
    if (phase_ == Phase::talking || phase_ == Phase::braking) reset();
}

void GrblController::hear(const Banner& banner) {
    const bool lines_in_flight = talk_.streamer || talk_.jogging || talk_.probing || talk_.typing;
    const bool was_running = met_ && talk_.activity != Activity::starting;
    if (was_running && (phase_ == Phase::talking || phase_ == Phase::braking)) {
        const std::string why = tr(
            "The controller restarted, and the position is lost. Check its power, then home it.");
        lose_position();
        end_stream(Streaming::Phase::failed, why);
        status_.raise_alarm(why);
    }
    remember_offsets(false);
    // Those that were still in the cable would run on the restarted controller.
    if (lines_in_flight && phase_ == Phase::talking) return reset();
    firmware_.learn(banner);
    status_.overrides = {};
    if (phase_ != Phase::resetting) talk_ = {};
    enter(Phase::greeted);
}

void GrblController::hear(const Report& report) {
    if (phase_ != Phase::talking && phase_ != Phase::braking) return;
    if (!std::exchange(met_, true)) trouble_.clear();
    heard_ = loop_.now();
    // Some firmwares report unasked, and such a report may have been on its way for a while.
    if (!asked_ && firmware_.flavour() != Flavour::grbl) reports_unasked_ = true;
    if (asked_ && !reports_unasked_)
        round_trip_ += (std::min(heard_ - *asked_, longest_round_trip) - round_trip_) / 3;
    Seconds asked = std::exchange(asked_, std::nullopt).value_or(heard_);
    if (reports_unasked_) asked = std::min(asked, heard_ - round_trip_);

    adopt_readings(report);
    if (report.overrides && !talk_.overrides.hear(*report.overrides, asked)) {
        status_.tell(tr("The controller did not take that override."));
    }
    if (asked < steered_ + steering_delay) return;
    talk_.activity = report.activity;
    talk_.report_is_current = true;
    follow_activity(report.activity);
}

void GrblController::adopt_readings(const Report& report) {
    const double unit = firmware_.report_unit();
    if (report.work_origin) zeros_.learn_origin(*report.work_origin);
    const Vec3 origin = zeros_.offsets(unit).origin;
    status_.position = report.position * unit + (report.is_work_position ? origin : Vec3{});
    if (talk_.streamer) status_.offsets.origin = origin;
    status_.reported = heard_ - round_trip_ / 2;
    status_.feed = report.feed * unit;
    status_.rpm = report.rpm;
    status_.abilities.rotary = report.has_fourth_axis;
    status_.probe_closed = report.probe_closed;
    status_.overrides = report.overrides.value_or(status_.overrides);
    if (report.outputs) {
        status_.spindle_on = report.outputs->spindle;
        status_.coolant = report.outputs->coolant;
    }
    if (report.free_bytes && talk_.window.empty()) firmware_.learn_free_bytes(*report.free_bytes);
}

void GrblController::follow_activity(Activity activity) {
    if (activity == Activity::alarm) may_have_been_homed_ = false;
    if (activity == Activity::asleep && status_.trusted) lose_position();  // the motors are off
    if (!at_rest()) progressed_ = loop_.now();
    if (activity == Activity::jog && talk_.cancelling_jog) send_jog_cancel();
    // Idle also shows just before a move starts, so once is not proof of rest.
    talk_.idle_reports = activity == Activity::idle ? talk_.idle_reports + 1 : 0;

    const bool may_move =
        activity == Activity::idle || activity == Activity::run || activity == Activity::jog;
    // A hold that meets a jog only cancels it.
    if (may_move && (talk_.holding || phase_ == Phase::braking)) send(Realtime::hold);

    if (phase_ == Phase::braking) {
        const bool moving = may_move || activity == Activity::braking || activity == Activity::home;
        if (!moving || talk_.idle_reports >= 3) reset();
    } else if (activity == Activity::alarm && (talk_.streamer || talk_.probing)) {
        lose_position();  // the line that said which alarm was lost
        give_up(tr("The controller raised an alarm. Home the machine."));
    } else if (talk_.cancelling_jog && talk_.idle_reports == 3 &&
               firmware_.flavour() == Flavour::grblhal) {
        talk_.window = {};  // its cancel throws away, unanswered, a line that it had not yet read
    }
}

void GrblController::hear(const Feedback& feedback) {
    // FluidNC can take long to start, and tells how it is getting on.
    if (phase_ == Phase::booting) enter(Phase::booting);
    if (!met_) heard_ = loop_.now();

    firmware_.learn(feedback);
    // A check leaves the controller's modes as it found them.
    if (talk_.activity != Activity::checking) zeros_.learn(feedback);
    if (feedback.name == "PRB" && talk_.window.awaits(Line::Kind::probe)) {
        const std::string_view value = feedback.value;
        const std::optional<Vec3> at = parse_position(value.substr(0, value.find(':')));
        if (at && value.ends_with(":1")) status_.touch = *at * firmware_.report_unit();
    } else if (feedback.name == "GC" && talk_.streamer && talk_.streamer->fenced()) {
        talk_.fence_obeyed = talk_.window.awaits(Line::Kind::fence);
        // Later firmwares may send it unasked, so they are judged only by the fence's own answer.
        if (!talk_.fence_obeyed && firmware_.flavour() == Flavour::grbl) give_up(lost_reply());
    } else if (feedback.name == "GC" && talk_.activity != Activity::checking) {
        status_.spindle_on = !firmware_.in_mode("M5");
        status_.coolant = {firmware_.in_mode("M8"), firmware_.in_mode("M7")};
    }
}

void GrblController::hear(const Garbled& /*garbled*/) {
    if (phase_ == Phase::talking && (talk_.streamer || talk_.jogging || talk_.probing)) {
        status_.touch.reset();
        give_up(tr("A reply from the controller was garbled. Check the cable for noise."));
    }
}

}  // namespace reticle::grbl
