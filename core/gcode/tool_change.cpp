#include "core/gcode/tool_change.hpp"

#include <algorithm>
#include <array>
#include <span>
#include <utility>

#include "core/base/refusal.hpp"

namespace reticle::gcode {
namespace {

constexpr double spin_up_seconds = 3;

template <class Kind>
bool is(const Step& step) {
    return std::holds_alternative<Kind>(step.action);
}

bool cuts(const Step& step) {
    if (const auto* move = std::get_if<Move>(&step.action)) return move->motion != Motion::rapid;
    const auto* move = std::get_if<MachineMove>(&step.action);
    return move != nullptr && move->feed > 0;
}

/// Whether the program cuts with this tool before it sets its own Spindle or Coolant.
template <class Kind>
bool cuts_before_setting(std::span<const Step> ahead) {
    const auto found = std::ranges::find_if(ahead, [](const Step& step) {
        return cuts(step) || is<Kind>(step) || is<ToolChange>(step);
    });
    return found != ahead.end() && cuts(*found);
}

/// The highest that the program goes in one work system.
struct Top {
    double z = -infinity;
    bool is_clear = false;  ///< above Z0, or a height at which the program itself makes rapids
};

std::array<Top, 6> find_tops(std::span<const Step> steps) {
    std::array<Top, 6> tops;
    Top* top = tops.data();
    for (const Step& step : steps) {
        if (const auto* system = std::get_if<WorkSystem>(&step.action)) {
            top = &tops.at(static_cast<std::size_t>(system->index));
        }
        const auto* move = std::get_if<Move>(&step.action);
        if (move == nullptr || !move->known.z || move->to.z < top->z) continue;
        if (move->to.z > top->z) *top = {move->to.z, move->to.z > 0};
        if (move->motion == Motion::rapid) top->is_clear = true;
    }
    return tops;
}

/// The part in Z of a G53, G28 or G30, as it can be repeated from anywhere.
std::optional<Action> as_retract(const Action& action) {
    if (!axes_lost_by(action).z) return std::nullopt;
    if (const auto* move = std::get_if<MachineMove>(&action)) return MachineMove{move->to, z_axis};
    if (const auto* move = std::get_if<StoredMove>(&action)) {
        return StoredMove{move->target, z_axis, true, {}};
    }
    return std::nullopt;
}

/// What the program, as written, believes of the machine.
struct Belief {
    Vec3 position;
    Axes known;
    std::size_t work_system = 0;
    Spindle spindle;
    Coolant coolant;
    std::optional<Action> retract;  ///< what took Z out of the work frame, if it still is
    float plunge_feed = 0;          ///< of the last cut downwards; else of the first cut
    bool is_rapid_height = false;   ///< a rapid brought the tool here, and above Z0
    bool has_started = false;
    bool has_moved_in_z = false;

    void follow(const Step& step) {
        if (const auto* move = std::get_if<Move>(&step.action)) follow(*move);
        if (const auto* state = std::get_if<Spindle>(&step.action)) spindle = *state;
        if (const auto* state = std::get_if<Coolant>(&step.action)) coolant = *state;
        if (const auto* system = std::get_if<WorkSystem>(&step.action)) {
            work_system = static_cast<std::size_t>(system->index);
        }
        if (const auto lift = as_retract(step.action)) retract = lift;
        const Axes lost = axes_lost_by(step.action);
        if (lost.x || lost.y) known.x = known.y = false;
        if (lost.z) known.z = false;
        if (spindle.on() || is<Move>(step) || is<MachineMove>(step) || is<StoredMove>(step)) {
            has_started = true;
        }
    }

    void follow(const Move& move) {
        const bool is_rapid = move.motion == Motion::rapid;
        if (!is_rapid && (move.to.z < position.z || plunge_feed == 0)) plunge_feed = move.feed;
        is_rapid_height = is_rapid && move.to.z > 0;
        position = move.to;
        if (move.known.x) known.x = known.y = true;
        if (move.known.z) {
            known.z = has_moved_in_z = true;
            retract.reset();
        }
    }
};

class Speller {
public:
    Speller(std::span<const Step> steps, std::optional<double> machine_z)
        : source_(steps), tops_(find_tops(steps)), machine_z_(machine_z) {}

    std::vector<Step> spell_out() && {
        steps_.reserve(source_.size() + 64);
        for (std::size_t i = 0; i < source_.size(); ++i) {
            const Step& step = source_[i];
            line_ = step.line;
            const auto* move = std::get_if<Move>(&step.action);
            if (move != nullptr && is_away_) come_back(*move, source_.subspan(i));
            if (cuts(step)) restart();
            is<ToolChange>(step) ? change(step) : add(step.action);
            if (is<Spindle>(step)) spindle_is_owed_ = false;
            if (is<Coolant>(step)) coolant_is_owed_ = false;
            belief_.follow(step);
        }
        return std::move(steps_);
    }

private:
    void change(const Step& step) {
        // A program that has retracted is higher than any lift; one yet to move in Z may be.
        const bool is_down = !belief_.retract && (machine_z_ || belief_.has_moved_in_z);
        const bool is_at_top = !machine_z_ && belief_.known.z && belief_.position.z == top().z;
        if (belief_.has_started && is_down && !is_at_top && !is_away_) lift();
        if (belief_.spindle.on()) add(Spindle{.rpm = belief_.spindle.rpm});
        if (belief_.coolant.on()) add(Coolant{});
        add(step.action);

        spindle_is_owed_ = belief_.spindle.on();
        coolant_is_owed_ = belief_.coolant.on();
        if (!belief_.has_started) return;
        // At once: the new tool may be touching the stock, and the next step may start it.
        lift();
        if (!machine_z_ && belief_.retract) add(*belief_.retract);
        is_away_ = true;
    }

    void lift() {
        if (machine_z_) {
            add(MachineMove{{0, 0, *machine_z_}, z_axis});
        } else if (top().is_clear) {
            add(Move{.to = with_z(belief_.position.xy(), top().z), .known = z_axis});
        } else if (top().z > -infinity && !belief_.retract) {
            throw Refusal(
                "The program never goes above the stock, so there is no safe height for this tool "
                "change. Add a move such as G0 Z10 before it.",
                line_);
        }
    }

    /// Puts the tool where `next`, the first move since the change, expects to start.
    void come_back(const Move& next, std::span<const Step> ahead) {
        is_away_ = false;
        const Vec3 start = belief_.position;
        // Where the program has no position to return to, at least cross before going down.
        if (belief_.known.x || next.known.all()) {
            const Vec2 over = belief_.known.x ? start.xy() : next.to.xy();
            add(Move{.to = with_z(over, std::max(top().z, start.z)), .known = xy_axes});
        }
        const bool is_vertical_rapid = next.motion == Motion::rapid && next.known.z &&
                                       (!belief_.known.x || next.to.xy() == start.xy());
        const bool is_there = !machine_z_ && start.z == top().z;
        const bool descends = belief_.known.z && !is_vertical_rapid && !is_there;
        const bool feeds = descends && !belief_.is_rapid_height && belief_.plunge_feed > 0;

        if (feeds || cuts_before_setting<Coolant>(ahead)) restart_coolant();
        if (feeds || cuts_before_setting<Spindle>(ahead)) restart_spindle();
        if (!descends) return;
        add(Move{.to = with_z(belief_.known.x ? start.xy() : next.to.xy(), start.z),
                 .feed = feeds ? belief_.plunge_feed : 0,
                 .motion = feeds ? Motion::line : Motion::rapid,
                 .known = z_axis});
    }

    void restart() {
        restart_coolant();
        restart_spindle();
    }

    void restart_coolant() {
        if (std::exchange(coolant_is_owed_, false)) add(belief_.coolant);
    }

    void restart_spindle() {
        if (!std::exchange(spindle_is_owed_, false)) return;
        add(belief_.spindle);
        add(Dwell{spin_up_seconds});
    }

    const Top& top() const { return tops_.at(belief_.work_system); }
    void add(const Action& action) { steps_.push_back({action, line_}); }

    std::span<const Step> source_;
    std::array<Top, 6> tops_;
    std::optional<double> machine_z_;
    Belief belief_;
    std::vector<Step> steps_;
    std::uint32_t line_ = 0;
    bool is_away_ = false;  ///< lifted after a change, and anywhere in X and Y
    bool spindle_is_owed_ = false;
    bool coolant_is_owed_ = false;
};

}  // namespace

Program spell_out_tool_changes(Program program, std::optional<double> machine_z) {
    if (std::ranges::any_of(program.steps, is<ToolChange>)) {
        program.steps = Speller(program.steps, machine_z).spell_out();
    }
    return program;
}

}  // namespace reticle::gcode
