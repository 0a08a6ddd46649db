// What the driver sends for each thing that it is told to do.
#include <fmt/core.h>

#include "core/base/refusal.hpp"
#include "drivers/grbl/grbl_controller.hpp"

namespace reticle::grbl {
namespace {

constexpr std::size_t most_queued_jogs = 4;

}  // namespace

void GrblController::home() {
    if (status_.state != State::alarm) require_idle(status_);
    if (!status_.can_home) throw Refusal("Homing is switched off in the controller ($22).");
    homing_began_ = loop_.now();
    ask({{"$H", Line::Kind::homing}});
}

void GrblController::unlock() {
    if (status_.state != State::alarm) throw Refusal("The machine is not locked.");
    ask({{"$X"}});
}

void GrblController::set_position(Axes axes, Vec3 reads) {
    require_idle(status_);
    std::string line = fmt::format("G21 G10 L20 P{}", status_.offsets.active + 1);
    for (std::size_t axis = 0; axis < 3; ++axis) {
        if (axes[axis]) line += fmt::format(" {}{:.4f}", "XYZ"[axis], reads[axis]);
    }
    firmware_.forget_origin();
    zeroing_ = axes;
    ask({{line, Line::Kind::storing}, {"$#"}});
}

void GrblController::select_work_system(int index) {
    require_idle(status_);
    firmware_.forget_origin();
    ask({{fmt::format("G{}", 54 + index)}, {"$G"}});
}

/// A laser that was left on burns through a jog, and M3 fires it on the spot unless G0 is in force.
void GrblController::put_out_beam() {
    if (firmware_.laser_mode()) talk_.commands.push_back({"G0 M5"});
}

void GrblController::jog_to(Vec3 target, double feed) {
    const bool follows_a_step = status_.state == State::jogging && talk_.jogging &&
                                !talk_.cancelling_jog && !talk_.jog.holding() &&
                                talk_.jog.queued() < most_queued_jogs;
    if (!follows_a_step) require_idle(status_);
    if (!follows_a_step) put_out_beam();
    talk_.jog.queue(status_.position, target, feed);
    talk_.jogging = true;
    advance();
}

void GrblController::jog_toward(Vec3 limit, double feed) {
    require_idle(status_);
    put_out_beam();
    talk_.jog.hold(status_.position, limit, feed, status_.limits);
    talk_.jogging = true;
    advance();
}

void GrblController::cancel_jog() {
    if (!talk_.jogging) return;
    send(Realtime::cancel_jog);
    talk_.jog = {};
    talk_.cancelling_jog = true;
}

void GrblController::run(std::shared_ptr<const gcode::Program> program, std::size_t first,
                         std::size_t last) {
    require_idle(status_);
    put_out_beam();
    talk_.streamer.emplace(std::move(program), first, last, firmware_.planner_blocks(),
                           loop_.now());
    status_.stream = {.phase = Streaming::Phase::running};
    advance();
}

void GrblController::pause() {
    if (status_.state == State::homing) return stop();  // GRBL cannot hold while homing
    if (talk_.jogging) return cancel_jog();
    if (phase_ != Phase::talking || talk_.activity == Activity::alarm) return;
    send(Realtime::hold);
    steered_ = loop_.now();
    talk_.holding = true;
    publish();
}

void GrblController::resume() {
    if (status_.state != State::paused) throw Refusal("The machine is not paused.");
    if (talk_.activity == Activity::door_open) throw Refusal(status_.reason);
    if (!talk_.introduced && !talk_.holding) {
        throw Refusal("The controller holds moves that Reticle did not send. Press Stop.");
    }
    send(Realtime::resume);
    steered_ = progressed_ = loop_.now();
    talk_.holding = false;
    talk_.activity = Activity::run;  // until a report says otherwise
    publish();
}

void GrblController::stop() {
    if (phase_ == Phase::closed || phase_ == Phase::opening) return;
    if (status_.state == State::homing) {
        lose_position();
        reset();
    } else if (phase_ == Phase::talking) {
        brake();
    } else if (phase_ == Phase::booting) {
        // A controller that did not reboot may be in the middle of another sender's job.
        introduce();
        brake();
    }
    end_stream(Streaming::Phase::stopped);
    publish();
}

}  // namespace reticle::grbl
