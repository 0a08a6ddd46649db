// Holds the confirmation, and cuts the job one leg at a time: a leg ends at each tool change.
#pragma once

#include "core/machine/controller.hpp"
#include "core/machine/job_plan.hpp"

namespace reticle {

struct JobProgress {
    enum class Phase {
        none,
        cutting,
        changing_tool,
        away,  ///< taken out of a pause: the spindle is off and the operator may jog
        done,
        stopped,
        failed
    };
    Phase phase = Phase::none;
    std::shared_ptr<const JobPlan> plan;
    std::shared_ptr<const MachinePath> path;  ///< through it, from where the tool last set off
    int tool = 0;                             ///< the one to put in, while changing
    bool tool_zeroed = false;
    std::optional<Refusal> failure;

    // Three different lines of the user's file; 0 before the first.
    std::uint32_t sent_line = 0;
    std::uint32_t acknowledged_line = 0;
    std::uint32_t finished_line = 0;

    std::uint32_t waiting_line = 0;  ///< the first that has not been acknowledged

    bool at_program_pause = false;  ///< that line is an M0 or M1, and the tool has reached it

    std::size_t finished_steps = 0;
    gcode::Entry reached;      ///< in the plan's whole program; never ahead of the tool
    Overrides overrides;       ///< as they were when it was last cutting
    std::uint64_t number = 0;  ///< rises with each job that is started
    std::uint64_t epoch = 0;   ///< the controller's, at the start
    double fraction = 0;       ///< of the estimated time
    Seconds seconds_run = 0;
    Seconds seconds_left = 0;

    /// The job waits, and the machine is the operator's.
    bool on_break() const { return phase == Phase::changing_tool || phase == Phase::away; }
    bool under_way() const { return phase == Phase::cutting || on_break(); }
};

/// Machine thread only.
class JobRunner {
public:
    JobRunner(Controller& controller, const Clock& clock)
        : controller_(controller), clock_(clock) {}

    const JobSetup& setup() const { return setup_; }
    const JobProgress& progress() const { return progress_; }
    bool confirmed() const { return confirmed_ != nullptr; }

    // Each of these withdraws the confirmation, and is refused while the job is under way.
    void load(std::shared_ptr<const gcode::Program> program);
    /// `epoch` is the controller's at the time of the measurement.
    void place(const Affine& placement, std::uint64_t epoch,
               std::shared_ptr<const align::Warp> warp);
    /// Takes away any placement, and waits for another even if the program has no marks.
    void seek();
    void forget_placement(bool ignore_marks);
    void set_keep_outs(std::vector<KeepOut> keep_outs);
    void set_laser(std::optional<bool> laser);
    /// It holds for one cut of this program.
    void start_from(std::optional<Start> start);
    void set_surface(std::shared_ptr<const Surface> surface);

    /// The operator vouches for the placement, the tool and Z zero, having seen `plan`.
    void confirm(std::shared_ptr<const JobPlan> plan);
    /// The route, untraced, that the next press would set off on. Tracing a large one takes long
    /// enough to hold up a Stop, so another thread may do it beforehand and offer the result.
    std::optional<Route> next_route() const;
    void offer(Route route) { offered_ = std::move(route); }
    /// Uses up the confirmation.
    void start();
    /// Refuses a new Z zero that would not serve all of a waiting job.
    void check_new_z_zero() const;
    void note_new_z_zero();
    /// Needs a new Z zero, or the operator's word that the new tool is as long as the old.
    void continue_with_new_tool(bool same_length);
    /// From a pause. The controller forgets its queue, and the job remembers its place.
    void step_away();
    /// `rest` is plan_from() that place.
    void come_back(std::shared_ptr<const JobPlan> rest);
    /// Forgets how the last job ended.
    void dismiss();
    /// The caller stops the controller.
    void abandon();

    /// Call after anything that may have changed the controller's status.
    void update();

private:
    void withdraw();
    void refuse_while_under_way() const;
    void notice_changes();
    void check_break();
    Route route_through(std::shared_ptr<const JobPlan> plan, std::size_t first_step) const;
    std::shared_ptr<const MachinePath> set_off(const Route& wanted);
    void run_leg(const std::shared_ptr<const gcode::Program>& program, std::size_t first);
    void follow_stream();
    void end_leg();
    void follow_position();
    bool has_reached_pause() const;
    void count_progress(std::size_t finished_steps, double of_next_step,
                        std::optional<Vec3> along = {});

    Controller& controller_;
    const Clock& clock_;
    JobSetup setup_;
    Offsets offsets_;
    std::optional<Travel> travel_;
    std::optional<bool> laser_mode_;
    std::uint64_t epoch_ = 0;
    std::shared_ptr<const JobPlan> confirmed_;

    JobProgress progress_;
    Route offered_;

    std::size_t segment_ = 1;  ///< of the path; the tool has passed all before it
    std::size_t leg_end_ = 0;
    Seconds started_ = 0;
    std::uint64_t jobs_ = 0;
    Offsets leg_offsets_;  ///< as the leg began
};

}  // namespace reticle
