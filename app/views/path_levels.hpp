// A toolpath at several levels of detail, so that a frame costs about the same however many moves
// the job has.
#pragma once

#include <memory>
#include <vector>

#include <opencv2/core/matx.hpp>

#include "core/machine/machine_path.hpp"

namespace reticle::views {

class PathLevels {
public:
    /// Takes about a tenth of a second for a million points.
    explicit PathLevels(std::shared_ptr<const MachinePath> path);

    /// Of the cutting moves.
    const Box3& bounds() const { return bounds_; }

    /// Consecutive points of one level.
    struct Piece {
        const PathPoint* first = nullptr;
        std::size_t count = 0;
    };

    /// What is in view, at the coarsest level that looks the same to half a pixel. If that would
    /// still cost more than `budget` short segments, then coarser, and at last only some of it.
    std::vector<Piece> select(const cv::Matx44d& machine_to_clip, Vec2 viewport,
                              double budget) const;

private:
    struct Chunk {
        Piece piece;
        Vec3 centre;
        Vec3 reach;  ///< half the size of its box
        double length = 0;
    };
    struct Level {
        std::shared_ptr<const MachinePath> points;
        double error = 0;  ///< mm
        std::vector<Chunk> chunks;
    };
    struct Sight {
        std::vector<Piece> pieces;
        double cost = 0;
        double px_per_mm = 0;  ///< where it is nearest
    };

    void add_level(std::shared_ptr<const MachinePath> points, double error);
    static Sight look(const Level& level, const cv::Matx44d& machine_to_clip, Vec2 viewport);

    Box3 bounds_;
    std::vector<Level> levels_;  ///< the path itself, then ever coarser
};

}  // namespace reticle::views
