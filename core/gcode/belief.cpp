#include "core/gcode/belief.hpp"

namespace reticle::gcode {
namespace {

/// The part in Z of a G53, G28 or G30, in a form that can be repeated from anywhere.
std::optional<Action> as_retract(const Action& action) {
    if (!axes_lost_by(action).z) return std::nullopt;
    if (const auto* move = std::get_if<MachineMove>(&action)) return MachineMove{move->to, z_axis};
    if (const auto* move = std::get_if<StoredMove>(&action)) {
        return StoredMove{.target = move->target, .axes = z_axis, .relative = true};
    }
    return std::nullopt;
}

}  // namespace

void Belief::follow(const Action& action) {
    if (const auto* move = std::get_if<Move>(&action)) follow_move(*move);
    if (const auto* state = std::get_if<Spindle>(&action)) spindle = *state;
    if (const auto* state = std::get_if<Coolant>(&action)) coolant = *state;
    if (const auto* system = std::get_if<WorkSystem>(&action)) {
        work_system = static_cast<std::size_t>(system->index);
    }
    // Only the first is sure to go up. A later one may go down to a tool rack.
    if (!retract) retract = as_retract(action);

    const Axes lost = axes_lost_by(action);
    if (lost.x || lost.y) known.x = known.y = false;
    if (lost.z) known.z = false;
    has_started = has_started || spindle.on() || is_motion(action);
}

void Belief::follow_move(const Move& move) {
    const bool is_rapid = move.motion == Motion::rapid;
    const bool has_plain_feed = !is_rapid && !move.inverse_time;
    if (has_plain_feed && (move.to.z < position.z || plunge_feed == 0)) plunge_feed = move.feed;
    is_rapid_height = is_rapid && move.to.z > 0;
    if (move.sets_power()) spindle.rpm = move.power;
    position = move.to;
    if (move.known.x) known.x = known.y = true;
    if (move.known.z) {
        known.z = has_moved_in_z = true;
        retract.reset();
    }
}

}  // namespace reticle::gcode
