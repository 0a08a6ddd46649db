// Pieces to find, after the three that Mileski (UFRGS, 2021) referenced from above. The main sizes
// are the published ones; the holes, and the rest of the cam's shape, are made up.
#pragma once

#include "drivers/sim/scene.hpp"

namespace reticle::sim {

struct Part {
    Loops loops;  ///< the outside first
    double thickness = 0;
    Stuff stuff = Stuff::mdf;

    Solid lying(const Pose& pose, double bed) const {
        return {loops, pose, bed, bed + thickness, stuff};
    }
};

/// A 70 mm base circle round the shaft's hole, which is the origin. The lobe reaches 65.5 mm along
/// +X, and has one steep flank and one gentle, so the cam differs from its mirror image.
Part cam();
/// 105 mm across, round the origin. Two unlike holes give it an angle and a right side up.
Part disc();
/// 100 mm square, in +X and +Y from the origin.
Part plate();

}  // namespace reticle::sim
