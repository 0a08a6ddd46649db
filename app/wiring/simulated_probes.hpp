// What the simulated operator sets out to be probed, under wherever the tool is.
#pragma once

#include "core/procedures/station.hpp"
#include "drivers/sim/mechanics.hpp"

namespace reticle {

/// `tool` is in the simulator's table frame.
sim::ProbeSurface set_out(Probed probed, const ProbeKit& kit, const Corner& corner, Vec2 tool);

}  // namespace reticle
