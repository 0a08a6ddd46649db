#include "app/views/path_levels.hpp"

#include <utility>

namespace reticle::views {
namespace {

constexpr std::size_t chunk_segments = 128;
constexpr std::size_t coarsest_size = 2000;
constexpr double finest_error = 0.004;
constexpr double coarsest_error = 20;
/// Without a GPU, a line of this many pixels costs as much as setting one up.
constexpr double pixels_a_segment = 12;

/// Douglas and Peucker: keeps the point farthest from the chord, until none is far enough to
/// matter.
void thin(const MachinePath& path, std::size_t first, std::size_t last, double error,
          MachinePath& kept) {
    std::size_t farthest = first;
    double distance = error;
    for (std::size_t i = first + 1; i < last; ++i) {
        const double off = distance_to_segment(path[i].at(), path[first].at(), path[last].at());
        if (off > distance) std::tie(farthest, distance) = std::pair(i, off);
    }
    if (farthest == first) return kept.push_back(path[last]);
    thin(path, first, farthest, error, kept);
    thin(path, farthest, last, error, kept);
}

/// A rapid is never merged with a cut.
MachinePath thinned(const MachinePath& path, double error) {
    MachinePath kept{path.front()};
    for (std::size_t first = 0, last = 1; last < path.size(); ++last) {
        const bool ends = last + 1 == path.size() || path[last + 1].rapid != path[last].rapid;
        if (ends || last - first == chunk_segments)
            thin(path, std::exchange(first, last), last, error, kept);
    }
    return kept;
}

}  // namespace

PathLevels::PathLevels(std::shared_ptr<const MachinePath> path) {
    for (const PathPoint& point : *path) {
        if (!point.rapid) bounds_.add(point.at());
    }
    add_level(std::move(path), 0);
    for (double error = finest_error;
         error < coarsest_error && levels_.back().points->size() > coarsest_size;) {
        const Level& finer = levels_.back();
        MachinePath points = thinned(*finer.points, error);
        const double total = finer.error + error;
        // A level that saves little is not worth its memory, and the next try may be bolder.
        const bool saves = points.size() < finer.points->size() * 3 / 4;
        if (saves) add_level(std::make_shared<const MachinePath>(std::move(points)), total);
        error *= saves ? 2.5 : 4;
    }
}

void PathLevels::add_level(std::shared_ptr<const MachinePath> points, double error) {
    Level level{std::move(points), error};
    const MachinePath& path = *level.points;
    for (std::size_t first = 0; first + 1 < path.size(); first += chunk_segments) {
        const std::size_t count = std::min(chunk_segments + 1, path.size() - first);
        Box3 box{path[first].at(), path[first].at()};
        double total = 0;
        for (std::size_t i = first + 1; i < first + count; ++i) {
            box.add(path[i].at());
            total += length(path[i].at() - path[i - 1].at());
        }
        level.chunks.push_back({{&path[first], count}, box.centre(), box.size() / 2, total});
    }
    levels_.push_back(std::move(level));
}

PathLevels::Sight PathLevels::look(const Level& level, const cv::Matx44d& machine_to_clip,
                                   Vec2 viewport) {
    const auto row = [&](int index) { return cv::Vec4d(machine_to_clip.row(index).val); };
    const std::array sides{row(3) + row(0), row(3) - row(0), row(3) + row(1), row(3) - row(1)};
    const auto at = [](const cv::Vec4d& plane, Vec3 point) {
        return dot(Vec3{plane[0], plane[1], plane[2]}, point) + plane[3];
    };
    const cv::Vec4d depth = row(3);
    const double px_at_unit_depth = length(Vec3{row(0)[0], row(0)[1], row(0)[2]}) * viewport.x / 2;

    Sight sight;
    for (const Chunk& chunk : level.chunks) {
        const auto beyond = [&](const cv::Vec4d& side) {
            return at(side, chunk.centre) +
                       dot(Vec3{std::abs(side[0]), std::abs(side[1]), std::abs(side[2])},
                           chunk.reach) <
                   0;
        };
        if (std::ranges::any_of(sides, beyond)) continue;
        const double px_per_mm = px_at_unit_depth / std::max(at(depth, chunk.centre), 1.0);
        // Most of a chunk that is far larger than the view is clipped away unpainted.
        const double in_view =
            std::min(1.0, viewport.x / (2 * length(chunk.reach) * px_per_mm + 1));
        sight.pieces.push_back(chunk.piece);
        sight.cost += static_cast<double>(chunk.piece.count) +
                      chunk.length * px_per_mm * in_view / pixels_a_segment;
        sight.px_per_mm = std::max(sight.px_per_mm, px_per_mm);
    }
    return sight;
}

std::vector<PathLevels::Piece> PathLevels::select(const cv::Matx44d& machine_to_clip, Vec2 viewport,
                                                  double budget) const {
    Sight best = look(levels_.back(), machine_to_clip, viewport);
    for (std::size_t i = levels_.size() - 1; i > 0 && levels_[i].error * best.px_per_mm > 0.5;
         --i) {
        Sight finer = look(levels_[i - 1], machine_to_clip, viewport);
        // Out of shape by more than this, a path would mislead; better to draw a part of it truly.
        const bool misleads = levels_[i].error * best.px_per_mm > 2;
        if (finer.cost > budget && !misleads) break;
        best = std::move(finer);
    }
    if (best.cost <= budget) return best.pieces;

    std::vector<Piece> some;
    double owed = 1;
    for (const Piece& piece : best.pieces) {
        owed += budget / best.cost;
        if (owed < 1) continue;
        some.push_back(piece);
        owed -= 1;
    }
    return some;
}

}  // namespace reticle::views
