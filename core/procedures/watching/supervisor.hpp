// Watches a job for lost steps, and deals with them as the profile says.
#pragma once

#include "core/procedures/hands.hpp"
#include "core/procedures/watching/observer.hpp"

namespace reticle {

/// For one thread, which is not the machine's.
class Supervisor {
public:
    /// `setup` is calibrated. See Observer for `epoch`.
    Supervisor(Machine& machine, const WatchSetup& setup, const Watchers& cameras,
               std::optional<std::uint64_t> epoch = {});

    /// The same cameras, with other choices.
    void choose(const WatchSetup& setup);
    /// Call every few milliseconds. It returns at once, unless it has had to hold the job.
    void keep_watch();
    void answer(Press press, watch::Answer answer);
    watch::Report report();
    /// Until the last frames of a job have been judged.
    bool has_job() const { return job_ != 0; }
    bool is_asking() const { return question_.has_value(); }

    /// Where the log of a job that begins now should go; empty for none.
    std::function<std::filesystem::path()> log_path = [] { return std::filesystem::path(); };
    std::function<void(const std::string& trouble)> tell = [](const std::string&) {};
    /// Called after each look, those of a hold too.
    std::function<void()> looked = [] {};

private:
    using State = watch::Report::State;
    using Outcome = watch::Slip::Outcome;

    MachineSnapshot look();
    void begin_job(const MachineSnapshot& now);
    void end_job();
    void count_blindness(const MachineSnapshot& now);
    void keep_question(const MachineSnapshot& now);

    void hold_for_blindness();
    void hold_for(const watch::Suspicion::Evidence& evidence);
    void deal_with(Hands& hands, const watch::Suspicion::Evidence& evidence);
    std::optional<RestingError> measure(Hands& hands);
    /// Puts the question, and gives whether the profile already has the answer.
    bool consider(const RestingError& seen, std::uint32_t line, Seconds held);
    void check_again(Hands& hands);
    void go_on_after_false_alarm(Hands& hands);
    std::string why_not_correctable(const MachineSnapshot& now, const RestingError& seen) const;
    std::string why_not_unasked(const MachineSnapshot& now, Vec3 error) const;
    void correct(Hands& hands, bool redo);
    void ask(std::string text, bool can_correct);
    watch::Slip* waiting_slip();
    void settle(Outcome outcome);

    Machine& machine_;
    WatchSetup setup_;
    watch::Record record_;
    Observer observer_;

    std::uint64_t job_ = 0;
    std::uint64_t last_job_ = 0;
    Seconds under_way_at_ = 0;
    Seconds looked_at_ = 0;
    Seconds cut_blind_ = 0;       ///< since it was last watching
    bool goes_on_blind_ = false;  ///< the operator has said so
    bool was_blind_ = false;
    std::optional<State> doing_;
    std::optional<watch::Question> question_;
    std::vector<watch::Slip> slips_;
    int corrections_ = 0;
    int needless_holds_ = 0;
    Seconds unwatched_ = 0;
};

}  // namespace reticle
