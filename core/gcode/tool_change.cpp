#include "core/gcode/tool_change.hpp"

#include <algorithm>
#include <array>
#include <span>
#include <utility>

#include "core/base/refusal.hpp"
#include "core/base/words.hpp"
#include "core/gcode/belief.hpp"
#include "core/gcode/tops.hpp"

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

class Speller {
public:
    Speller(std::span<const Step> source, std::optional<double> machine_z, Program& spelled)
        : source_(source), tops_(find_tops(source)), machine_z_(machine_z), spelled_(spelled) {}

    void run() {
        for (std::size_t i = 0; i < source_.size(); ++i) {
            const Step& step = source_[i];
            line_ = step.line;
            const auto* move = std::get_if<Move>(&step.action);
            if (move != nullptr && is_away_) come_back(*move, source_.subspan(i));
            if (cuts(step)) restart();
            if (is<ToolChange>(step)) stop();
            add(step.action);
            if (is<ToolChange>(step)) leave();
            if (is<Spindle>(step)) spindle_is_owed_ = false;
            if (is<Coolant>(step)) coolant_is_owed_ = false;
            belief_.follow(step.action);
        }
    }

private:
    void stop() {
        // A program that has retracted is higher than any lift; one yet to move in Z may be.
        const bool is_down = !belief_.retract && (machine_z_ || belief_.has_moved_in_z);
        if (belief_.has_started && is_down && !is_at_top() && !is_away_) lift();

        spindle_is_owed_ = belief_.spindle.on();
        coolant_is_owed_ = belief_.coolant.on();
        if (spindle_is_owed_) add(Spindle{.rpm = belief_.spindle.rpm});
        if (coolant_is_owed_) add(Coolant{});
    }

    /// At once: the new tool may be touching the stock, and the next step may start it.
    void leave() {
        if (!belief_.has_started) return;
        lift();
        is_away_ = true;
        const bool has_z = std::ranges::any_of(tops_, &Top::exists);
        if (has_z || std::exchange(has_warned_, true)) return;
        spelled_.warnings.push_back(
            {line_,
             tr("The program gives no Z, so nothing sets the tool's height after a change.")});
    }

    void lift() {
        if (machine_z_) {
            add(MachineMove{{0, 0, *machine_z_}, z_axis});
        } else if (belief_.retract) {
            add(*belief_.retract);
        } else if (top().is_clear) {
            add(Move{.to = with_z(belief_.position.xy(), top().z), .known = z_axis});
        } else if (top().exists()) {
            throw Refusal(tr("The program never goes above the stock, so there is no safe height "
                             "for this tool "
                             "change. Add a move such as G0 Z10 before it."),
                          line_);
        }
    }

    /// Puts the tool where `next`, the first move since the change, expects to start.
    void come_back(const Move& next, std::span<const Step> ahead) {
        is_away_ = false;
        const Vec3 start = belief_.position;
        // Where the program has no position to return to, at least cross before going down.
        // So too where it goes on by a level rapid: it counts on M6 to have left the head high.
        const bool crosses_next =
            next.motion == Motion::rapid && next.named == xy_axes && belief_.is_rapid_height;
        const Vec2 over = belief_.known.x && !crosses_next ? start.xy() : next.to.xy();
        if (belief_.known.x || next.known.all()) {
            add(Move{.to = with_z(over, std::max(top().z, start.z)), .known = xy_axes});
        }
        const bool is_vertical_rapid =
            next.motion == Motion::rapid && next.known.z && next.to.xy() == over;
        const bool descends = belief_.known.z && !is_vertical_rapid && !is_at_top();
        const bool feeds = descends && !belief_.is_rapid_height && belief_.plunge_feed > 0;

        if (feeds || cuts_before_setting<Coolant>(ahead)) restart_coolant();
        if (feeds || cuts_before_setting<Spindle>(ahead)) restart_spindle();
        if (!descends) return;
        add(Move{.to = with_z(over, start.z),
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
    bool is_at_top() const {
        return !machine_z_ && belief_.known.z && belief_.position.z == top().z;
    }
    void add(const Action& action) { spelled_.steps.push_back({action, line_}); }

    std::span<const Step> source_;
    std::array<Top, 6> tops_;
    std::optional<double> machine_z_;
    Program& spelled_;
    Belief belief_;
    std::uint32_t line_ = 0;
    bool is_away_ = false;  ///< lifted after a change, and anywhere in X and Y
    bool spindle_is_owed_ = false;
    bool coolant_is_owed_ = false;
    bool has_warned_ = false;
};

}  // namespace

Program spell_out_tool_changes(Program program, std::optional<double> machine_z) {
    constexpr std::size_t most_added = 10;  // for each change
    const auto changes =
        static_cast<std::size_t>(std::ranges::count_if(program.steps, is<ToolChange>));
    if (changes == 0) return program;
    const std::vector<Step> source = std::exchange(program.steps, {});
    program.steps.reserve(source.size() + changes * most_added);
    Speller(source, machine_z, program).run();
    return program;
}

}  // namespace reticle::gcode
