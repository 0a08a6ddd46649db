#include "core/procedures/rig.hpp"

#include "core/procedures/detour.hpp"

namespace reticle {
namespace {

/// For the exposure itself, a lag that wanders, and the head's ringing after it stops.
constexpr Seconds settling = 0.12;
constexpr Seconds camera_patience = 5;
/// Longer than the backlash of any machine worth aligning.
constexpr double run_up = 1;

}  // namespace

bool shows_rest(const Frame& frame, const MachineSnapshot& machine, Seconds lag) {
    return machine.controller.state == State::idle &&
           frame.arrived - lag >= machine.idle_since + settling;
}

Rig::Rig(Machine& machine, Camera& camera, Press press, During during)
    : Hands(machine, press, during), camera_(camera) {
    require_trusted();
}

Rig::Rig(Machine& machine, Camera& camera, Permit permit)
    : Hands(machine, permit), camera_(camera) {
    require_trusted();
}

bool can_reach(const MachineSnapshot& now, Vec2 machine_xy) {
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
    for (const Vec2 point :
         detour(now.position.xy(), approach.xy(), std::max(now.position.z, target.z),
                snapshot().setup.keep_outs, now.travel)) {
        moves.emplace_back(gcode::MachineMove{with_z(point, 0), xy_axes});
    }
    moves.emplace_back(gcode::MachineMove{approach, xy_axes});
    moves.emplace_back(gcode::MachineMove{target, xy_axes});
    if (now.position.z > target.z) {
        moves.emplace_back(gcode::MachineMove{target, z_axis, descent_feed});
    }
    run(moves);
}

Frame Rig::glance() {
    const Seconds give_up = machine().loop().now() + camera_patience;
    for (; machine().loop().now() < give_up; wait(0)) {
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
        if (!shows_rest({.arrived = machine().loop().now()}, snapshot(), lag)) continue;
        Frame frame = glance();
        if (shows_rest(frame, snapshot(), lag)) return frame;
    }
}

}  // namespace reticle
