// What the supervisor does once it has held a job: measure, then correct or ask.
#include "core/base/log.hpp"
#include "core/machine/travel_left.hpp"
#include "core/procedures/travel.hpp"
#include "core/procedures/watching/supervisor.hpp"

namespace reticle {
namespace {

constexpr Seconds stopping_patience = 10;
constexpr Seconds measuring_patience = 3;
/// At rest an error is known better, so a little less is enough to confirm it.
constexpr double confirming_share = 0.75;
constexpr int most_needless_holds = 3;

/// So that an axis which has not slipped is left alone.
Vec3 without_noise(Vec3 error, double threshold) {
    const double noise = std::min(threshold / 3, 0.02);
    return with_axes(
        error, {std::abs(error.x) < noise, std::abs(error.y) < noise, std::abs(error.z) < noise},
        {});
}

/// The hold may have come just as the program paused, or a door opened. Then a hand may be near.
bool waits_for_operator(const MachineSnapshot& now) {
    return now.job.at_program_pause || !now.controller.reason.empty();
}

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
        // If the job goes on, so does the error, and it is held again.
        log_info("The operator took a held job over from the watch.");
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

    if (!consider(*seen, evidence.line, held)) return;
    ++corrections_;
    correct(hands, setup_.on_slip == OnSlip::redo);
}

bool Supervisor::consider(const RestingError& seen, std::uint32_t line, Seconds held) {
    const MachineSnapshot now = machine_.snapshot();
    const RestingError slip{without_noise(seen.error, observer_.threshold), seen.axes};
    if (waiting_slip() != nullptr) slips_.pop_back();
    slips_.push_back({line, slip.error, held});
    record_.note(machine_.loop().now(), "slip", line, slip.error);

    const std::string impossible = why_not_correctable(now, slip);
    const std::string why = impossible.empty() ? why_not_unasked(now, slip.error) : impossible;
    ask(tr("The machine is off its path by {} mm.", spelt(slip)) + " " + why, impossible.empty());
    return why.empty();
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
    if (++needless_holds_ < most_needless_holds) {
        if (!waits_for_operator(hands.snapshot())) machine_.await(machine_.go_on(hands.permit()));
        return;
    }
    ask(tr("The machine has seemed off its path {} times while moving, and was true at rest. It "
           "may be bending under the cut, or the watch may need calibrating again.",
           needless_holds_),
        false);
}

std::string Supervisor::why_not_correctable(const MachineSnapshot& now,
                                            const RestingError& seen) const {
    ControllerStatus controller = now.controller;
    if (controller.travel) controller.travel = travel_left(*controller.travel, seen.error);
    if (observer_.anchor().may_be_made_up(seen.error)) {
        return tr(
            "That may have happened before the zero was set or the piece was found, which "
            "would have made up for it. If in doubt, stop and home the machine.");
    }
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

std::string Supervisor::why_not_unasked(const MachineSnapshot& now, Vec3 error) const {
    if (!observer_.anchor().is_new(error))
        return tr("It may have been so before this cut began, or the target may have been moved.");
    if (setup_.on_slip == OnSlip::stop || waits_for_operator(now))
        return tr("It has lost steps. Look for the cause.");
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
    leave_cut(hands, entry);
    machine_.await(machine_.correct(hands.permit(), error));
    observer_.forget_reports();
    try {
        come_back(hands, entry);
    } catch (const Refusal&) {
        settle(Outcome::corrected);  // the operator's own way back is to where it was held
        throw;
    }
    settle(redo ? Outcome::redone : Outcome::corrected);
}

void Supervisor::answer(Press press, watch::Answer answer) {
    keep_question(machine_.snapshot());
    if (!question_) return;
    if (answer == watch::Answer::go_on) {
        machine_.await(machine_.resume(press));
        const watch::Slip* slip = waiting_slip();
        observer_.start_afresh(slip != nullptr ? slip->error : Vec3{});
        goes_on_blind_ = true;
        return settle(Outcome::accepted);
    }
    if (!question_->can_correct) throw Refusal(question_->text);
    Hands hands(machine_, press, During::paused_job);
    try {
        check_again(hands);
        correct(hands, answer == watch::Answer::redo);
    } catch (...) {
        doing_.reset();
        throw;
    }
    doing_.reset();
}

/// The operator may have been at the machine since the question was put.
void Supervisor::check_again(Hands& hands) {
    doing_ = State::measuring;
    const watch::Slip slip = *waiting_slip();
    const std::optional<RestingError> seen = measure(hands);
    if (!seen) throw Refusal(observer_.why_unmeasured());
    if (length(seen->error - slip.error) < observer_.threshold) return;
    consider(*seen, slip.line, slip.held);
    throw Refusal(tr("The error has changed. Look again, then answer."));
}

}  // namespace reticle
