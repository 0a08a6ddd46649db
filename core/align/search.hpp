// Where to look for the next mark, given those found so far. Positions are machine coordinates.
#pragma once

#include <vector>

#include "core/align/fit.hpp"

namespace reticle::align {

/// All within `slack` of an arc about `pivot` that reaches `swing` radians either side of
/// `expected`. With no swing it is a disc.
struct Region {
    Vec2 pivot;
    Vec2 expected;
    double swing = 0;
    double slack = 0;

    bool holds(Vec2 point, double margin = 0) const;
};

/// From the likeliest outwards. One round mark gives a distance but no direction, so the next is
/// sought along an arc; after two, in growing discs.
std::vector<Region> regions_for(Vec2 program_point, const std::vector<Match>& found,
                                Material material);

/// Camera positions whose views together cover the regions, the likelier regions first, in an
/// order that is short to travel. A view takes in a whole mark anywhere within the parallelogram
/// of `across` and `down` about its position.
std::vector<Vec2> search_route(const std::vector<Region>& regions, Vec2 across, Vec2 down);

}  // namespace reticle::align
