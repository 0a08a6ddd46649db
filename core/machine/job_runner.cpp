#include "core/machine/job_runner.hpp"

namespace reticle {
namespace {

using Phase = JobProgress::Phase;

/// How far a reported position may lie from the path: steps, and the controller's own chords.
constexpr double on_path = 0.1;

/// The last line of the file that lies wholly within the first `steps` steps.
std::uint32_t line_before(const gcode::Program& program, std::size_t steps) {
    const std::size_t next = steps;
    while (steps > 0 && next < program.steps.size() &&
           program.steps[steps - 1].line == program.steps[next].line) {
        --steps;
    }
    return steps == 0 ? 0 : program.steps[steps - 1].line;
}

/// How much of its step lies behind a point on segment `i`. The chords of an arc are all alike.
double share_of_step(const MachinePath& path, std::size_t i, Vec3 point) {
    const auto segments =
        std::ranges::equal_range(path.begin() + 1, path.end(), path[i].step, {}, &PathPoint::step);
    const auto behind = static_cast<double>(&path[i] - &segments.front());
    return (behind + nearest_fraction(point, path[i - 1].at(), path[i].at())) /
           static_cast<double>(segments.size());
}

bool same_but_for_z(const Offsets& a, const Offsets& b) {
    return a.active == b.active && length(a.origin.xy() - b.origin.xy()) < 0.002;
}

}  // namespace

void JobRunner::withdraw() {
    ++setup_.revision;
    confirmed_.reset();
}

void JobRunner::refuse_while_under_way() const {
    if (progress_.under_way()) throw Refusal(tr("A job is being cut. Let it finish, or stop it."));
}

void JobRunner::load(std::shared_ptr<const gcode::Program> program) {
    forget_placement(false);
    setup_.program = std::move(program);
}

void JobRunner::place(const Affine& placement, std::uint64_t epoch) {
    forget_placement(false);
    if (epoch != controller_.status().epoch) {
        throw Refusal(tr("The machine lost its position while it looked. Find the marks again."));
    }
    setup_.placement = placement;
}

void JobRunner::forget_placement(bool ignore_marks) {
    refuse_while_under_way();
    withdraw();
    setup_.placement.reset();
    setup_.ignore_marks = ignore_marks;
    progress_ = {};
}

void JobRunner::set_keep_outs(std::vector<KeepOut> keep_outs) {
    refuse_while_under_way();
    withdraw();
    setup_.keep_outs = std::move(keep_outs);
}

void JobRunner::set_laser(std::optional<bool> laser) {
    refuse_while_under_way();
    withdraw();
    setup_.laser = laser;
}

void JobRunner::confirm(std::shared_ptr<const JobPlan> plan) {
    refuse_while_under_way();
    if (!plan || !setup_.program) throw Refusal(tr("Open a program first."));
    if (!setup_.placed()) throw Refusal(tr("Find the marks first."));
    if (plan->revision != setup_.revision) {
        throw Refusal(tr("The job or the zero has just changed. Look again, then confirm."));
    }
    if (!controller_.status().trusted) {
        throw Refusal(lost_position());
    }
    if (plan->refusal) throw Refusal(*plan->refusal);
    confirmed_ = std::move(plan);
    progress_ = {};
}

void JobRunner::start() {
    refuse_while_under_way();
    if (!confirmed_) throw Refusal(tr("Confirm the placement, the tool and Z zero first."));
    begin_at(confirmed_->first_step(controller_.status().work_position().z), *confirmed_);
    progress_ = {.phase = Phase::cutting, .plan = std::move(confirmed_)};
    confirmed_.reset();
    started_ = clock_.now();
    follow_stream();
}

void JobRunner::note_new_zero() {
    progress_.tool_zeroed = true;
}

void JobRunner::continue_with_new_tool(bool same_length) {
    if (progress_.phase != Phase::changing_tool) throw Refusal(tr("No tool change is waiting."));
    if (!same_length && !progress_.tool_zeroed)
        throw Refusal(tr("Zero Z with the new tool first."));
    begin_at(leg_end_ + 1, *progress_.plan);
    progress_.phase = Phase::cutting;
}

/// The plan was checked from wherever the tool then stood, and with the Z zero of the time.
void JobRunner::begin_at(std::size_t step, const JobPlan& plan) {
    const ControllerStatus& status = controller_.status();
    MachinePath path = trace_path(*plan.program, step, status.position, status.offsets);
    if (auto refusal = obstruction(*plan.program, path, status.travel, setup_.keep_outs)) {
        throw Refusal(*refusal);
    }
    run_leg(plan.program, step);
    path_ = std::move(path);
    segment_ = 1;
}

void JobRunner::run_leg(const std::shared_ptr<const gcode::Program>& program, std::size_t first) {
    std::size_t end = first;
    while (end < program->steps.size() &&
           !std::holds_alternative<gcode::ToolChange>(program->steps[end].action)) {
        ++end;
    }
    controller_.run(program, first, end);
    leg_end_ = end;
}

void JobRunner::dismiss() {
    refuse_while_under_way();
    progress_ = {};
}

void JobRunner::abandon() {
    confirmed_.reset();
    if (progress_.phase == Phase::changing_tool) progress_.phase = Phase::stopped;
}

void JobRunner::update() {
    notice_changes();
    if (progress_.phase == Phase::cutting) follow_stream();
    if (progress_.under_way()) progress_.seconds_run = clock_.now() - started_;
}

void JobRunner::notice_changes() {
    const ControllerStatus& status = controller_.status();
    const bool lost = status.epoch != epoch_;
    if (!lost && status.offsets == offsets_ && status.travel == travel_ &&
        status.abilities.laser == laser_mode_) {
        return;
    }

    if (progress_.phase == Phase::changing_tool &&
        (lost || !same_but_for_z(status.offsets, offsets_))) {
        progress_.phase = Phase::failed;
        progress_.failure =
            Refusal(tr("The position or the XY zero was lost during the tool change."));
    }
    if (lost) setup_.placement.reset();
    epoch_ = status.epoch;
    offsets_ = status.offsets;
    travel_ = status.travel;
    laser_mode_ = status.abilities.laser;
    withdraw();
}

void JobRunner::follow_stream() {
    const ControllerStatus& status = controller_.status();
    const Streaming& stream = status.stream;
    const gcode::Program& program = *progress_.plan->program;
    progress_.sent_line = line_before(program, stream.sent);
    progress_.acknowledged_line = line_before(program, stream.acknowledged);
    if (stream.acknowledged < program.steps.size()) {
        progress_.waiting_line = program.steps[stream.acknowledged].line;
    }
    if (stream.phase == Streaming::Phase::done) return end_leg();

    // After a reset the position starts again from anywhere, and says nothing about the job.
    if (status.trusted) follow_position();
    if (stream.phase == Streaming::Phase::stopped) progress_.phase = Phase::stopped;
    if (stream.phase == Streaming::Phase::failed) {
        progress_.phase = Phase::failed;
        const bool has_line = stream.failed_step && *stream.failed_step < program.steps.size();
        progress_.failure =
            Refusal(stream.failure, has_line ? program.steps[*stream.failed_step].line : 0);
    }
}

void JobRunner::end_leg() {
    const auto program = progress_.plan->program;
    count_progress(leg_end_, 0);
    if (leg_end_ == program->steps.size()) {
        progress_.phase = Phase::done;
        progress_.finished_line = std::max(progress_.finished_line, setup_.program->last_line);
    } else {
        // Only the operator begins another leg, so nothing here can outlive a fault.
        progress_.phase = Phase::changing_tool;
        progress_.tool_zeroed = false;
        progress_.tool = std::get<gcode::ToolChange>(program->steps[leg_end_].action).tool;
    }
}

/// The driver can only say that all but the planner's last moves have run. The position tells
/// which of those the tool is on; where several pass through it, the earliest is the safe answer.
void JobRunner::follow_position() {
    const ControllerStatus& status = controller_.status();
    while (segment_ < path_.size() && path_[segment_].step < status.stream.finished) ++segment_;

    for (std::size_t i = segment_; i < path_.size() && path_[i].step <= status.stream.acknowledged;
         ++i) {
        const Vec3 from = path_[i - 1].at();
        const Vec3 to = path_[i].at();
        if (distance_to_segment(status.position, from, to) > on_path) continue;
        segment_ = i;
        return count_progress(path_[i].step, share_of_step(path_, i, status.position));
    }
    count_progress(status.stream.finished, 0);
}

void JobRunner::count_progress(std::size_t finished_steps, double of_next_step) {
    if (finished_steps < progress_.finished_steps) return;
    const JobPlan& plan = *progress_.plan;
    progress_.finished_steps = finished_steps;
    progress_.finished_line = line_before(*plan.program, finished_steps);

    const Seconds before = finished_steps == 0 ? 0 : plan.elapsed[finished_steps - 1];
    const Seconds after =
        finished_steps < plan.elapsed.size() ? plan.elapsed[finished_steps] : before;
    const Seconds done = before + (after - before) * of_next_step;
    progress_.fraction =
        std::max(progress_.fraction, plan.seconds() > 0 ? done / plan.seconds() : 1);
    progress_.seconds_left = plan.seconds() * (1 - progress_.fraction);
}

}  // namespace reticle
