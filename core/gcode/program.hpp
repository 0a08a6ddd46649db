// The one model of a program: absolute millimetre moves and events, each with its source line.
// Preview, bounds, alignment and streaming all use it, so what is drawn is what is cut.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "core/base/refusal.hpp"
#include "core/geometry/mark.hpp"
#include "core/geometry/vec.hpp"

namespace reticle::gcode {

enum class Motion : std::uint8_t { rapid, line, clockwise, counterclockwise };
enum class Plane : std::uint8_t { xy, zx, yz };

/// A move in the active work system, from wherever the step before left the tool.
struct Move {
    Vec3 to;
    Vec3 centre;     ///< arcs only; absolute. An arc that ends where it starts is a full turn
    double a = 0;    ///< degrees, where `has_a`. It changes on straight moves only
    float feed = 0;  ///< mm/min, or degrees/min where only A turns; unused by rapids
    /// The S from this move on, so that a laser need not stop for it. Negative: as it was.
    float power = -1;
    Motion motion = Motion::rapid;
    /// The axes that this move commands. The others stay where the machine has them, and their
    /// values in `to` serve only for drawing. X and Y are always known together.
    Axes known = all_axes;
    /// Of those, the axes that the file's line asks for; the rest it only leaves as they were.
    Axes named = all_axes;
    Plane plane : 2 = Plane::xy;
    /// Not in the file: it takes the tool to where the program assumes it to start.
    bool implied : 1 = false;
    bool has_a : 1 = false;
    bool inverse_time : 1 = false;  ///< `feed` is one over the move's minutes. Only where A turns

    bool sets_power() const { return power >= 0; }
    bool is_arc() const { return motion >= Motion::clockwise; }
};

/// G53: a straight move in machine coordinates. Never placed.
struct MachineMove {
    Vec3 to;
    Axes axes;
    float feed = 0;  ///< 0 for a rapid
};

/// G28 or G30: a rapid by way of `via` to a position stored in the controller. Never placed.
struct StoredMove {
    enum class Target : std::uint8_t { g28, g30 };
    Target target = Target::g28;
    Axes axes;              ///< none: every axis goes straight to the stored position
    bool relative = false;  ///< `via` is a distance rather than a work position
    Vec3 via;
};

struct Dwell {
    double seconds = 0;
};

/// The whole state of the spindle from here on.
struct Spindle {
    enum class Turn : std::uint8_t { off, clockwise, counterclockwise };
    Turn turn = Turn::off;
    double rpm = 0;  ///< negative where the program never gave a speed
    /// G96, in m/min; else 0. With it, `rpm` is the most that is allowed.
    double surface_speed = 0;

    bool on() const { return turn != Turn::off; }
    friend bool operator==(Spindle, Spindle) = default;
};

/// How the feed moves from here on follow the spindle. Their `feed` is what that comes to.
struct SpindleSync {
    enum class Kind : std::uint8_t {
        none,
        feed,          ///< G95. A controller without it can use the moves' own feeds
        thread,        ///< G33
        rigid_tap,     ///< G33.1: a move in, and a move back with the spindle reversed
        floating_tap,  ///< G84 or G74: the same two moves
    };
    Kind kind = Kind::none;
    double pitch = 0;  ///< mm a turn
    double dwell = 0;  ///< seconds at the bottom of a floating tap

    bool is_tap() const { return kind >= Kind::rigid_tap; }
    friend bool operator==(SpindleSync, SpindleSync) = default;
};

/// The whole state of the coolant from here on.
struct Coolant {
    bool flood = false;
    bool mist = false;

    bool on() const { return flood || mist; }
};

struct ToolChange {
    int tool = 0;
};

/// G43 or G49. Only a controller with a tool table is told; on others Z zero stands in for it.
struct ToolLength {
    bool applied = false;
    std::optional<int> entry;  ///< H; none: that of the tool in the spindle
};

/// M0 or M1: wait for the operator.
struct Pause {
    bool optional = false;  ///< M1: a controller with a switch for it may run on
};

struct WorkSystem {
    int index = 0;  ///< 0 to 5 for G54 to G59
};

/// An M code of the machine's own, which its profile allows.
struct OwnCode {
    int number = 0;
    std::optional<double> p;
    std::optional<double> q;
};

using Action = std::variant<Move, MachineMove, StoredMove, Dwell, Spindle, Coolant, ToolChange,
                            Pause, WorkSystem, ToolLength, SpindleSync, OwnCode>;

struct Step {
    [[no_unique_address]] Action action;  // `line` goes in its padding
    std::uint32_t line = 0;               ///< in the user's file, from 1
};

static_assert(sizeof(Step) <= 80, "programs run to millions of steps");

struct Warning {
    std::uint32_t line = 0;
    std::string text;

    /// The text, led by its line.
    std::string told() const { return line == 0 ? text : tr("Line {}: {}", line, text); }
};

/// A program that was read from a file ends with the spindle and coolant off.
struct Program {
    std::vector<Step> steps;
    std::vector<Mark> marks;
    std::vector<Warning> warnings;
    std::uint32_t last_line = 0;  ///< that runs; it may hold no step, as M30 need not
    bool is_turning = false;      ///< for a lathe: X is a radius, and there is no Y
    /// By number, and fit to show: the lines that first ask for what a machine may lack.
    std::map<std::uint32_t, std::string> quotes;

    /// With the text of the line, if that was kept.
    Refusal refusal(std::uint32_t line, std::string_view why) const {
        const auto quote = quotes.find(line);
        return Refusal(std::string(why) + (quote == quotes.end() ? "" : quote->second), line);
    }
};

/// Where `move` starts, when the Move before it (or program zero) was at `previous`.
inline Vec3 start_of(const Move& move, Vec3 previous) {
    return with_axes(move.to, move.known, previous);
}

/// Calls `visit(from, move)` for each work-frame move, in order.
template <class Visitor>
void for_each_move(const Program& program, Visitor visit) {
    Vec3 previous;
    for (const Step& step : program.steps) {
        if (const auto* move = std::get_if<Move>(&step.action)) {
            visit(start_of(*move, previous), *move);
            previous = move->to;
        }
    }
}

inline bool is_motion(const Action& action) {
    return std::holds_alternative<Move>(action) || std::holds_alternative<MachineMove>(action) ||
           std::holds_alternative<StoredMove>(action);
}

/// The axes that `action` takes out of the work frame, until a Move commands them again.
inline Axes axes_lost_by(const Action& action) {
    if (const auto* move = std::get_if<MachineMove>(&action)) return move->axes;
    if (const auto* move = std::get_if<StoredMove>(&action)) {
        return move->axes.any() ? move->axes : all_axes;
    }
    return std::holds_alternative<WorkSystem>(action) ? all_axes : Axes{};
}

}  // namespace reticle::gcode
