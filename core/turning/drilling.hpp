// A hole along the axis, as deep as the part allows.
#pragma once

#include "core/turning/route.hpp"

namespace reticle::turning {

/// Nothing if the drill would take nothing out of the blank, which is an inside.
std::optional<Visit> drill_with(const Cutter& drill, const Blank& blank);

}  // namespace reticle::turning
