#include "core/machine/job_runner.hpp"

#include <utility>

namespace reticle {
namespace {

using Phase = JobProgress::Phase;

/// How far a reported position may lie from the path: steps, and the controller's own chords.
constexpr double on_path = 0.1;

/// The last line of the file that lies wholly within the first `steps` steps.
std::uint32_t line_before(const JobPlan& plan, std::size_t steps) {
    const gcode::Program& program = *plan.whole;
    steps = plan.entry_at(steps).step;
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
    for (int system = 0; system < 6; ++system) {
        if (length(a.origin_of(system).xy() - b.origin_of(system).xy()) > 0.004) return false;
    }
    return true;
}

}  // namespace

void JobRunner::withdraw() {
    ++setup_.revision;
    confirmed_.reset();
    offered_ = {};
}

void JobRunner::refuse_while_under_way() const {
    if (progress_.under_way()) throw Refusal(tr("A job is being cut. Let it finish, or stop it."));
}

void JobRunner::load(std::shared_ptr<const gcode::Program> program) {
    forget_placement(false);
    setup_.program = std::move(program);
    setup_.sought = false;
    setup_.start.reset();
}

void JobRunner::place(const Affine& placement, std::uint64_t epoch,
                      std::shared_ptr<const align::Warp> warp) {
    seek();
    if (epoch != controller_.status().epoch) {
        throw Refusal(tr("The machine lost its position while it looked. Find the marks again."));
    }
    setup_.placement = placement;
    setup_.warp = std::move(warp);
}

void JobRunner::seek() {
    forget_placement(false);
    setup_.sought = true;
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

void JobRunner::start_from(std::optional<Start> start) {
    dismiss();
    withdraw();
    setup_.start = std::move(start);
}

void JobRunner::set_surface(std::shared_ptr<const Surface> surface) {
    refuse_while_under_way();
    withdraw();
    setup_.surface = std::move(surface);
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
    const std::shared_ptr<const MachinePath> path = set_off(*next_route());
    progress_ = {.phase = Phase::cutting,
                 .plan = std::exchange(confirmed_, {}),
                 .path = path,
                 .number = ++jobs_,
                 .epoch = epoch_};
    progress_.reached = progress_.plan->entry;
    if (std::exchange(setup_.start, {})) withdraw();
    started_ = clock_.now();
    follow_stream();
}

void JobRunner::check_new_z_zero() const {
    if (progress_.under_way() && progress_.plan->several_systems) {
        throw Refusal(
            tr("This job uses several work systems, and a new Z zero would move only one. Use a "
               "tool of the same length, or stop the job."));
    }
}

void JobRunner::note_new_z_zero() {
    progress_.tool_zeroed = true;
    if (progress_.phase == Phase::changing_tool) setup_.zeroed_for = progress_.tool;
    if (!progress_.under_way() && std::exchange(setup_.zeroed_for, {})) withdraw();
}

void JobRunner::continue_with_new_tool(bool same_length) {
    if (progress_.phase != Phase::changing_tool) throw Refusal(tr("No tool change is waiting."));
    if (!same_length && !progress_.tool_zeroed)
        throw Refusal(tr("Zero Z with the new tool first."));
    progress_.path = set_off(*next_route());
    progress_.phase = Phase::cutting;
}

void JobRunner::step_away() {
    if (progress_.phase != Phase::cutting || controller_.status().state != State::paused) {
        throw Refusal(tr("Pause the job first."));
    }

    progress_.phase = Phase::away;
    progress_.at_program_pause = false;
    controller_.stop();
}

void JobRunner::come_back(std::shared_ptr<const JobPlan> rest) {
    if (progress_.phase != Phase::away || rest->whole != progress_.plan->whole) {
        throw Refusal(tr("No job is waiting."));
    }
    // A cut that had been slowed down must not come back at full speed.
    if (controller_.status().overrides != progress_.overrides)
        controller_.set_overrides(progress_.overrides);
    progress_.path = set_off(route_through(rest, 0));
    progress_.phase = Phase::cutting;
    progress_.plan = std::move(rest);
    progress_.finished_steps = 0;
}

Route JobRunner::route_through(std::shared_ptr<const JobPlan> plan, std::size_t first_step) const {
    return {std::move(plan), first_step, controller_.status().position,
            controller_.status().offsets};
}

std::optional<Route> JobRunner::next_route() const {
    if (progress_.phase == Phase::changing_tool) return route_through(progress_.plan, leg_end_ + 1);
    if (!confirmed_) return std::nullopt;
    return route_through(confirmed_,
                         confirmed_->first_step(controller_.status().work_position().z));
}

std::shared_ptr<const MachinePath> JobRunner::set_off(const Route& wanted) {
    const ControllerStatus& status = controller_.status();
    const Route route =
        offered_.serves(wanted) ? std::exchange(offered_, {}) : traced(wanted, setup_, status);
    if (route.refusal) throw Refusal(*route.refusal);
    run_leg(route.plan->program, route.first_step);
    leg_offsets_ = status.offsets;
    segment_ = 1;
    return route.path;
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
    if (progress_.on_break()) progress_.phase = Phase::stopped;
}

void JobRunner::update() {
    notice_changes();
    if (progress_.phase == Phase::cutting) follow_stream();
    if (progress_.on_break()) check_break();
    if (progress_.under_way()) progress_.seconds_run = clock_.now() - started_;
}

void JobRunner::notice_changes() {
    const ControllerStatus& status = controller_.status();
    const bool lost = status.epoch != epoch_;
    if (!lost && status.offsets == offsets_ && status.travel == travel_ &&
        status.abilities.laser == laser_mode_) {
        return;
    }

    if (lost) setup_.placement.reset();
    epoch_ = status.epoch;
    offsets_ = status.offsets;
    travel_ = status.travel;
    laser_mode_ = status.abilities.laser;
    withdraw();
}

void JobRunner::check_break() {
    const ControllerStatus& status = controller_.status();
    const bool moved = status.state == State::idle && !same_but_for_z(status.offsets, leg_offsets_);
    if (!moved && status.epoch == progress_.epoch) return;
    progress_.phase = Phase::failed;
    progress_.failure = Refusal(tr("The position or the XY zero was lost while the job waited."));
}

void JobRunner::follow_stream() {
    const ControllerStatus& status = controller_.status();
    const Streaming& stream = status.stream;
    const gcode::Program& program = *progress_.plan->program;
    const JobPlan& plan = *progress_.plan;
    progress_.sent_line = line_before(plan, stream.sent);
    progress_.acknowledged_line = line_before(plan, stream.acknowledged);
    if (stream.acknowledged < program.steps.size()) {
        progress_.waiting_line = program.steps[stream.acknowledged].line;
    }
    if (stream.phase == Streaming::Phase::done) return end_leg();

    // After a reset the position starts again from anywhere, and says nothing about the job.
    if (status.trusted) follow_position();
    if (stream.phase == Streaming::Phase::running) progress_.overrides = status.overrides;
    progress_.at_program_pause = status.state == State::paused && has_reached_pause();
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
        if (controller_.status().overrides != Overrides{}) controller_.set_overrides({});
    } else {
        // Only the operator begins another leg, so nothing here can outlive a fault.
        progress_.phase = Phase::changing_tool;
        progress_.tool_zeroed = false;
        progress_.waiting_line = program->steps[leg_end_].line;
        progress_.tool = std::get<gcode::ToolChange>(program->steps[leg_end_].action).tool;
    }
}

/// The driver can only say that all but the planner's last moves have run. The position tells
/// which of those the tool is on; where several pass through it, the earliest is the safe answer.
void JobRunner::follow_position() {
    const ControllerStatus& status = controller_.status();
    const MachinePath& path = *progress_.path;
    while (segment_ < path.size() && path[segment_].step < status.stream.finished) ++segment_;

    for (std::size_t i = segment_; i < path.size() && path[i].step <= status.stream.acknowledged;
         ++i) {
        const Vec3 from = path[i - 1].at();
        const Vec3 to = path[i].at();
        if (distance_to_segment(status.position, from, to) > on_path) continue;
        segment_ = i;
        const bool on_move = std::holds_alternative<gcode::Move>(
            progress_.plan->program->steps[path[i].step].action);
        return count_progress(path[i].step, share_of_step(path, i, status.position),
                              on_move ? std::optional(status.work_position()) : std::nullopt);
    }
    count_progress(status.stream.finished, 0);
}

/// A pause is not acknowledged until it is over, nor while the moves before it still run.
bool JobRunner::has_reached_pause() const {
    const ControllerStatus& status = controller_.status();
    const MachinePath& path = *progress_.path;
    const std::size_t waiting = status.stream.acknowledged;
    const std::vector<gcode::Step>& steps = progress_.plan->program->steps;
    if (waiting >= steps.size() || !std::holds_alternative<gcode::Pause>(steps[waiting].action))
        return false;
    const auto after =
        std::ranges::upper_bound(path.begin() + 1, path.end(), waiting, {}, &PathPoint::step);
    return length(std::prev(after)->at() - status.position) < on_path;
}

void JobRunner::count_progress(std::size_t finished_steps, double of_next_step,
                               std::optional<Vec3> along) {
    if (finished_steps < progress_.finished_steps) return;
    const JobPlan& plan = *progress_.plan;
    progress_.finished_steps = finished_steps;
    progress_.finished_line = line_before(plan, finished_steps);
    progress_.reached = plan.entry_at(finished_steps, along);

    const Seconds before = finished_steps == 0 ? 0 : plan.elapsed[finished_steps - 1];
    const Seconds after =
        finished_steps < plan.elapsed.size() ? plan.elapsed[finished_steps] : before;
    const Seconds done = before + (after - before) * of_next_step;
    const Seconds all = plan.seconds_before + plan.seconds();
    progress_.fraction =
        std::max(progress_.fraction, all > 0 ? (plan.seconds_before + done) / all : 1);
    progress_.seconds_left =
        all * (1 - progress_.fraction) * 100 / controller_.status().overrides.feed;
}

}  // namespace reticle
