// A piece's place, from measurements of its edges at a few places.
#pragma once

#include <opencv2/core/matx.hpp>

#include "core/base/refusal.hpp"
#include "core/procedures/piece.hpp"

namespace reticle {

class EdgesUnclear : public Refusal {
    using Refusal::Refusal;
};

/// The unknowns are the shift, the turn, and what the method leaves open: a rectangle's sides, a
/// hole's size, a corner's squareness, how far an outline is oversize.
class EdgeFit {
public:
    /// `noise` is one standard deviation of what is measured at one place.
    EdgeFit(Piece rough, double noise);

    /// How much one more measurement at that table point would tell.
    double worth(const EdgePoint& point) const;
    void add(std::vector<vision::SeenEdgePoint> at_one_place) {
        places_.push_back(std::move(at_one_place));
        solution_ = solve({});
    }
    /// There are places to spare, by which to notice a burr or a chip.
    bool has_enough() const;

    /// `floor` is the doubt that no number of places would lessen. Refuses if they leave the piece
    /// in more doubt than before, or do not agree.
    Piece result(double floor) const;

private:
    using Row = cv::Vec<double, 6>;
    struct Solution {
        Row x;
        cv::Matx66d covariance;
        double misfit = 0;  ///< the root mean square over the places
    };

    Row row_for(const EdgePoint& point) const;
    Solution solve(std::optional<std::size_t> without) const;
    std::size_t unknowns() const;

    Piece rough_;
    Vec2 pivot_;
    double noise_;
    std::vector<std::vector<vision::SeenEdgePoint>> places_;
    Solution solution_;
};

}  // namespace reticle
