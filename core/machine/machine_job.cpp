// The commands that set up and cut a job, and those of procedures.
#include "core/machine/machine.hpp"
#include "core/machine/staircase.hpp"

namespace reticle {

Machine::Reply Machine::load(std::shared_ptr<const gcode::Program> program) {
    return command([this, program = std::move(program)] { job_.load(program); });
}

Machine::Reply Machine::place(const Affine& placement, std::uint64_t epoch,
                              std::shared_ptr<const align::Warp> warp) {
    return command([=, this, warp = std::move(warp)] { job_.place(placement, epoch, warp); });
}

Machine::Reply Machine::seek() {
    return command([this] { job_.seek(); });
}

Machine::Reply Machine::forget_placement(bool ignore_marks) {
    return command([=, this] { job_.forget_placement(ignore_marks); });
}

Machine::Reply Machine::set_keep_outs(std::vector<KeepOut> keep_outs) {
    return command([this, keep_outs = std::move(keep_outs)] { job_.set_keep_outs(keep_outs); });
}

Machine::Reply Machine::set_laser(std::optional<bool> laser) {
    return command([=, this] { job_.set_laser(laser); });
}

Machine::Reply Machine::start_from(std::optional<Start> start) {
    return command([this, start = std::move(start)] { job_.start_from(start); });
}

Machine::Reply Machine::set_surface(std::shared_ptr<const Surface> surface) {
    return command([this, surface = std::move(surface)] { job_.set_surface(surface); });
}

Machine::Reply Machine::confirm(std::shared_ptr<const JobPlan> plan) {
    return command([this, plan = std::move(plan)] {
        check_no_procedure();
        job_.confirm(plan);
    });
}

void Machine::offer(Route route) {
    command([this, route = std::move(route)] { job_.offer(route); });
}

Machine::Reply Machine::start_cut(Press press) {
    return command([this, press] {
        check_fresh(press);
        check_no_procedure();
        job_.start();
    });
}

Machine::Reply Machine::continue_cut(Press press, bool same_length) {
    return command([=, this] {
        check_fresh(press);
        check_no_procedure();
        job_.continue_with_new_tool(same_length);
    });
}

Machine::Reply Machine::dismiss_job() {
    return command([this] { job_.dismiss(); });
}

Permit Machine::take(Press press, During during) {
    Permit permit;
    await(command([&] {
        check_fresh(press);
        check_no_procedure();
        if (during == During::no_job) check_no_job();
        if (during == During::break_or_no_job) check_no_cut();
        if (during != During::paused_job) require_idle(controller_.status());
        permit = grant();
    }));
    return permit;
}

Permit Machine::grant() {
    probe_used_ = false;
    return {permit_ = ++permits_given_};
}

std::optional<Permit> Machine::hold_job(std::uint64_t job) {
    std::optional<Permit> permit;
    await(command([&] {
        const JobProgress& now = job_.progress();
        const State state = controller_.status().state;
        if (permit_ != 0 || now.number != job || now.phase != JobProgress::Phase::cutting ||
            (state != State::running && state != State::busy)) {
            return;
        }
        controller_.pause();
        permit = grant();
        unattended_ = permit_;
    }));
    return permit;
}

std::optional<Permit> Machine::take_after(std::uint64_t job) {
    std::optional<Permit> permit;
    await(command([&] {
        const JobProgress& now = job_.progress();
        if (permit_ != 0 || now.number != job || now.phase != JobProgress::Phase::done ||
            loop_.now() - cut_until_ > press_lasts || halted_ > cut_until_ - press_lasts) {
            return;
        }
        permit = grant();
        unattended_ = permit_;
    }));
    return permit;
}

Machine::Reply Machine::go_on(Permit permit) {
    return command([this, permit] {
        check_permit(permit);
        controller_.resume();
        permit_ = 0;
    });
}

Machine::Reply Machine::correct(Permit permit, Vec3 error) {
    return command([=, this] {
        check_permit(permit);
        controller_.correct(error);
    });
}

Machine::Reply Machine::start_cut(Permit permit) {
    return command([this, permit] {
        check_permit(permit);
        job_.start();
        permit_ = 0;
    });
}

Machine::Reply Machine::continue_cut(Permit permit, bool same_length) {
    return command([=, this] {
        check_permit(permit);
        job_.continue_with_new_tool(same_length);
        permit_ = 0;
    });
}

void Machine::check_permit(Permit permit) const {
    if (permit.number != permit_ || permit_ == 0) throw Refusal(tr("Stopped."));
}

void Machine::check_way(const gcode::Program& moves) const {
    const ControllerStatus& status = controller_.status();
    const MachinePath path = trace_path(moves, 0, status.position, status.offsets);
    if (auto refusal = obstruction(moves, path, status.travel, job_.setup().keep_outs))
        throw Refusal(*refusal);
}

/// A machine that has no diagonals goes round a corner, and that is the way to check.
gcode::Program Machine::as_it_would_go(gcode::Program moves) const {
    const ControllerStatus& status = controller_.status();
    if (status.features.diagonals) return moves;
    return one_axis_at_a_time(moves, status.position, job_.setup().keep_outs);
}

Machine::Reply Machine::run(Permit permit, gcode::Program moves) {
    return command([this, permit, asked = std::move(moves)] {
        check_permit(permit);
        const auto way = std::make_shared<const gcode::Program>(as_it_would_go(asked));
        check_way(*way);
        controller_.run(way, 0, way->steps.size());
    });
}

Machine::Reply Machine::probe(Permit permit, Vec3 target, double feed) {
    return command([=, this] {
        check_permit(permit);
        if (controller_.status().spindle_on)
            throw Refusal(tr("Switch the spindle off before probing."));
        check_way({.steps = {{gcode::MachineMove{target, all_axes}}}});
        controller_.probe(target, feed);
        probe_used_ = true;
    });
}

Machine::Reply Machine::put_zero(Permit permit, Axes axes, Vec3 machine_position) {
    return command([=, this] {
        check_permit(permit);
        zero_at(axes, machine_position);
    });
}

Machine::Reply Machine::step_away(Permit permit) {
    return command([this, permit] {
        check_permit(permit);
        job_.step_away();
    });
}

Machine::Reply Machine::come_back(Permit permit, std::shared_ptr<const JobPlan> rest) {
    return command([this, permit, rest = std::move(rest)] {
        check_permit(permit);
        job_.come_back(rest);
    });
}

void Machine::give_back(Permit permit) {
    command([this, permit] {
        if (permit.number == permit_) permit_ = 0;
        if (permit_ == 0) probe_used_ = false;
    });
}

}  // namespace reticle
