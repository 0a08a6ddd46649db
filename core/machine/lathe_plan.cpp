#include "core/machine/lathe_plan.hpp"

#include <set>
#include <utility>

namespace reticle {
namespace {

using gcode::Motion;
using gcode::Move;

constexpr double spin_up_seconds = 3;
/// A motor's step, and the rounding of a report.
constexpr double slack = 0.02;
constexpr Axes x_axis{true, false, false};
constexpr Axes xz_axes{true, false, true};

/// What a program shows of where the work is, for the tip of any tool.
struct Room {
    double front = 0;        ///< no cut ends at a greater Z, and Z0 is usually the face
    double rim = -infinity;  ///< nor at a greater X
    Vec3 furthest = Vec3::all(-infinity);  ///< of all moves
};

Room room_of(const gcode::Program& program) {
    Room room;
    gcode::for_each_move(program, [&](Vec3, const Move& move) {
        room.furthest = with_axes(room.furthest, move.known, highest(room.furthest, move.to));
        if (move.motion == Motion::rapid) return;
        if (move.known.z) room.front = std::max(room.front, move.to.z);
        if (move.known.x) room.rim = std::max(room.rim, move.to.x);
    });
    room.furthest.z = std::max(room.furthest.z, room.front);
    return room;
}

bool is_milling(const gcode::Action& action) {
    if (const auto* move = std::get_if<Move>(&action)) {
        return move->to.y != 0 || move->a != 0 ||
               (move->is_arc() && move->plane != gcode::Plane::zx);
    }
    if (const auto* move = std::get_if<gcode::MachineMove>(&action)) return move->axes.y;
    const auto* move = std::get_if<gcode::StoredMove>(&action);
    return move != nullptr && move->axes.y && move->via.y != 0;
}

/// In order, with the one that is in if it cuts before any is named.
std::vector<std::optional<int>> tools_of(const gcode::Program& program, const Lathe& lathe) {
    std::vector<std::optional<int>> tools;
    for (const gcode::Step& step : program.steps) {
        const auto* move = std::get_if<Move>(&step.action);
        if (tools.empty() && move != nullptr && move->motion != Motion::rapid)
            tools.push_back(lathe.tool);
        if (const auto* change = std::get_if<gcode::ToolChange>(&step.action))
            tools.emplace_back(change->tool);
    }
    if (tools.empty()) tools.push_back(lathe.tool);
    return tools;
}

void require_offsets(const std::vector<std::optional<int>>& tools, const Lathe& lathe) {
    // One tool on a lathe that keeps no offsets needs none: work zero was set with it.
    if (lathe.offsets.empty() && std::set(tools.begin(), tools.end()).size() == 1) return;
    for (const std::optional<int> tool : tools) {
        if (!tool) {
            throw Refusal(
                tr("The program cuts before it names a tool. Say which tool is in, on "
                   "the Tools screen."));
        }
        if (lathe.offsets.contains(*tool)) continue;
        throw Refusal(
            tr("Tool {} has not been measured in both X and Z. Touch it off on the Tools screen.",
               *tool));
    }
}

Vec3 offset_of(const Lathe& lathe, std::optional<int> tool) {
    return tool && lathe.offsets.contains(*tool) ? lathe.offsets.at(*tool) : Vec3{};
}

class Shifter {
public:
    Shifter(const gcode::Program& source, const Lathe& lathe, std::optional<int> first_tool,
            std::vector<gcode::Step>& steps)
        : lathe_(lathe),
          room_(room_of(source)),
          steps_(steps),
          offset_(offset_of(lathe, first_tool)) {}

    void take(const gcode::Step& step) {
        line_ = step.line;
        std::visit([this](const auto& action) { follow(action); }, step.action);
        const Axes lost = gcode::axes_lost_by(step.action);
        placed_ = {placed_.x && !lost.x, false, placed_.z && !lost.z};
    }

private:
    void follow(Move move) {
        const bool cuts = move.motion != Motion::rapid;
        if (std::exchange(is_away_, false)) come_in(move);
        if (cuts) restart();
        has_cut_ = has_cut_ || cuts;
        at_ = move.to;
        move.known.y = move.named.y = false;
        placed_ = move.known;
        move.to = move.to + offset_;
        if (move.is_arc()) move.centre = move.centre + offset_;
        add(move);
    }

    void follow(gcode::StoredMove move) {
        if (!move.axes.any()) move = {.target = move.target, .axes = xz_axes, .relative = true};
        move.axes.y = false;
        if (!move.relative) move.via = move.via + offset_;
        if (move.axes.any()) add(move);
    }

    void follow(const gcode::ToolChange& change) {
        const Vec3 next = offset_of(lathe_, change.tool);
        // Else it is the opening change, which the confirmation stands in for.
        if (has_cut_ || has_changed_) {
            if (has_cut_) make_room(next);
            owes_spindle_ = spindle_.on();
            owes_coolant_ = coolant_.on();
            if (owes_spindle_) add(gcode::Spindle{.rpm = spindle_.rpm});
            if (owes_coolant_) add(gcode::Coolant{});
            is_away_ = true;
        }
        has_changed_ = true;
        offset_ = next;
        add(change);
    }

    void follow(const gcode::Spindle& spindle) {
        spindle_ = spindle;
        owes_spindle_ = false;
        add(spindle);
    }

    void follow(const gcode::Coolant& coolant) {
        coolant_ = coolant;
        owes_coolant_ = false;
        add(coolant);
    }

    template <class Event>
    void follow(const Event& event) {
        add(event);
    }

    /// Backs off until neither the old tip nor the new is nearer the work than the program's is.
    void make_room(Vec3 next_offset) {
        if (is_away_ || !placed_.x || !placed_.z) return;
        if (at_.z < room_.front && at_.x < room_.rim) {
            throw Refusal(tr("The tool is not clear of the work at this tool change. Add a move "
                             "away from it first."),
                          line_);
        }
        const Vec3 clear{at_.x, 0, std::max(at_.z, room_.front)};
        rapid(xz_axes, clear + highest(offset_, next_offset));
    }

    /// From anywhere in front of the work: out, along, and only then in.
    void come_in(const Move& first) {
        const bool cuts = first.motion != Motion::rapid;
        const Vec3 start = cuts ? gcode::start_of(first, at_) : first.to;
        if (std::isfinite(room_.furthest.x)) rapid(x_axis, room_.furthest + offset_);
        const bool has_z = cuts ? placed_.z : first.known.z;
        if (has_z) rapid(z_axis, start + offset_);
        if (cuts && placed_.x) rapid(x_axis, start + offset_);
    }

    void restart() {
        if (std::exchange(owes_coolant_, false)) add(coolant_);
        if (!std::exchange(owes_spindle_, false)) return;
        add(spindle_);
        add(gcode::Dwell{spin_up_seconds});
    }

    void rapid(Axes axes, Vec3 to) {
        sent_ = with_axes(sent_, axes, to);
        add(Move{
            .to = sent_, .known = axes, .named = axes, .plane = gcode::Plane::zx, .implied = true});
    }

    void add(const gcode::Action& action) {
        if (const auto* move = std::get_if<Move>(&action)) sent_ = move->to;
        steps_.push_back({action, line_});
    }

    const Lathe& lathe_;
    Room room_;
    std::vector<gcode::Step>& steps_;
    Vec3 offset_;
    Vec3 at_;      ///< the tip, as the program has it
    Axes placed_;  ///< the axes on which that is known
    Vec3 sent_;    ///< the end of the last move that was added
    gcode::Spindle spindle_;
    gcode::Coolant coolant_;
    std::uint32_t line_ = 0;
    bool is_away_ = true;  ///< wherever the operator has left it
    bool has_cut_ = false;
    bool has_changed_ = false;
    bool owes_spindle_ = false;
    bool owes_coolant_ = false;
};

}  // namespace

void require_right_machine(const gcode::Program& program, bool is_lathe) {
    if (!is_lathe && program.is_turning)
        throw Refusal(tr("This program is for a lathe, and this machine is a mill or router."));
    if (!is_lathe) return;
    const auto milling = std::ranges::find_if(program.steps, is_milling, &gcode::Step::action);
    if (milling == program.steps.end() && program.is_turning) return;
    throw Refusal(
        tr("This program is for a mill, and this machine is a lathe: it has only X and Z."),
        milling == program.steps.end() ? 0 : milling->line);
}

gcode::Program for_lathe(const gcode::Program& program, const Lathe& lathe) {
    // A turret's T0202 would run on here with the last tool, and the last tool's offsets.
    for (const gcode::Warning& warning : program.warnings) {
        if (warning.text ==
            tr("Another tool is selected, but without M6 there is no stop to change it."))
            throw Refusal(warning.text, warning.line);
    }
    const std::vector<std::optional<int>> tools = tools_of(program, lathe);
    require_offsets(tools, lathe);
    gcode::Program shifted = program;
    shifted.steps.clear();
    Shifter shifter(program, lathe, tools.front(), shifted.steps);
    for (const gcode::Step& step : program.steps) shifter.take(step);
    return shifted;
}

std::optional<Refusal> not_clear_of_work(const Route& route, const JobSetup& setup) {
    if (!setup.lathe) return std::nullopt;
    std::optional<int> tool = route.plan->first_tool ? route.plan->first_tool : setup.lathe->tool;
    if (route.first_step > 0) {
        const gcode::Action& last = route.plan->program->steps.at(route.first_step - 1).action;
        if (const auto* change = std::get_if<gcode::ToolChange>(&last)) tool = change->tool;
    }
    const double tip = (route.from - route.offsets.origin - offset_of(*setup.lathe, tool)).z;
    const double front = room_of(*setup.program).front;
    if (tip >= front - slack) return std::nullopt;
    return Refusal(tr("The tool is beside the work, or in it. Jog it clear, to Z{:.1f} mm or more.",
                      std::ceil(front * 10) / 10));
}

}  // namespace reticle
