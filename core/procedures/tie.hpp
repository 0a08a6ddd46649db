// Ties an overhead camera to the machine's axes, by rings that the machine cuts in scrap.
#pragma once

#include "core/procedures/survey.hpp"

namespace reticle {

inline constexpr double ring_depth = 0.3;
inline constexpr double least_ring_area = 80;  ///< each way

struct Rings {
    Box2 area;  ///< of the scrap that may be cut
    Stock scrap;
    unsigned seed =
        0;  ///< a new one each time, so that rings from another day are never taken for these

    /// Uneven on purpose: no turn or mirror image of the pattern is like it.
    std::vector<Vec2> centres() const;
    double diameter() const;
};

/// With the spindle, or the laser at part power. It leaves the head at `safe_height`.
void cut_rings(Hands& hands, const Rings& rings, double safe_height);

/// The same, for a machine that Reticle does not drive: `area` is then in its work coordinates.
gcode::Program ring_program(const Rings& rings, double safe_height);

/// The camera must look within about 20 degrees of straight down. No park and no references yet.
Tie tie_to_rings(const cv::Mat& picture, const Lens& lens, const Rings& rings);

/// All the printed marks that lie on the bare table. Refuses too few, or too close together.
std::vector<Mark> find_references(const cv::Mat& picture, const Tie& tie);

/// For a camera that was knocked a little: puts the tie right from four reference marks or more.
Tie tie_to_references(const cv::Mat& picture, Tie tie);

}  // namespace reticle
