#include "core/machine/machine.hpp"

#include "core/base/log.hpp"
#include "core/base/worker.hpp"

namespace reticle {
namespace {

constexpr Seconds update_period = 0.01;
constexpr std::size_t reports_kept = 64;

}  // namespace

Machine::Machine(Loop& loop, Controller& controller)
    : loop_(loop), controller_(controller), jogger_(controller, loop), job_(controller, loop) {
    update();
    loop_.every(update_period, [this] { update(); });
}

MachineSnapshot Machine::snapshot() const {
    const std::scoped_lock lock(mutex_);
    return snapshot_;
}

Vec3 Machine::position_at(Seconds time) const {
    const std::scoped_lock lock(mutex_);
    const auto after =
        std::ranges::upper_bound(reports_, time, {}, &std::pair<Seconds, Vec3>::first);
    if (after == reports_.end()) return snapshot_.controller.position;
    if (after == reports_.begin()) return after->second;
    const auto& [then, from] = *std::prev(after);
    return from + (after->second - from) * ((time - then) / (after->first - then));
}

void Machine::await(Reply reply) const {
    while (!is_ready(reply)) loop_.wait(0.001);
    reply.get();
}

void Machine::update() {
    jogger_.update();
    job_.update();

    const ControllerStatus& status = controller_.status();
    const std::scoped_lock lock(mutex_);
    const ControllerStatus& before = snapshot_.controller;
    if (status.notices != before.notices) {
        snapshot_.notice = status.notice;
        ++snapshot_.notices;
    }
    if (before.state != State::idle || status.position != before.position) {
        snapshot_.idle_since = loop_.now();
    }
    if (status.reported != before.reported) reports_.emplace_back(status.reported, status.position);
    if (reports_.size() > reports_kept) reports_.pop_front();

    snapshot_.controller = status;
    snapshot_.setup = job_.setup();
    snapshot_.confirmed = job_.confirmed();
    snapshot_.job = job_.progress();
    snapshot_.permit = permit_;
}

/// The snapshot shows the command's effect by the time its reply is ready.
Machine::Reply Machine::command(Loop::Task action) {
    const auto outcome = std::make_shared<std::promise<void>>();
    Reply reply = outcome->get_future();
    loop_.post([this, outcome, action = std::move(action)] {
        update();
        try {
            action();
            update();
            outcome->set_value();
        } catch (const Refusal& refusal) {
            log_warning("Refused: " + refusal.told());
            const std::scoped_lock lock(mutex_);
            snapshot_.notice = refusal.told();
            ++snapshot_.notices;
            outcome->set_exception(std::current_exception());
        }
    });
    return reply;
}

void Machine::check_fresh(Press press) const {
    if (loop_.now() - press.at > press_lasts || press.at < halted_) {
        throw Refusal(tr("That press came too late to act on. Press again."));
    }
}

void Machine::check_no_procedure() const {
    if (permit_ != 0) throw Refusal(tr("The camera is at work. Let it finish, or press Stop."));
}

void Machine::check_no_job() const {
    check_no_procedure();
    if (job_.progress().under_way())
        throw Refusal(tr("A job is being cut. Let it finish, or stop it."));
}

void Machine::check_free_to_jog(Press press) const {
    check_fresh(press);
    if (job_.progress().phase != JobProgress::Phase::changing_tool) check_no_job();
}

Machine::Reply Machine::stop() {
    return command([this, at = loop_.now()] {
        controller_.stop();
        halted_ = at;
        permit_ = 0;
        jogger_.abandon();
        job_.abandon();
    });
}

void Machine::pause() {
    command([this, at = loop_.now()] {
        controller_.pause();
        halted_ = at;
        jogger_.abandon();
    });
}

void Machine::end_jog() {
    command([this, at = loop_.now()] {
        jogger_.release();
        released_ = at;
    });
}

Machine::Reply Machine::resume(Press press) {
    return command([this, press] {
        check_fresh(press);
        controller_.resume();
    });
}

Machine::Reply Machine::home(Press press) {
    return command([this, press] {
        check_fresh(press);
        check_no_job();
        controller_.home();
    });
}

Machine::Reply Machine::unlock() {
    return command([this] { controller_.unlock(); });
}

Machine::Reply Machine::set_zero(Axes axes) {
    return command([this, axes] {
        const bool new_tool = job_.progress().phase == JobProgress::Phase::changing_tool;
        if (!new_tool || axes != z_axis) check_no_job();
        controller_.set_position(axes, {});
        if (new_tool) job_.note_new_zero();
    });
}

Machine::Reply Machine::select_work_system(int index) {
    return command([this, index] {
        check_no_job();
        controller_.select_work_system(index);
    });
}

Machine::Reply Machine::jog_step(Press press, Vec3 distance, double feed) {
    return command([=, this] {
        check_free_to_jog(press);
        jogger_.step(distance, feed);
    });
}

Machine::Reply Machine::jog_hold(Press press, Vec3 direction, double feed) {
    return command([=, this] {
        if (press.at <= released_) return;  // the release overtook its own press
        check_free_to_jog(press);
        jogger_.hold(direction, feed);
    });
}

void Machine::renew_jog() {
    loop_.post([this, seen = loop_.now()] { jogger_.renew(seen); });
}

Machine::Reply Machine::load(std::shared_ptr<const gcode::Program> program) {
    return command([this, program = std::move(program)] { job_.load(program); });
}

Machine::Reply Machine::place(const Affine& placement, std::uint64_t epoch) {
    return command([=, this] { job_.place(placement, epoch); });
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

Machine::Reply Machine::confirm(std::shared_ptr<const JobPlan> plan) {
    return command([this, plan = std::move(plan)] {
        check_no_procedure();
        job_.confirm(plan);
    });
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
        job_.continue_with_new_tool(same_length);
    });
}

Machine::Reply Machine::dismiss_job() {
    return command([this] { job_.dismiss(); });
}

Permit Machine::take(Press press) {
    Permit permit;
    await(command([&] {
        check_fresh(press);
        check_no_job();
        require_idle(controller_.status());
        permit.number = permit_ = ++permits_given_;
    }));
    return permit;
}

Machine::Reply Machine::run(Permit permit, gcode::Program moves) {
    return command(
        [this, permit, moves = std::make_shared<const gcode::Program>(std::move(moves))] {
            if (permit.number != permit_ || permit_ == 0) throw Refusal("Stopped.");
            const ControllerStatus& status = controller_.status();
            const MachinePath path = trace_path(*moves, 0, status.position, status.offsets);
            if (auto refusal = obstruction(*moves, path, status.travel, job_.setup().keep_outs)) {
                throw Refusal(*refusal);
            }
            controller_.run(moves, 0, moves->steps.size());
        });
}

void Machine::give_back(Permit permit) {
    command([this, permit] {
        if (permit.number == permit_) permit_ = 0;
    });
}

}  // namespace reticle
