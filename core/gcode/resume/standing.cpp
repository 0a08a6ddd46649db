#include "core/gcode/resume/standing.hpp"

namespace reticle::gcode {
namespace {

/// The part in X and Y of a G53, G28 or G30, as a rapid that can be repeated from anywhere.
Action level_part(const Action& action, Axes axes) {
    if (const auto* move = std::get_if<MachineMove>(&action)) return MachineMove{move->to, axes};
    return StoredMove{
        .target = std::get<StoredMove>(action).target, .axes = axes, .relative = true};
}

bool goes_to_same_height(const Action& a, const Action& b) {
    if (a.index() != b.index()) return false;
    if (const auto* move = std::get_if<MachineMove>(&a)) {
        return move->to.z == std::get<MachineMove>(b).to.z;
    }
    return std::get<StoredMove>(a).target == std::get<StoredMove>(b).target;
}

/// Sees each step before the belief does.
class Follower {
public:
    explicit Follower(Standing& standing) : now_(standing) {}

    void operator()(const Move& move) {
        if (move.has_a) now_.a = move.a;
        if (move.known.x) forget_parking();
        if (move.known.z) now_.has_left_retract = false;
        if (move.known.z && move.named.z) {
            now_.has_worked_in_z = true;
            now_.working_length = now_.length;
        }
        is_spinning_up_ = is_spinning_up_ && move.motion == Motion::rapid;
    }
    void operator()(const MachineMove& move) { leave_work(move); }
    void operator()(const StoredMove& move) {
        leave_work(move);
        if (!move.axes.any()) now_.a.reset();
    }
    void operator()(const Spindle& spindle) {
        if (!spindle.on() || now_.belief.spindle.on()) return;
        is_spinning_up_ = true;
        now_.spin_up = 0;
    }
    void operator()(const Dwell& dwell) {
        if (is_spinning_up_) now_.spin_up = std::max(now_.spin_up, dwell.seconds);
    }
    void operator()(const ToolChange& change) {
        now_.tool = change.tool;
        now_.has_worked_in_z = false;
    }
    void operator()(const WorkSystem& system) {
        now_.system = system;
        now_.parked_from.reset();
        now_.a.reset();
    }
    void operator()(const ToolLength& length) { now_.length = length; }
    void operator()(const SpindleSync& sync) { now_.sync = sync; }
    template <class Other>
    void operator()(const Other& /*kept_by_the_belief*/) {}

private:
    void forget_parking() {
        now_.parking.clear();
        now_.parked_from.reset();
    }

    void leave_work(const Action& action) {
        const Axes lost = axes_lost_by(action);
        if (lost.z && now_.belief.retract) {
            now_.has_left_retract = !goes_to_same_height(*now_.belief.retract, action);
        }
        if (!lost.x && !lost.y) return;
        if (now_.belief.known.x) now_.parked_from = now_.belief.position.xy();
        if (lost.x && lost.y) forget_parking();
        now_.parking.push_back(level_part(action, {lost.x, lost.y, false}));
    }

    Standing& now_;
    bool is_spinning_up_ = false;
};

/// The length in force at the tool's first move in Z.
std::optional<ToolLength> length_ahead(std::span<const Step> ahead, std::optional<ToolLength> now) {
    for (const Step& step : ahead) {
        if (const auto* length = std::get_if<ToolLength>(&step.action)) now = *length;
        const auto* move = std::get_if<Move>(&step.action);
        if (move != nullptr && move->known.z && move->named.z) break;
        if (std::holds_alternative<ToolChange>(step.action)) break;
    }
    return now;
}

}  // namespace

Standing standing_before(std::span<const Step> steps, std::size_t step) {
    Standing standing;
    Follower follower(standing);
    bool has_moved = false;
    for (const Step& each : steps.first(step)) {
        std::visit(follower, each.action);
        standing.belief.follow(each.action);
        if (std::holds_alternative<OwnCode>(each.action)) standing.own_code = each;
        has_moved = has_moved || is_motion(each.action);
    }
    // A lift before the program's first move belongs in the work system of that move.
    for (const Step& each : steps.subspan(step)) {
        if (has_moved || is_motion(each.action)) break;
        if (const auto* system = std::get_if<WorkSystem>(&each.action)) {
            follower(*system);
            standing.belief.follow(*system);
        }
    }
    if (!standing.has_worked_in_z) {
        standing.working_length = length_ahead(steps.subspan(step), standing.length);
    }
    return standing;
}

}  // namespace reticle::gcode
