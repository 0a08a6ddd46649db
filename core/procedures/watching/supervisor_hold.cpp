// What the supervisor does once it has held a job: measure, then correct or ask.
#include "core/procedures/travel.hpp"
#include "core/procedures/watching/supervisor.hpp"

namespace reticle {
namespace {

constexpr Seconds stopping_patience = 10;
constexpr Seconds measuring_patience = 3;
/// At rest an error is known better, so a little less is enough to confirm it.
constexpr double confirming_share = 0.75;
constexpr int most_needless_holds = 3;

std::string spelt(const RestingError& seen) {
    std::string text = fmt::format("X {:+.2f}, Y {:+.2f}", seen.error.x, seen.error.y);
    return seen.axes.z ? text + fmt::format(", Z {:+.2f}", seen.error.z) : text;
}

}  // namespace

void Supervisor::ask(std::string text, bool can_correct) {
    question_ = {std::move(text), can_correct};
}

void Supervisor::hold_for_blindness() {
    const std::optional<Permit> permit = machine_.hold_job(job_);
    if (!permit) return;
    machine_.give_back(*permit);
    record_.note(machine_.loop().now(), "held unwatched", machine_.snapshot().job.finished_line);
    ask(tr("The job is held, because it is not being watched. {}", observer_.why_blind()), false);
}

void Supervisor::hold_for(const watch::Suspicion::Evidence& evidence) {
    const std::optional<Permit> permit = machine_.hold_job(job_);
    if (!permit) return;
    record_.note(machine_.loop().now(), "held", evidence.line, evidence.error);
    doing_ = State::measuring;
    try {
        Hands hands(machine_, *permit);
        deal_with(hands, evidence);
    } catch (const Stopped&) {
        // The operator has taken over. If the job goes on, so does the error, and it is held again.
    } catch (const Refusal& refusal) {
        tell(refusal.told());
    }
    doing_.reset();
}

void Supervisor::deal_with(Hands& hands, const watch::Suspicion::Evidence& evidence) {
    const Seconds held = machine_.loop().now();
    const std::optional<RestingError> seen = measure(hands);
    const double enough = confirming_share * observer_.threshold;
    if (!seen || (seen->axes != setup_.axes() && length(seen->error) < enough)) {
        observer_.start_afresh();
        return ask(tr("The machine seemed to be {:.2f} mm off its path, but that could not be "
                      "measured at rest. {}",
                      length(evidence.error), observer_.why_unmeasured()),
                   false);
    }
    if (length(seen->error) < enough) return go_on_after_false_alarm(hands);

    if (waiting_slip() != nullptr) slips_.pop_back();
    slips_.push_back({evidence.line, seen->error, held});
    record_.note(machine_.loop().now(), "slip", evidence.line, seen->error);
    const std::string fact = tr("The machine is off its path by {} mm.", spelt(*seen));
    if (const std::string why = why_not_correctable(hands.snapshot(), *seen); !why.empty())
        return ask(fact + " " + why, false);

    // Asked first, so that the question stands if the correction is cut short.
    const std::string why = why_not_unasked(seen->error);
    ask(fact + " " + why, true);
    if (!why.empty()) return;
    ++corrections_;
    correct(hands, setup_.on_slip == OnSlip::redo);
}

/// With every camera if it can be, and else with the one above.
std::optional<RestingError> Supervisor::measure(Hands& hands) {
    const auto wait_for = [&](Seconds patience, const auto& done) {
        const Seconds give_up = machine_.loop().now() + patience;
        while (!done() && machine_.loop().now() < give_up) {
            hands.wait(0);
            look();
        }
    };
    wait_for(stopping_patience, [&] {
        const MachineSnapshot now = hands.snapshot();
        if (now.job.phase != JobProgress::Phase::cutting) throw Stopped();  // its last move ran out
        return now.controller.state == reticle::State::paused;
    });
    wait_for(measuring_patience, [&] {
        const std::optional<RestingError> seen = observer_.error_at_rest();
        return seen && seen->axes == setup_.axes();
    });
    return observer_.error_at_rest();
}

/// Whatever misled it, a lag that has changed or a machine that bends, would do so again.
void Supervisor::go_on_after_false_alarm(Hands& hands) {
    record_.note(machine_.loop().now(), "no slip", hands.snapshot().job.finished_line);
    observer_.start_afresh();
    observer_.threshold *= 1.25;
    observer_.extra_doubt = 2 * observer_.extra_doubt + 0.005;
    if (++needless_holds_ < most_needless_holds)
        return machine_.await(machine_.go_on(hands.permit()));
    ask(tr("The machine has seemed off its path {} times while moving, and was true at rest. It "
           "may be bending under the cut, or the watch may need calibrating again.",
           needless_holds_),
        false);
}

std::string Supervisor::why_not_correctable(const MachineSnapshot& now,
                                            const RestingError& seen) const {
    const ControllerStatus& controller = now.controller;
    if (!controller.features.corrections) {
        return tr(
            "This controller cannot be corrected in mid-job. Stop, home it, and carry on "
            "from before this line.");
    }
    const WatchCalibration& above = *setup_.cameras[xy_camera].calibration;
    if (!seen.axes.z && above.follows.z &&
        watch::could_be_z(above.map, controller.position, seen.error, observer_.threshold / 2)) {
        return tr(
            "From above, that may be lost steps in Z instead. Stop, home the machine, and "
            "carry on from before this line.");
    }
    try {
        const JobPlan rest = plan_from(*now.job.plan, now.job.reached, now.setup, controller);
        return rest.refusal ? rest.refusal->told() : "";
    } catch (const Refusal& refusal) {
        return refusal.told();
    }
}

std::string Supervisor::why_not_unasked(Vec3 error) const {
    if (observer_.error_is_old())
        return tr("It may have been so before the job began, or the target may have been moved.");
    if (setup_.on_slip == OnSlip::stop) return tr("It has lost steps. Look for the cause.");
    if (length(error) > setup_.largest_correction)
        return tr("That is more than the {:g} mm that is corrected unasked.",
                  setup_.largest_correction);
    if (corrections_ >= setup_.most_corrections)
        return tr(
            "This job has had all the corrections that are made unasked. Look for the cause.");
    return "";
}

/// The way back in is that of any paused job: up, spindle to speed, across, and down onto the path.
void Supervisor::correct(Hands& hands, bool redo) {
    doing_ = State::correcting;
    const MachineSnapshot now = look();
    const Vec3 error = waiting_slip()->error;
    const gcode::Entry entry = redo ? observer_.last_good(now, error) : now.job.reached;
    if (now.job.phase == JobProgress::Phase::cutting) leave_cut(hands, entry);
    machine_.await(machine_.correct(hands.permit(), error));
    observer_.forget_reports();
    settle(redo ? Outcome::redone : Outcome::corrected);
    come_back(hands, entry);
}

void Supervisor::answer(Press press, watch::Answer answer) {
    const MachineSnapshot now = machine_.snapshot();
    keep_question(now);
    if (!question_) return;
    const bool is_away = now.job.on_break();
    if (answer == watch::Answer::go_on) {
        if (!is_away) machine_.await(machine_.resume(press));
        const watch::Slip* slip = waiting_slip();
        observer_.start_afresh(slip != nullptr ? slip->error : Vec3{});
        goes_on_blind_ = true;
        return settle(Outcome::accepted);
    }
    if (!question_->can_correct) throw Refusal(question_->text);
    Hands hands(machine_, press, is_away ? During::break_or_no_job : During::paused_job);
    try {
        correct(hands, answer == watch::Answer::redo);
    } catch (...) {
        doing_.reset();
        throw;
    }
    doing_.reset();
}

}  // namespace reticle
