// The other ways in which a nearly symmetric piece might be lying.
#pragma once

#include "core/vision/piece/snap.hpp"

namespace reticle::vision::piece {

/// The sighting, turned and turned over, in each way that the edges do not plainly tell against;
/// the best first. Ways that only the pattern's exact symmetry sets apart count as one.
std::vector<Sighting> contenders(const Plan& plan, const EdgeMap& edges, const Pattern& pattern,
                                 const Sighting& sighting);

inline bool is_mirrored(const Affine& placement) {
    return placement.determinant() < 0;
}

}  // namespace reticle::vision::piece
