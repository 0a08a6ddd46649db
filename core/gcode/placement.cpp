#include "core/gcode/placement.hpp"

#include <optional>

#include "core/base/refusal.hpp"
#include "core/base/words.hpp"
#include "core/gcode/arc.hpp"
#include "core/gcode/limits.hpp"

namespace reticle::gcode {
namespace {

/// Of the 0.005 mm that is promised, the rest is left for the writer's rounding.
constexpr double tolerance = 0.004;

/// The half axes of the ellipse that a unit circle becomes.
struct Stretch {
    double most;
    double least;
};

Stretch stretch_of(const Affine& map) {
    const double turning = std::hypot(map.x_axis.x + map.y_axis.y, map.x_axis.y - map.y_axis.x);
    const double mirroring = std::hypot(map.x_axis.x - map.y_axis.y, map.x_axis.y + map.y_axis.x);
    return {(turning + mirroring) / 2, std::abs(turning - mirroring) / 2};
}

Motion reversed(Motion motion) {
    return motion == Motion::clockwise ? Motion::counterclockwise : Motion::clockwise;
}

class Placer {
public:
    Placer(const Affine& map, std::vector<Step>& steps)
        : map_(map), stretch_(stretch_of(map)), steps_(steps) {}

    void add(Vec3 from, const Move& move, std::uint32_t line) {
        if (!move.is_arc()) {
            add_checked(mapped(move), line);
        } else if (const std::optional<Move> arc = as_arc(from, move)) {
            add_checked(*arc, line);
        } else {
            add_segments(from, move, line);
        }
    }

private:
    Vec3 mapped(Vec3 point) const { return with_z(map_(point.xy()), point.z); }

    Move mapped(Move move) const {
        move.to = mapped(move.to);
        if (move.is_arc()) move.centre = mapped(move.centre);
        return move;
    }

    std::optional<Move> as_arc(Vec3 from, const Move& move) const {
        const Arc before(from, move);
        const std::optional<Move> arc = move.plane == Plane::xy
                                            ? as_level_arc(move, before.radius())
                                            : as_upright_arc(from, move, before.radius());
        if (!arc) return std::nullopt;
        // Where the ends all but meet, the least shift makes a full circle of nothing.
        const Arc after(mapped(from), *arc);
        if (std::abs(after.sweep() - before.sweep()) > 1) return std::nullopt;
        if (after.length() > most_distance) return std::nullopt;
        return arc;
    }

    std::optional<Move> as_level_arc(const Move& move, double radius) const {
        if (radius * (stretch_.most - stretch_.least) > tolerance) return std::nullopt;
        Move arc = mapped(move);
        if (map_.determinant() < 0) arc.motion = reversed(arc.motion);
        return arc;
    }

    /// Z is never scaled, so the plane's level axis must land on X or Y at its own length.
    std::optional<Move> as_upright_arc(Vec3 from, const Move& move, double radius) const {
        const bool was_along_x = move.plane == Plane::zx;
        const Vec2 along = was_along_x ? map_.x_axis : map_.y_axis;
        const Vec2 normal = was_along_x ? map_.y_axis : map_.x_axis;
        const bool is_along_x = std::abs(along.x) > std::abs(along.y);
        const Vec2 axis =
            is_along_x ? Vec2{std::copysign(1, along.x), 0} : Vec2{0, std::copysign(1, along.y)};
        const double pitch = (move.to - from)[axes_of(move.plane).normal];
        const double error =
            2 * radius * length(along - axis) + std::abs(pitch * dot(normal, axis));
        if (error > tolerance) return std::nullopt;

        Move arc = mapped(move);
        arc.plane = is_along_x ? Plane::zx : Plane::yz;
        // G18 turns from Z to X, but G19 from Y to Z: changing plane reverses the sense.
        const bool backwards = axis.x + axis.y < 0;
        if (backwards != (arc.plane != move.plane)) arc.motion = reversed(arc.motion);
        return arc;
    }

    void add_segments(Vec3 from, const Move& arc, std::uint32_t line) {
        points_.clear();
        flatten_arc(from, arc, tolerance / std::max(1.0, stretch_.most), points_);
        Move segment = arc;
        segment.motion = Motion::line;
        segment.centre = {};
        for (const Vec3 point : points_) {
            segment.to = mapped(point);
            add_checked(segment, line);
        }
    }

    void add_checked(const Move& move, std::uint32_t line) {
        if (std::max(std::abs(move.to.x), std::abs(move.to.y)) > most_distance) {
            throw Refusal(tr("Once placed, the move is beyond the limit of {} mm.", most_distance),
                          line);
        }
        if (steps_.size() >= most_steps) {
            throw Refusal(tr("Once placed, the program has more than {} moves.", most_steps), line);
        }
        steps_.push_back({move, line});
    }

    Affine map_;
    Stretch stretch_;
    std::vector<Step>& steps_;
    std::vector<Vec3> points_;
};

void check_usable(const Affine& map) {
    const Stretch stretch = stretch_of(map);
    const bool usable = stretch.least >= 1e-4 && stretch.most <= 1e4 &&
                        std::isfinite(length(map.shift));  // each is false for a NaN
    if (!usable) {
        throw Refusal(tr(
            "The placement flattens the program or blows it up. Keep the scale between 0.0001 and "
            "10000 in every direction."));
    }
}

/// The line on which A first turns from one angle to another.
std::optional<std::uint32_t> first_turn_of_a(const Program& program) {
    std::optional<double> a;
    for (const Step& step : program.steps) {
        const auto* move = std::get_if<Move>(&step.action);
        if (move == nullptr || !move->has_a) continue;
        if (a.value_or(move->a) != move->a) return step.line;
        a = move->a;
    }
    return std::nullopt;
}

/// Work that turns does so about an axis of the machine, which no placement can move.
void check_keeps_axis(const Program& program, const Affine& map) {
    const auto near = [](Vec2 a, Vec2 b) { return length(a - b) < 1e-9; };
    const bool keeps_y = near(map.y_axis, {0, 1}) && near({map.x_axis.y, map.shift.y}, {});
    if (program.is_turning && !(keeps_y && near({map.x_axis.x, map.shift.x}, {1, 0}))) {
        throw Refusal(tr("A lathe's program cannot be placed: that would change its diameters."));
    }
    if (keeps_y) return;
    if (const auto line = first_turn_of_a(program)) {
        throw program.refusal(
            *line, tr("This turns the work about A, so the program can be placed only along "
                      "X. Any other placement would take the tool off the rotary axis."));
    }
}

Mark placed_mark(Mark mark, const Affine& map) {
    mark.centre = map(mark.centre);
    mark.size *= std::sqrt(std::abs(map.determinant()));
    return mark;
}

}  // namespace

Program place(const Program& program, const Affine& placement) {
    check_usable(placement);
    check_keeps_axis(program, placement);
    Program placed{.warnings = program.warnings,
                   .last_line = program.last_line,
                   .is_turning = program.is_turning,
                   .quotes = program.quotes};
    for (const Mark& mark : program.marks) placed.marks.push_back(placed_mark(mark, placement));

    placed.steps.reserve(program.steps.size());
    Placer placer(placement, placed.steps);
    Vec3 previous;
    for (const Step& step : program.steps) {
        if (const auto* move = std::get_if<Move>(&step.action)) {
            placer.add(start_of(*move, previous), *move, step.line);
            previous = move->to;
        } else {
            placed.steps.push_back(step);
        }
    }
    return placed;
}

}  // namespace reticle::gcode
