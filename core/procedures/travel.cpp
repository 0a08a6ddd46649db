#include "core/procedures/travel.hpp"

#include "core/procedures/detour.hpp"

namespace reticle {
namespace {

constexpr double already_there = 0.005;

const Travel& known_travel(const ControllerStatus& status) {
    if (!status.homed || !status.travel) throw Refusal(tr("Home the machine first."));
    return *status.travel;
}

std::shared_ptr<const JobPlan> rest_of_job(const MachineSnapshot& now,
                                           const std::optional<gcode::Entry>& entry) {
    if (!now.job.under_way()) throw Refusal(tr("No job is waiting."));
    return std::make_shared<const JobPlan>(
        plan_from(*now.job.plan, entry.value_or(now.job.reached), now.setup, now.controller));
}

}  // namespace

void rise_to(Hands& hands, double z) {
    const ControllerStatus now = hands.status();
    if (now.travel) z = std::min(z, now.travel->clear.max.z);
    if (z > now.position.z + already_there) hands.run({gcode::MachineMove{{0, 0, z}, z_axis}});
}

void lift(Hands& hands, double safe_height) {
    hands.require_trusted();
    rise_to(hands, hands.status().offsets.origin.z + safe_height);
}

void lift_to_top(Hands& hands) {
    rise_to(hands, known_travel(hands.status()).clear.max.z);
}

void go_to(Hands& hands, Vec2 xy, std::optional<double> z, double safe_height) {
    hands.require_trusted();
    const ControllerStatus now = hands.status();
    const bool crosses = length(xy - now.position.xy()) > already_there;
    double height = now.position.z;
    if (crosses) height = std::max(height, now.offsets.origin.z + safe_height);
    if (now.travel) height = std::min(height, std::max(now.travel->clear.max.z, now.position.z));
    height = std::max(height, z.value_or(height));

    // One list, so that nothing moves unless all of it may.
    std::vector<gcode::Action> moves{gcode::Spindle{}};
    if (height > now.position.z) moves.emplace_back(gcode::MachineMove{with_z(xy, height), z_axis});
    if (crosses) moves.emplace_back(gcode::MachineMove{with_z(xy, height), xy_axes});
    if (z && *z < height)
        moves.emplace_back(gcode::MachineMove{with_z(xy, *z), z_axis, descent_feed});
    hands.run(moves);
}

void find_way_to(Hands& hands, Vec2 xy, double safe_height) {
    lift(hands, safe_height);
    const MachineSnapshot now = hands.snapshot();
    const Vec3 from = now.controller.position;
    for (const Vec2 point :
         detour(from.xy(), xy, from.z, now.setup.keep_outs, now.controller.travel))
        go_to(hands, point, {}, safe_height);
    go_to(hands, xy, {}, safe_height);
}

void park(Hands& hands, std::optional<Vec2> place) {
    const ControllerStatus now = hands.status();
    const Vec3 far = known_travel(now).clear.max;
    go_to(hands, place.value_or(Vec2{now.position.x, far.y}), far.z, 0);
}

void leave_cut(Hands& hands, const std::optional<gcode::Entry>& entry) {
    rest_of_job(hands.snapshot(), entry);
    hands.machine().await(hands.machine().step_away(hands.permit()));
    hands.wait_for_idle();
}

void step_away(Hands& hands, double safe_height) {
    leave_cut(hands);
    lift(hands, safe_height);
}

void come_back(Hands& hands, const std::optional<gcode::Entry>& entry) {
    const MachineSnapshot now = hands.snapshot();
    const std::shared_ptr<const JobPlan> rest = rest_of_job(now, entry);
    hands.machine().offer(
        {rest, 0, now.controller.position, now.controller.offsets, rest->path, rest->refusal});
    hands.machine().await(hands.machine().come_back(hands.permit(), rest));
}

}  // namespace reticle
