// The one door to the machine for every other thread: commands go in, snapshots come out.
// machine.cpp has the door itself and what is done by hand; machine_job.cpp the job and procedures.
#pragma once

#include <deque>
#include <future>
#include <mutex>

#include "core/machine/corrected.hpp"
#include "core/machine/job_runner.hpp"
#include "core/machine/jogger.hpp"
#include "core/machine/loop.hpp"

namespace reticle {

/// A deliberate act by the operator. Nothing moves without a fresh one.
struct Press {
    Seconds at = 0;
};

inline constexpr Seconds press_lasts = 0.25;

/// Leave for one procedure to move the machine, from its press until it ends or is stopped.
struct Permit {
    std::uint64_t number = 0;
};

/// When a procedure may have the machine.
enum class During { no_job, break_or_no_job, paused_job };

struct PositionReport {
    Seconds time = 0;
    Vec3 position;
};

struct MachineSnapshot {
    ControllerStatus controller;
    JobSetup setup;
    bool confirmed = false;
    JobProgress job;
    std::optional<Route> next_route;  ///< see JobRunner::next_route
    std::uint64_t permit = 0;         ///< the number in force; 0 while no procedure has the machine
    Seconds idle_since = 0;           ///< meaningful in State::idle
    Vec3 correction;                  ///< the lost steps that are being made up for, until homing
    std::uint64_t z_zeroings = 0;
    bool probe_proven = false;  ///< it was seen to close by hand, since it was last used
    std::string notice;         ///< the latest refusal or remark
    std::uint64_t notices = 0;
};

/// No call waits, await() aside. A refused command becomes a notice, and its Reply throws.
class Machine {
public:
    using Reply = std::future<void>;

    /// Takes a controller that works on `loop`.
    Machine(Loop& loop, Controller& controller);

    Loop& loop() const { return loop_; }
    Press press_now() const { return {loop_.now()}; }
    MachineSnapshot snapshot() const;
    /// Where the machine was within the last few seconds, between its reports.
    Vec3 position_at(Seconds time) const;
    std::vector<PositionReport> reports_after(Seconds time) const;
    void await(Reply reply) const;

    // These three are for the input thread: they need no fresh press, and void older ones.
    Reply stop();
    void pause();
    void end_jog();

    Reply resume(Press press);
    Reply home(Press press);
    Reply unlock();
    Reply set_zero(Axes axes);
    /// For a controller that has forgotten it.
    Reply restore_zero(Vec3 machine_position);
    Reply select_work_system(int index);
    /// Stopping either of these needs no fresh press.
    Reply switch_spindle(Press press, gcode::Spindle spindle);
    Reply switch_coolant(Press press, gcode::Coolant coolant);
    /// `change` is given what was last asked for, so that quick taps add up.
    Reply change_overrides(std::function<void(Overrides&)> change);
    Reply send_lines(Press press, std::vector<std::string> lines);
    Reply change_setting(std::string key, std::string value);
    Reply reverse(std::size_t axis);
    Reply use_pendant(Press press, std::function<void(Pendant&)> use);

    Reply jog_step(Press press, Vec3 distance, double feed);
    Reply jog_hold(Press press, Vec3 direction, double feed);
    void renew_jog();

    Reply load(std::shared_ptr<const gcode::Program> program);
    Reply place(const Affine& placement, std::uint64_t epoch,
                std::shared_ptr<const align::Warp> warp = {});
    Reply seek();
    Reply forget_placement(bool ignore_marks = false);
    Reply set_keep_outs(std::vector<KeepOut> keep_outs);
    Reply set_laser(std::optional<bool> laser);
    Reply start_from(std::optional<Start> start);
    Reply set_surface(std::shared_ptr<const Surface> surface);
    Reply confirm(std::shared_ptr<const JobPlan> plan);
    void offer(Route route);
    Reply start_cut(Press press);
    Reply continue_cut(Press press, bool same_length = false);
    Reply dismiss_job();

    /// For procedures, on their own thread: waits, and refuses unless the machine is free.
    Permit take(Press press, During during = During::no_job);
    /// Runs a few moves, if they stay inside the travel and clear of the keep-out zones.
    Reply run(Permit permit, gcode::Program moves);
    Reply probe(Permit permit, Vec3 target, double feed);
    /// Puts the work zero at a machine position, on those axes. In a job, only on Z.
    Reply put_zero(Permit permit, Axes axes, Vec3 machine_position);
    Reply step_away(Permit permit);
    Reply come_back(Permit permit, std::shared_ptr<const JobPlan> rest);
    /// For a procedure that leads up to the cut. The permit ends as the cut begins.
    Reply start_cut(Permit permit);
    Reply continue_cut(Permit permit, bool same_length);
    void give_back(Permit permit);

    // What watches a job has no press of its own, and acts on the one that began the cut. So the
    // operator's Pause ends these permits, as Stop ends all. They wait, like take().
    /// Pauses that job, if it is running.
    std::optional<Permit> hold_job(std::uint64_t job);
    /// Within a moment of that job's good end.
    std::optional<Permit> take_after(std::uint64_t job);
    /// Ends the permit and the pause.
    Reply go_on(Permit permit);
    /// The tool is further on by `error` than is reported. At rest, out of the cut's stream.
    Reply correct(Permit permit, Vec3 error);

private:
    Reply command(Loop::Task action);
    void check_fresh(Press press) const;
    void check_no_procedure() const;
    void check_no_job() const;
    void check_no_cut() const;
    void check_permit(Permit permit) const;
    Permit grant();
    void check_way(const gcode::Program& moves) const;
    gcode::Program as_it_would_go(gcode::Program moves) const;
    void run_alone(const gcode::Action& action);
    void zero_at(Axes axes, Vec3 machine_position);
    void update();

    Loop& loop_;
    Corrected controller_;
    Jogger jogger_;
    JobRunner job_;
    Seconds halted_ = -infinity;    ///< the last Stop or Pause
    Seconds released_ = -infinity;  ///< the last end of a jog
    Overrides overrides_asked_;
    Seconds overrides_asked_at_ = -infinity;
    bool probe_used_ = false;  ///< by the procedure that has the machine
    std::uint64_t permit_ = 0;
    std::uint64_t permits_given_ = 0;
    std::uint64_t unattended_ = 0;  ///< the last permit that was given without a press
    Seconds cut_until_ = -infinity;

    mutable std::mutex mutex_;  ///< guards what follows
    MachineSnapshot snapshot_;
    std::deque<PositionReport> reports_;
};

}  // namespace reticle
