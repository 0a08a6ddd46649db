// Tries a pattern at every place and turn, coarsely, against maps of which way the edges run.
// The method is Hinterstoisser's LINE-2D: each point of the pattern adds one shifted map.
#pragma once

#include "core/vision/piece/pattern.hpp"

namespace reticle::vision::piece {

struct Guess {
    Affine placement;
    double reach = 0;  ///< how far off its edges may be
    double score = 0;  ///< 0 to 1
};

/// `form` scales or mirrors the pattern. The best first.
std::vector<Guess> sweep(const Plan& plan, const EdgeMap& edges, const Pattern& pattern,
                         const Affine& form);

}  // namespace reticle::vision::piece
