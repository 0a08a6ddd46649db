#include "core/procedures/rig.hpp"

namespace reticle {
namespace {

constexpr Seconds poll_period = 0.01;
/// For the exposure itself, a lag that wanders, and the head's ringing after it stops.
constexpr Seconds settling = 0.12;
constexpr Seconds camera_patience = 5;
/// Longer than the backlash of any machine worth aligning.
constexpr double run_up = 1;
/// Slow enough for a hand to reach Stop, should Z zero be wrong.
constexpr float descent_feed = 900;

}  // namespace

bool shows_rest(const Frame& frame, const MachineSnapshot& machine, Seconds lag) {
    return machine.controller.state == State::idle &&
           frame.arrived - lag >= machine.idle_since + settling;
}

Rig::Rig(Machine& machine, Camera& camera, Press press)
    : machine_(machine),
      camera_(camera),
      permit_(machine.take(press)),
      epoch_(machine.snapshot().controller.epoch) {}

Rig::~Rig() {
    machine_.give_back(permit_);
}

MachineSnapshot Rig::snapshot() const {
    MachineSnapshot now = machine_.snapshot();
    if (now.permit != permit_.number) throw Stopped();
    const ControllerStatus& controller = now.controller;
    if (controller.state == State::alarm || controller.state == State::offline) {
        throw Refusal(controller.reason);
    }
    if (controller.epoch != epoch_ || !controller.trusted) {
        throw Refusal(lost_position());
    }
    return now;
}

void Rig::wait(Seconds duration) const {
    const Seconds until = machine_.loop().now() + duration;
    do {
        machine_.loop().wait(poll_period);
        snapshot();
    } while (machine_.loop().now() < until);
}

bool Rig::can_reach(Vec2 machine_xy) const {
    const MachineSnapshot now = snapshot();
    const std::optional<Travel>& travel = now.controller.travel;
    return (!travel || footprint(travel->clear).contains(machine_xy)) &&
           std::ranges::none_of(now.setup.keep_outs, [&](const KeepOut& zone) {
               return zone.area.grown(keep_out_margin + run_up).contains(machine_xy);
           });
}

void Rig::move_to(Vec2 machine_xy, double height) {
    const ControllerStatus now = status();
    const Vec3 target =
        with_z(machine_xy, now.offsets.origin.z + std::max(height, least_look_height));
    Vec3 approach = target - Vec3{run_up, run_up, 0};
    if (now.travel) approach = now.travel->clear.clamp(approach);

    std::vector<gcode::Action> moves{gcode::Spindle{}};
    if (now.position.z < target.z) moves.emplace_back(gcode::MachineMove{target, z_axis});
    moves.emplace_back(gcode::MachineMove{approach, xy_axes});
    moves.emplace_back(gcode::MachineMove{target, xy_axes});
    if (now.position.z > target.z) {
        moves.emplace_back(gcode::MachineMove{target, z_axis, descent_feed});
    }
    run(moves);
}

void Rig::begin(const std::vector<gcode::Action>& actions) {
    while (status().state != State::idle) wait(0);  // paused, most likely
    gcode::Program moves;
    for (const gcode::Action& action : actions) moves.steps.push_back({action});
    machine_.await(machine_.run(permit_, std::move(moves)));
}

bool Rig::arrived() const {
    const Streaming stream = status().stream;
    if (stream.phase == Streaming::Phase::failed) throw Refusal(stream.failure);
    if (stream.phase == Streaming::Phase::stopped) throw Stopped();
    return stream.phase == Streaming::Phase::done;
}

void Rig::run(const std::vector<gcode::Action>& actions) {
    begin(actions);
    while (!arrived()) wait(0);
}

Frame Rig::glance() {
    const Seconds give_up = machine_.loop().now() + camera_patience;
    for (; machine_.loop().now() < give_up; wait(0)) {
        const std::optional<Frame> frame = camera_.latest();
        if (!frame || frame->number == last_frame_) continue;
        last_frame_ = frame->number;
        return *frame;
    }
    throw Refusal(tr("The camera gives no picture. ") + camera_.trouble());
}

Frame Rig::look(Seconds lag) {
    for (;; wait(0)) {
        // No frame can do before its time, and asking for one costs the simulator a rendering.
        if (!shows_rest({.arrived = machine_.loop().now()}, snapshot(), lag)) continue;
        Frame frame = glance();
        if (shows_rest(frame, snapshot(), lag)) return frame;
    }
}

}  // namespace reticle
