// All that one insert or blade can take off a blank: facing, roughing and finishing.
#pragma once

#include "core/turning/route.hpp"

namespace reticle::turning {

/// Stock thinner than this is not worth a pass.
inline constexpr double skin = 0.004;

/// Nothing if the tool finds no work, or would take more than `most_seconds` over it.
std::optional<Visit> cut_with(const Cutter& cutter, const Blank& blank,
                              double most_seconds = infinity);

/// For each Z, how low the tip may go: above all that is kept and, in a bore, within its reach.
Skyline floor_for(const Cutter& cutter, const Blank& blank);

}  // namespace reticle::turning
