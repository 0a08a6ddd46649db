#include "core/gcode/surface.hpp"

#include <algorithm>
#include <optional>
#include <utility>

#include "core/gcode/arc.hpp"
#include "core/gcode/belief.hpp"
#include "core/gcode/limits.hpp"

namespace reticle::gcode {
namespace {

/// For an arc's chords, and again for the surface along each.
constexpr double tolerance = 0.002;
constexpr double most_outside = 1;

/// One direction of the grid.
struct Ruler {
    double min;
    double max;
    std::size_t count;

    /// In cells from the first line. With a single line, everything is on it.
    double cells(double at) const {
        return max > min ? (at - min) / (max - min) * static_cast<double>(count - 1) : 0;
    }
    double clamped(double at) const {
        return std::clamp(cells(at), 0.0, static_cast<double>(count - 1));
    }
    /// Appends the fractions of the way at which lines are crossed.
    void add_crossings(double from, double to, std::vector<double>& fractions) const {
        const auto first = static_cast<std::size_t>(clamped(std::min(from, to)));
        const auto last = static_cast<std::size_t>(clamped(std::max(from, to)));
        if (cells(from) == cells(to)) return;
        for (std::size_t line = first; line <= last; ++line) {
            const double at = (static_cast<double>(line) - cells(from)) / (cells(to) - cells(from));
            if (at > 1e-9 && at < 1 - 1e-9) fractions.push_back(at);
        }
    }
};

Ruler along_x(const HeightMap& map) {
    return {map.area.min.x, map.area.max.x, map.columns};
}

Ruler along_y(const HeightMap& map) {
    return {map.area.min.y, map.area.max.y, map.rows};
}

class Follower {
public:
    Follower(const Program& source, const HeightMap& map, std::vector<Step>& steps)
        : source_(source), map_(map), highest_(std::ranges::max(map.heights)), steps_(steps) {}

    void add(const Step& step) {
        line_ = step.line;
        check_can_follow(step.action);
        const auto* move = std::get_if<Move>(&step.action);
        if (move != nullptr && move->known.z) {
            add_move(*move);
        } else {
            steps_.push_back(step);
        }
        belief_.follow(step.action);
        if (move != nullptr && move->known.x) xy_ = move->to.xy();
    }

private:
    void check_can_follow(const Action& action) {
        const auto* sync = std::get_if<SpindleSync>(&action);
        if (sync != nullptr && sync->kind >= SpindleSync::Kind::thread) {
            refuse(tr("A tap or a thread cannot follow a height map."));
        }
        const auto* move = std::get_if<Move>(&action);
        if (move == nullptr) return;
        if (source_.is_turning) refuse(tr("A lathe's program cannot follow a height map."));
        if (move->has_a && std::exchange(a_, move->a).value_or(move->a) != move->a) {
            refuse(tr("This turns the work about A, so the height map would no longer fit it."));
        }
        const std::size_t system = belief_.work_system;
        if (std::exchange(system_, system).value_or(system) != system) {
            refuse(tr("This moves in a second work system, but the height map is of one piece."));
        }
        if (move->motion != Motion::rapid && !move->known.z && !belief_.has_moved_in_z) {
            refuse(
                tr("This cuts before the program has given a Z, so there is no height to "
                   "correct."));
        }
    }

    void add_move(Move move) {
        if (!move.known.x && !belief_.known.x) return add_blind(move);
        if (!move.known.x) move.to = with_z(xy_, move.to.z);
        const bool has_start = move.known.x && belief_.known.all();
        if (move.is_arc() || has_start) {
            trace_move(belief_.position, move, tolerance, chords_);
        } else {
            chords_.assign(2, move.to);
        }
        points_.clear();
        for (std::size_t i = 1; i < chords_.size(); ++i) {
            if (move.motion != Motion::rapid) check_is_mapped(chords_[i - 1], chords_[i]);
            drape(chords_[i - 1], chords_[i]);
        }
        if (move.motion == Motion::rapid && clears_surface(chords_.front(), move.to)) {
            points_.assign(1, raised(move.to));
        }
        if (move.is_arc()) move.motion = Motion::line;
        move.named.z = true;
        for (const Vec3 point : points_) add_piece(move, point);
    }

    /// The tool could be over any part of the work.
    void add_blind(const Move& move) {
        if (move.to.z < 0) {
            refuse(
                tr("This goes below Z0 before the program has given X and Y, so the height of "
                   "the surface there is not known."));
        }
        add_piece(move, move.to + Vec3{0, 0, highest_});
    }

    void check_is_mapped(Vec3 from, Vec3 to) const {
        if (from.z < to.z) std::swap(from, to);
        if (to.z >= 0) return;
        if (from.z > 0) from = from + (to - from) * (from.z / (from.z - to.z));
        for (const Vec2 end : {from.xy(), to.xy()}) {
            if (length(map_.area.clamp(end) - end) <= most_outside) continue;
            refuse(tr("This cuts outside the area that was probed. Probe the surface again."));
        }
    }

    /// Within a cell the surface along a line is a parabola, furthest from its chord midway.
    void drape(Vec3 from, Vec3 to) {
        fractions_.assign({1});
        along_x(map_).add_crossings(from.x, to.x, fractions_);
        along_y(map_).add_crossings(from.y, to.y, fractions_);
        std::ranges::sort(fractions_);
        Vec3 start = from;
        for (const double fraction : fractions_) {
            const Vec3 end = fraction == 1 ? to : from + (to - from) * fraction;
            const double sag =
                map_.at((start + end).xy() / 2) - (map_.at(start.xy()) + map_.at(end.xy())) / 2;
            const double pieces = std::ceil(std::sqrt(std::abs(sag) / tolerance));
            for (int piece = 1; piece < pieces; ++piece) {
                points_.push_back(raised(start + (end - start) * (piece / pieces)));
            }
            points_.push_back(raised(end));
            start = end;
        }
    }

    /// A rapid stays straight, unless a hump would take up half of its clearance.
    bool clears_surface(Vec3 from, Vec3 to) const {
        const double spare = std::max(tolerance, std::min(from.z, to.z) / 2);
        return std::ranges::all_of(points_, [&](Vec3 point) {
            const double fraction = nearest_fraction(point.xy(), from.xy(), to.xy());
            const double chord = std::lerp(map_.at(from.xy()), map_.at(to.xy()), fraction);
            return map_.at(point.xy()) - chord <= spare;
        });
    }

    Vec3 raised(Vec3 point) const { return point + Vec3{0, 0, map_.at(point.xy())}; }

    void add_piece(Move move, Vec3 to) {
        if (steps_.size() >= most_steps) {
            refuse(tr("To follow the surface, the program needs more than {} moves.", most_steps));
        }
        move.to = to;
        steps_.push_back({move, line_});
    }

    [[noreturn]] void refuse(std::string_view why) const { throw source_.refusal(line_, why); }

    const Program& source_;
    const HeightMap& map_;
    double highest_;
    std::vector<Step>& steps_;
    Belief belief_;
    Vec2 xy_;
    std::optional<double> a_;
    std::optional<std::size_t> system_;
    std::uint32_t line_ = 0;
    std::vector<Vec3> chords_;
    std::vector<Vec3> points_;
    std::vector<double> fractions_;
};

bool is_whole(const HeightMap& map) {
    return !map.area.empty() && !map.heights.empty() &&
           map.heights.size() == map.columns * map.rows &&
           std::ranges::all_of(map.heights, [](double z) { return std::abs(z) <= most_distance; });
}

}  // namespace

double HeightMap::at(Vec2 point) const {
    if (heights.empty()) return 0;
    const double x = along_x(*this).clamped(point.x);
    const double y = along_y(*this).clamped(point.y);
    const auto column = static_cast<std::size_t>(x);
    const auto row = static_cast<std::size_t>(y);
    const auto along = [&](std::size_t in_row) {
        return std::lerp(heights.at(in_row * columns + column),
                         heights.at(in_row * columns + std::min(column + 1, columns - 1)),
                         x - std::floor(x));
    };
    return std::lerp(along(row), along(std::min(row + 1, rows - 1)), y - std::floor(y));
}

Program follow_surface(const Program& program, const HeightMap& map) {
    if (!is_whole(map)) throw Refusal(tr("The height map is not complete. Probe it again."));
    Program draped{.marks = program.marks,
                   .warnings = program.warnings,
                   .last_line = program.last_line,
                   .quotes = program.quotes};
    draped.steps.reserve(program.steps.size());
    Follower follower(program, map, draped.steps);
    for (const Step& step : program.steps) follower.add(step);
    return draped;
}

}  // namespace reticle::gcode
