#include "core/gcode/tool_signs.hpp"

#include "core/gcode/belief.hpp"

namespace reticle::gcode {
namespace {

/// Lasers count their power to 100, 255 or 1000. No router cuts at so few rpm.
constexpr double most_power = 1000;

using Line = std::optional<std::uint32_t>;

class Watcher {
public:
    void follow(const Step& step) {
        line_ = step.line;
        const Belief before = belief_;
        belief_.follow(step.action);
        const auto* move = std::get_if<Move>(&step.action);
        if (move == nullptr) return;
        if (move->motion == Motion::rapid) {
            watch_rapid(before, *move);
        } else {
            watch_depth(before, *move);
            if (belief_.spindle.on()) watch_power(before, *move);
        }
    }

    ToolSigns verdict() const {
        if (blanks_) return {.beam = blanks_};
        if (plunges_) return {.cutter = plunges_};
        return {.beam = shades_ ? shades_ : hops_};
    }

private:
    void watch_rapid(const Belief& before, const Move& move) {
        if (move.to.z != before.position.z || move.plane != Plane::xy) is_at_cut_height_ = false;
        if (is_at_cut_height_ && move.to.xy() != before.position.xy()) has_crossed_ = true;
    }

    void watch_depth(const Belief& before, const Move& move) {
        if (!move.known.z) return;
        const bool descends = before.known.z && move.to.z < before.position.z;
        const bool is_too_fast_for_a_beam = belief_.spindle.rpm > most_power;
        // A beam may be stepped down between passes, but it is not fed down while it burns.
        if (descends && (belief_.spindle.on() || move.to.z < 0)) note(plunges_);
        if (move.to.z < 0 && (is_too_fast_for_a_beam || !before.known.z)) note(plunges_);
    }

    void watch_power(const Belief& before, const Move& move) {
        const double power = belief_.spindle.rpm;
        if (move.sets_power() && power != before.spindle.rpm) {
            if (power == 0 && has_cut_) note(blanks_);
            if (before.spindle.rpm == 0 || ++power_changes_ > 1) note(shades_);
        }
        if (has_crossed_ && is_at_cut_height_ && power <= most_power) note(hops_);
        has_crossed_ = false;
        has_cut_ = is_at_cut_height_ = true;
    }

    void note(Line& sign) const {
        if (!sign) sign = line_;
    }

    Belief belief_;
    std::uint32_t line_ = 0;
    Line blanks_;   ///< feeds on at S0, which would snap a cutter
    Line plunges_;  ///< feeds down into the work
    Line shades_;   ///< changes S from one cut to the next
    Line hops_;     ///< goes from one cut to the next at a rapid, without lifting
    std::size_t power_changes_ = 0;
    bool has_cut_ = false;
    bool is_at_cut_height_ = false;
    bool has_crossed_ = false;
};

}  // namespace

ToolSigns find_tool_signs(const Program& program) {
    Watcher watcher;
    for (const Step& step : program.steps) watcher.follow(step);
    return watcher.verdict();
}

}  // namespace reticle::gcode
