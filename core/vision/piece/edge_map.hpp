// Edgels sorted into a grid, to ask quickly which lie across a given place.
#pragma once

#include "core/vision/piece/edgels.hpp"

namespace reticle::vision::piece {

class EdgeMap {
public:
    /// Neighbours on one edge are about `spacing` apart.
    EdgeMap(const std::vector<Edgel>& edgels, double spacing);

    const std::vector<Edgel>& edgels() const { return edgels_; }

    /// Visits those in the box, and some round about.
    template <class Visit>
    void each_in(const Box2& box, Visit visit) const {
        const cv::Point first = cell_of(box.min);
        const cv::Point last = cell_of(box.max);
        for (int row = first.y; row <= last.y; ++row) {
            const std::size_t end = starts_[index_of({last.x, row}) + 1];
            for (std::size_t i = starts_[index_of({first.x, row})]; i < end; ++i) visit(edgels_[i]);
        }
    }

    /// Visits the distance outward to each edge that runs about the same way as `point`'s.
    template <class Visit>
    void each_across(const EdgePoint& point, double reach, Visit visit) const {
        Box2 box;
        box.add(point.at - point.outward * reach);
        box.add(point.at + point.outward * reach);
        each_in(box.grown(spacing_), [&](const Edgel& edgel) {
            const Vec2 to = edgel.at - point.at;
            if (std::abs(cross(to, point.outward)) < spacing_ &&
                std::abs(dot(to, point.outward)) < reach &&
                std::abs(dot(edgel.normal, point.outward)) > least_cosine) {
                visit(dot(to, point.outward));
            }
        });
    }

    std::optional<double> nearest_across(const EdgePoint& point, double reach) const;

private:
    static constexpr double least_cosine = 0.92;

    cv::Point cell_of(Vec2 at) const {
        const Vec2 cell = (bounds_.clamp(at) - bounds_.min) / cell_;
        return {static_cast<int>(cell.x), static_cast<int>(cell.y)};
    }
    std::size_t index_of(cv::Point cell) const {
        return static_cast<std::size_t>(cell.y) * columns_ + static_cast<std::size_t>(cell.x);
    }

    double spacing_;
    double cell_;
    Box2 bounds_;
    std::size_t columns_ = 0;
    std::vector<Edgel> edgels_;        ///< cell by cell
    std::vector<std::size_t> starts_;  ///< of each cell's edgels
};

}  // namespace reticle::vision::piece
