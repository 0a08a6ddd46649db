#include "drivers/sim/judge.hpp"

#include <unordered_map>
#include <utility>

namespace reticle::sim {
namespace {

constexpr double cell = 0.5;
/// A cut further off than this is simply reported as this far off.
constexpr long farthest_ring = 100;

/// Segments, filed by the square of the table that they pass through.
class Lines {
public:
    void add(Vec2 from, Vec2 to) {
        const int count = 1 + static_cast<int>(length(to - from) / cell);
        for (int i = 0; i < count; ++i) {
            const Groove piece{from + (to - from) * (1.0 * i / count),
                               from + (to - from) * ((i + 1.0) / count)};
            cells_[key((piece.from + piece.to) / 2, 0, 0)].push_back(piece);
        }
    }

    /// The distance to the nearest line, or `enough` if that is more.
    double distance(Vec2 point, double enough) const {
        double nearest = farthest_ring * cell;
        for (long ring = 0; nearest > (static_cast<double>(ring) - 1.5) * cell; ++ring) {
            for (long dy = -ring; dy <= ring; ++dy) {
                for (long dx = -ring; dx <= ring; dx += std::abs(dy) == ring ? 1 : 2 * ring) {
                    nearest = std::min(nearest, distance_in(key(point, dx, dy), point, enough));
                    if (nearest <= enough) return enough;
                }
            }
        }
        return nearest;
    }

    template <class Visit>
    void each_point(const Visit& visit) const {
        for (const auto& [where, pieces] : cells_) {
            for (const Groove& piece : pieces) {
                visit(piece.from);
                visit(piece.to);
            }
        }
    }

private:
    static std::int64_t key(Vec2 point, long dx, long dy) {
        return (std::llround(point.x / cell) + dx) * 1'000'003 + std::llround(point.y / cell) + dy;
    }

    double distance_in(std::int64_t where, Vec2 point, double enough) const {
        double nearest = infinity;
        const auto found = cells_.find(where);
        if (found == cells_.end()) return nearest;
        for (const Groove& piece : found->second) {
            nearest = std::min(nearest, distance_to_segment(point, piece.from, piece.to));
            if (nearest <= enough) break;
        }
        return nearest;
    }

    std::unordered_map<std::int64_t, std::vector<Groove>> cells_;
};

Lines lines_of(const Print& print) {
    Lines printed;
    for (const Stroke& stroke : print.strokes) {
        const std::vector<Vec2> line = print.pose.line_on_table(stroke.points);
        Vec2 from = line.front();
        for (const Vec2 to : line) printed.add(std::exchange(from, to), to);
    }

    return printed;
}

}  // namespace

double stray_after(const Print& print, const std::vector<TruePoint>& trace, Seconds held) {
    const Lines printed = lines_of(print);
    bool counts = held == -infinity;
    double error = 0;
    for (const TruePoint& point : trace) {
        counts = counts || (point.time > held && !point.tool_on);
        if (!counts || (held > -infinity && !point.tool_on)) continue;
        if (point.feeding && point.at.z < print.top) error = printed.distance(point.at.xy(), error);
    }
    return error;
}

double cut_error(const Print& print, const std::vector<TruePoint>& trace) {
    Lines fed;
    for (std::size_t i = 1; i < trace.size(); ++i) {
        if (trace[i].feeding) fed.add(trace[i - 1].at.xy(), trace[i].at.xy());
    }
    double error = stray_after(print, trace);
    lines_of(print).each_point([&](Vec2 point) { error = fed.distance(point, error); });
    return error;
}

}  // namespace reticle::sim
