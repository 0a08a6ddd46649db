// `reticle run`: streams a program to a real controller, from work zero.
#include <fmt/core.h>

#include "app/cli/commands.hpp"
#include "app/cli/terminal.hpp"
#include "app/wiring/real_machine.hpp"
#include "core/base/text.hpp"
#include "core/gcode/reader.hpp"
#include "core/machine/watch_setup.hpp"

namespace reticle::cli {
namespace {

using Phase = JobProgress::Phase;

constexpr Seconds poll_period = 0.02;
constexpr Seconds connect_patience = 15;

class Session {
public:
    Session(Machine& machine, const RunOptions& options) : machine_(machine), options_(options) {}

    void get_ready() {
        ControllerStatus status = settle(connect_patience);
        if (options_.home) {
            agree("Home the machine?");
            machine_.await(machine_.home(machine_.press_now()));
            status = settle(infinity);
        } else if (options_.unlock && status.state == State::alarm) {
            machine_.await(machine_.unlock());
            status = settle(connect_patience);
        }
        if (status.state == State::alarm) {
            throw Refusal(status.reason + " Add --home, or --unlock to go on without homing.");
        }
        if (status.state == State::offline) throw Refusal(status.reason);
        if (status.state != State::idle) {
            throw Refusal(fmt::format("The controller is not idle ({}). Nothing was sent.",
                                      name_of(status.state)));
        }
    }

    void start(const std::shared_ptr<const gcode::Program>& program) {
        machine_.await(machine_.load(program));
        machine_.await(machine_.forget_placement(true));
        machine_.await(machine_.set_keep_outs(options_.profile.keep_outs));
        machine_.await(machine_.set_laser(options_.profile.laser));
        const MachineSnapshot now = machine_.snapshot();
        const auto plan = std::make_shared<const JobPlan>(plan_job(now.setup, now.controller));
        if (plan->refusal) throw Refusal(*plan->refusal);

        for (const gcode::Warning& warning : program->warnings) {
            terminal_.say(Refusal(warning.text, warning.line).told() + "\n");
        }
        for (const std::string& caution : plan->cautions) terminal_.say(caution + "\n");
        if (!program->marks.empty())
            terminal_.say("The marks are not used: only the panel aligns.\n");
        if (options_.profile.watch && options_.profile.watch->on)
            terminal_.say("Lost steps are not watched for: only the panel does that.\n");
        agree(fmt::format("Cut from the present work zero{}, for about {}?",
                          plan->first_tool ? fmt::format(" with tool {}", *plan->first_tool) : "",
                          clock_time(plan->seconds())));
        machine_.await(machine_.confirm(plan));
        trace_route();
        machine_.await(machine_.start_cut(machine_.press_now()));
    }

    /// Here, so that the machine thread is not held up by it.
    void trace_route() {
        const MachineSnapshot now = machine_.snapshot();
        if (now.next_route) machine_.offer(traced(*now.next_route, now.setup, now.controller));
    }

    void follow_job() {
        for (MachineSnapshot now = tick(); now.job.under_way(); now = tick()) {
            if (now.job.phase == Phase::changing_tool) {
                const std::string question =
                    fmt::format("Put in tool {}, at the same length.", now.job.tool);
                if (!wait_for_enter(question, now)) continue;
                trace_route();
                machine_.await(machine_.continue_cut(machine_.press_now(), true));
            } else if (now.controller.state == State::paused) {
                if (wait_for_enter(now.controller.reason, now))
                    machine_.resume(machine_.press_now()).wait();
            } else {
                terminal_.show_progress(fmt::format("{:.0f} %, line {}, {} left",
                                                    now.job.fraction * 100, now.job.finished_line,
                                                    clock_time(now.job.seconds_left)));
            }
        }
        terminal_.say("");
    }

private:
    MachineSnapshot tick() const {
        machine_.loop().wait(poll_period);
        if (Terminal::interrupted()) throw Refusal("Interrupted.");
        return machine_.snapshot();
    }

    ControllerStatus settle(Seconds patience) const {
        const Seconds give_up = machine_.loop().now() + patience;
        for (;;) {
            ControllerStatus status = tick().controller;
            const bool passing = status.state == State::connecting || status.state == State::busy ||
                                 status.state == State::homing || status.state == State::stopping;
            if (!passing) return status;
            if (machine_.loop().now() > give_up)
                throw Refusal(
                    fmt::format("No controller answers the {} driver.", options_.profile.driver));
        }
    }

    void agree(const std::string& question) {
        if (options_.yes) return;
        terminal_.ask(question + " [y/N]");
        std::optional<std::string> answer;
        while (!answer && !terminal_.input_ended()) {
            answer = terminal_.answer();
            tick();
        }
        const std::string word = lower_case(answer.value_or(""));
        if (word != "y" && word != "yes")
            throw Refusal("Not confirmed, so nothing was cut. (--yes confirms.)");
    }

    /// False if the machine went on, or failed, by itself.
    bool wait_for_enter(const std::string& why, const MachineSnapshot& before) {
        terminal_.ask(why + " Press Enter to go on.");
        for (;;) {
            const bool entered = terminal_.answer().has_value();
            const MachineSnapshot now = tick();
            const bool resumed =
                before.controller.state == State::paused && now.controller.state != State::paused;
            if (resumed || now.job.phase != before.job.phase) return false;
            if (entered) return true;
            if (terminal_.input_ended()) {
                throw Refusal(
                    "The job waits for the operator, but there is no input to answer from.",
                    now.job.waiting_line);
            }
        }
    }

    Machine& machine_;
    const RunOptions& options_;
    Terminal terminal_;
};

}  // namespace

Report run(const RunOptions& options) {
    const auto program = std::make_shared<const gcode::Program>(
        gcode::read_program_file(options.program, options.reading));
    RealMachine real(options.profile);
    Machine& machine = real.machine();
    Session session(machine, options);

    std::optional<Refusal> failure;
    bool ours = false;  // a job that was running before Reticle came is not Reticle's to stop
    try {
        session.get_ready();
        ours = true;
        session.start(program);
        session.follow_job();
    } catch (const Refusal& refusal) {
        failure = refusal;
    }
    if (ours || machine.snapshot().controller.state == State::homing) bring_to_rest(machine);

    const MachineSnapshot end = machine.snapshot();
    if (!failure && end.job.phase != Phase::done)
        failure = end.job.failure.value_or(Refusal("Stopped."));
    Report report = failure ? report_of(*failure) : Report{};
    if (failure && !end.job.plan) return report;

    const Vec3 at = end.controller.work_position();
    const auto rounded = [](double mm) { return std::round(mm * 1e4) / 1e4 + 0.0; };
    report.json["completed"] = !failure;
    report.json["finished_line"] = end.job.finished_line;
    report.json["position"] = {rounded(at.x), rounded(at.y), rounded(at.z)};
    report.text += fmt::format("{} line {} after {}, at X{:.3f} Y{:.3f} Z{:.3f}.\n",
                               failure ? "Finished up to" : "Done: finished", end.job.finished_line,
                               clock_time(end.job.seconds_run), at.x, at.y, at.z);
    return report;
}

}  // namespace reticle::cli
