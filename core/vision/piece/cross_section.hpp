// What runs alongside an edge: the median, over many points of it, of the colours across it. Grain,
// chips and slots that cross the edge drop out; walls and shadows stay, however faint.
#pragma once

#include "core/vision/piece/plan.hpp"

namespace reticle::vision::piece {

struct Step {
    double beyond = 0;  ///< millimetres outward of the points
    double strength = 0;
};

class CrossSection {
public:
    /// From `from` to `to` millimetres outward, or as far as the plan shows.
    CrossSection(const Plan& plan, std::span<const EdgePoint> points, double from, double to);

    Colour colour_at(double beyond) const;
    /// The mean.
    Colour colour_between(double from, double to) const;
    /// Those that stand out from the grain, from the inside outward.
    const std::vector<Step>& steps() const { return steps_; }
    /// The strongest within `slack` of there; one of no strength if there is none.
    Step step_at(double beyond, double slack) const;

private:
    void find_steps(const std::vector<double>& slopes);

    double from_;
    double pixel_;
    std::vector<Colour> colours_;
    std::vector<Step> steps_;
};

}  // namespace reticle::vision::piece
