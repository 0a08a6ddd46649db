#include "core/machine/machine.hpp"

#include "core/base/log.hpp"
#include "core/base/worker.hpp"

namespace reticle {
namespace {

constexpr Seconds update_period = 0.01;
/// Five seconds of them, from a controller that has news at every update.
constexpr std::size_t reports_kept = 512;
/// A controller may take this long to show the overrides that it was asked for.
constexpr Seconds override_delay = 2;

}  // namespace

Machine::Machine(Loop& loop, Controller& controller)
    : loop_(loop), controller_(controller), jogger_(controller_, loop), job_(controller_, loop) {
    update();
    loop_.every(update_period, [this] { update(); });
}

MachineSnapshot Machine::snapshot() const {
    const std::scoped_lock lock(mutex_);
    return snapshot_;
}

Vec3 Machine::position_at(Seconds time) const {
    const std::scoped_lock lock(mutex_);
    const auto after = std::ranges::upper_bound(reports_, time, {}, &PositionReport::time);
    if (after == reports_.end()) return snapshot_.controller.position;
    if (after == reports_.begin()) return after->position;
    const auto& [then, from] = *std::prev(after);
    return from + (after->position - from) * ((time - then) / (after->time - then));
}

std::vector<PositionReport> Machine::reports_after(Seconds time) const {
    const std::scoped_lock lock(mutex_);
    return {std::ranges::upper_bound(reports_, time, {}, &PositionReport::time), reports_.end()};
}

void Machine::await(Reply reply) const {
    while (!is_ready(reply)) loop_.wait(0.001);
    reply.get();
}

void Machine::update() {
    jogger_.update();
    job_.update();
    if (job_.progress().phase == JobProgress::Phase::cutting) cut_until_ = loop_.now();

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
    if (status.reported != before.reported) reports_.push_back({status.reported, status.position});
    if (reports_.size() > reports_kept) reports_.pop_front();

    const bool closes = status.probe_closed && !before.probe_closed;
    snapshot_.probe_proven = !probe_used_ && (snapshot_.probe_proven || closes);
    snapshot_.controller = status;
    snapshot_.setup = job_.setup();
    snapshot_.confirmed = job_.confirmed();
    snapshot_.job = job_.progress();
    snapshot_.next_route = job_.next_route();
    snapshot_.permit = permit_;
    snapshot_.correction = controller_.error();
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
    if (permit_ != 0) throw Refusal(tr("The machine is at work. Let it finish, or press Stop."));
}

void Machine::check_no_job() const {
    check_no_procedure();
    if (job_.progress().under_way())
        throw Refusal(tr("A job is being cut. Let it finish, or stop it."));
}

void Machine::check_no_cut() const {
    check_no_procedure();
    if (!job_.progress().on_break()) check_no_job();
}

Machine::Reply Machine::stop() {
    return command([this, at = loop_.now()] {
        controller_.stop();
        halted_ = at;
        overrides_asked_at_ = -infinity;
        permit_ = 0;
        jogger_.abandon();
        job_.abandon();
    });
}

void Machine::pause() {
    command([this, at = loop_.now()] {
        controller_.pause();
        halted_ = at;
        if (permit_ == unattended_) permit_ = 0;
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
        if (job_.progress().phase == JobProgress::Phase::cutting) check_no_procedure();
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
        check_no_cut();
        Vec3 here = controller_.status().position;
        if (axes.z) here.z -= job_.setup().top_at(here.xy());
        zero_at(axes, here);
    });
}

Machine::Reply Machine::restore_zero(Vec3 machine_position) {
    return command([=, this] {
        check_no_job();
        controller_.set_position(all_axes, controller_.status().position - machine_position);
    });
}

void Machine::zero_at(Axes axes, Vec3 machine_position) {
    const bool in_job = job_.progress().under_way();
    if (in_job && axes != z_axis) throw Refusal(tr("Only Z can be zeroed while a job waits."));
    job_.check_new_z_zero();
    controller_.set_position(axes, controller_.status().position - machine_position);
    if (axes.z) job_.note_new_z_zero();
    const std::scoped_lock lock(mutex_);
    if (axes.z) ++snapshot_.z_zeroings;
}

Machine::Reply Machine::select_work_system(int index) {
    return command([this, index] {
        check_no_job();
        controller_.select_work_system(index);
    });
}

void Machine::run_alone(const gcode::Action& action) {
    controller_.run(std::make_shared<const gcode::Program>(gcode::Program{.steps = {{action}}}), 0,
                    1);
}

Machine::Reply Machine::switch_spindle(Press press, gcode::Spindle spindle) {
    return command([=, this] {
        check_no_job();
        if (spindle.on()) check_fresh(press);
        const bool laser =
            job_.setup().laser == true || controller_.status().abilities.laser == true;
        if (spindle.on() && laser) throw Refusal(tr("A laser is never switched on by hand."));
        run_alone(spindle);
    });
}

Machine::Reply Machine::switch_coolant(Press press, gcode::Coolant coolant) {
    return command([=, this] {
        check_no_cut();
        if (coolant.on()) check_fresh(press);
        run_alone(coolant);
    });
}

Machine::Reply Machine::change_overrides(std::function<void(Overrides&)> change) {
    return command([this, change = std::move(change)] {
        const bool pending = loop_.now() - overrides_asked_at_ < override_delay;
        Overrides wanted = pending ? overrides_asked_ : controller_.status().overrides;
        change(wanted);
        wanted.feed = std::clamp(wanted.feed, 10, 200);
        wanted.spindle = std::clamp(wanted.spindle, 10, 200);
        wanted.rapid = wanted.rapid >= 100 ? 100 : wanted.rapid >= 50 ? 50 : 25;
        controller_.set_overrides(wanted);
        overrides_asked_ = wanted;
        overrides_asked_at_ = loop_.now();
    });
}

Machine::Reply Machine::send_lines(Press press, std::vector<std::string> lines) {
    return command([this, press, lines = std::move(lines)] {
        check_fresh(press);
        check_no_job();
        controller_.send_lines(lines);
    });
}

Machine::Reply Machine::change_setting(std::string key, std::string value) {
    return command([this, key = std::move(key), value = std::move(value)] {
        check_no_job();
        controller_.change_setting(key, value);
    });
}

Machine::Reply Machine::reverse(std::size_t axis) {
    return command([this, axis] {
        check_no_job();
        controller_.reverse(axis);
    });
}

Machine::Reply Machine::use_pendant(Press press, std::function<void(Pendant&)> use) {
    return command([this, press, use = std::move(use)] {
        check_fresh(press);
        check_no_procedure();
        use(controller_.pendant());
    });
}

Machine::Reply Machine::jog_step(Press press, Vec3 distance, double feed) {
    return command([=, this] {
        check_fresh(press);
        check_no_cut();
        jogger_.step(distance, feed);
    });
}

Machine::Reply Machine::jog_hold(Press press, Vec3 direction, double feed) {
    return command([=, this] {
        if (press.at <= released_) return;  // the release overtook its own press
        check_fresh(press);
        check_no_cut();
        jogger_.hold(direction, feed, press.at + press_lasts);
    });
}

void Machine::renew_jog() {
    loop_.post([this, seen = loop_.now()] { jogger_.renew(seen); });
}

}  // namespace reticle
