// The cut that frees the part from the bar.
#pragma once

#include "core/turning/route.hpp"

namespace reticle::turning {

/// With the blade's far side on the part's back end, down to a hole of radius `hole`.
/// Refuses, saying why this blade cannot.
Visit part_with(const Cutter& blade, const Blank& blank, double hole);

}  // namespace reticle::turning
