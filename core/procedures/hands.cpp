#include "core/procedures/hands.hpp"

namespace reticle {
namespace {

constexpr Seconds poll_period = 0.01;

}  // namespace

Hands::Hands(Machine& machine, Press press, During during)
    : Hands(machine, machine.take(press, during)) {}

Hands::Hands(Machine& machine, Permit permit)
    : machine_(machine), permit_(permit), epoch_(machine.snapshot().controller.epoch) {}

Hands::~Hands() {
    machine_.give_back(permit_);
}

MachineSnapshot Hands::snapshot() const {
    MachineSnapshot now = machine_.snapshot();
    if (now.permit != permit_.number) throw Stopped();
    const ControllerStatus& controller = now.controller;
    if (controller.state == State::alarm || controller.state == State::offline) {
        throw Refusal(controller.reason);
    }
    if (controller.epoch != epoch_) throw Refusal(lost_position());
    return now;
}

void Hands::require_trusted() const {
    if (!status().trusted) throw Refusal(lost_position());
}

void Hands::wait(Seconds duration) const {
    const Seconds until = machine_.loop().now() + duration;
    do {
        machine_.loop().wait(poll_period);
        snapshot();
    } while (machine_.loop().now() < until);
}

void Hands::wait_for_idle() const {
    while (status().state != State::idle) wait(0);
}

void Hands::begin(const std::vector<gcode::Action>& actions) {
    wait_for_idle();  // it may have been paused
    gcode::Program moves;
    for (const gcode::Action& action : actions) moves.steps.push_back({action});
    machine_.await(machine_.run(permit_, std::move(moves)));
}

bool Hands::arrived() const {
    const Streaming stream = status().stream;
    if (stream.phase == Streaming::Phase::failed) throw Refusal(stream.failure);
    if (stream.phase == Streaming::Phase::stopped) throw Stopped();
    return stream.phase == Streaming::Phase::done;
}

void Hands::run(const std::vector<gcode::Action>& actions) {
    begin(actions);
    while (!arrived()) wait(0);
}

std::optional<Vec3> Hands::probe(Vec3 distance, double feed) {
    wait_for_idle();
    const ControllerStatus now = status();
    Vec3 target = now.position + distance;
    if (now.travel) {
        const Axes moving{distance.x != 0, distance.y != 0, distance.z != 0};
        target = with_axes(target, moving, now.travel->clear.clamp(target));
    }
    if (dot(target - now.position, distance) < 0.01 * length(distance)) {
        throw Refusal(tr("That is the end of the machine's travel."));
    }
    machine_.await(machine_.probe(permit_, target, feed));
    wait_for_idle();
    return status().touch;
}

void Hands::put_zero(Axes axes, Vec3 machine_position) {
    wait_for_idle();
    machine_.await(machine_.put_zero(permit_, axes, machine_position));
    wait_for_idle();
    const Vec3 origin = status().offsets.origin;
    if (length(with_axes(origin, axes, machine_position) - origin) > 0.02) {
        throw Refusal(tr("The controller did not take the new zero."));
    }
}

}  // namespace reticle
