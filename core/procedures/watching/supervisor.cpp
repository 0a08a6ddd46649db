// Following a job from beginning to end. supervisor_hold.cpp has what is done when it is held.
#include "core/procedures/watching/supervisor.hpp"

#include <utility>

namespace reticle {
namespace {

using Phase = JobProgress::Phase;

/// Longer than a hand or a burst of chips takes to pass.
constexpr Seconds blind_after = 0.8;
/// Of cutting, from then on.
constexpr Seconds held_blind_after = 1.2;
/// For a job's last frames to arrive, and those of the rest after it.
constexpr Seconds aftermath = 1.5;

}  // namespace

Supervisor::Supervisor(Machine& machine, const WatchSetup& setup, const Watchers& cameras,
                       std::optional<std::uint64_t> epoch)
    : machine_(machine), setup_(setup), observer_(machine, setup, cameras, epoch, record_) {}

void Supervisor::choose(const WatchSetup& setup) {
    if (setup.threshold != setup_.threshold) observer_.threshold = setup.threshold;
    setup_ = setup;
}

void Supervisor::keep_watch() {
    const MachineSnapshot now = look();
    if (now.job.under_way() && now.job.number != last_job_) begin_job(now);
    if (job_ == 0) return;
    keep_question(now);
    if (now.job.under_way()) under_way_at_ = machine_.loop().now();
    if (machine_.loop().now() - under_way_at_ > aftermath) return end_job();
    if (now.job.phase != Phase::cutting || question_ ||
        now.controller.state == reticle::State::paused)
        return;

    if (const auto evidence = observer_.lasting_error()) {
        hold_for(*evidence);
    } else if (!setup_.cuts_unwatched && !goes_on_blind_ && observer_.feeding() &&
               cut_blind_ > held_blind_after) {
        hold_for_blindness();
    }
}

MachineSnapshot Supervisor::look() {
    MachineSnapshot now = machine_.snapshot();
    observer_.look(now);
    count_blindness(now);
    if (const double lost = length(observer_.take_forgiven()); lost > setup_.threshold) {
        tell(
            tr("The machine was {:.2f} mm out when it was zeroed. That zero is good only until it "
               "is homed.",
               lost));
    }
    looked();
    return now;
}

void Supervisor::count_blindness(const MachineSnapshot& now) {
    const Seconds time = machine_.loop().now();
    const Seconds passed = time - std::exchange(looked_at_, time);

    const bool blind = observer_.blind_for() > blind_after;
    if (!blind) goes_on_blind_ = false;
    if (!blind) cut_blind_ = 0;
    if (job_ == 0 || now.job.phase != Phase::cutting) return;
    // A job may leave the field to change tools or to cross, and that does not count.
    if (blind && observer_.feeding()) {
        unwatched_ += passed;
        cut_blind_ += passed;
    }
    if (std::exchange(was_blind_, blind) != blind)
        record_.note(time, blind ? "not watching" : "watching", now.job.finished_line);
}

void Supervisor::begin_job(const MachineSnapshot& now) {
    if (job_ != 0) end_job();
    job_ = last_job_ = now.job.number;
    slips_.clear();
    corrections_ = needless_holds_ = 0;
    unwatched_ = cut_blind_ = 0;
    goes_on_blind_ = was_blind_ = false;
    observer_.threshold = setup_.threshold;
    observer_.extra_doubt = 0;
    try {
        record_.begin_job(machine_.loop().now(), log_path());
    } catch (const Refusal& refusal) {
        tell(refusal.told());
    }
}

/// A slip in the last moves comes too late for a hold, but not too late to be told.
void Supervisor::end_job() {
    const auto evidence = observer_.lasting_error();
    if (evidence && waiting_slip() == nullptr) {
        const std::optional<RestingError> seen = observer_.error_at_rest();
        slips_.push_back({evidence->line, seen ? seen->error : evidence->error, under_way_at_});
    }
    if (const watch::Slip* slip = waiting_slip()) {
        tell(
            tr("The machine has lost steps, and is {:.2f} mm out. Check the piece, and home the "
               "machine before the next cut.",
               length(slip->error)));
        settle(Outcome::left);
    }
    job_ = 0;
    question_.reset();
    if (!record_.end_job()) tell(tr("The watch's log is not whole. The disk may be full."));
}

/// The operator may resume, or lift out, instead of answering. That excuses a blind camera. A slip
/// is measured and asked about again, since anything may be done to the machine meanwhile.
void Supervisor::keep_question(const MachineSnapshot& now) {
    const bool stands =
        now.job.phase == Phase::cutting && now.controller.state != reticle::State::running;
    if (!question_ || stands) return;
    question_.reset();
    goes_on_blind_ = true;
    if (now.job.under_way() && waiting_slip() != nullptr) slips_.pop_back();
}

watch::Slip* Supervisor::waiting_slip() {
    return !slips_.empty() && slips_.back().outcome == Outcome::waiting ? &slips_.back() : nullptr;
}

void Supervisor::settle(Outcome outcome) {
    constexpr std::array events{"waiting", "corrected", "redone", "accepted", "left"};
    question_.reset();
    watch::Slip* slip = waiting_slip();
    if (slip == nullptr) return;
    slip->outcome = outcome;
    record_.note(machine_.loop().now(), events.at(static_cast<std::size_t>(outcome)), slip->line,
                 slip->error);
}

watch::Report Supervisor::report() {
    const bool blind = observer_.blind_for() > blind_after;
    watch::Report report{.state = doing_.value_or(question_ ? State::asking
                                                  : blind   ? State::not_watching
                                                            : State::watching),
                         .why = blind ? observer_.why_blind() : "",
                         .question = doing_ ? std::nullopt : question_,
                         .threshold = observer_.threshold,
                         .axes = setup_.axes(),
                         .targets = observer_.targets(),
                         .slips = slips_,
                         .needless_holds = needless_holds_,
                         .unwatched = unwatched_};
    record_.show(report, machine_.loop().now());
    return report;
}

}  // namespace reticle
