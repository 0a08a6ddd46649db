// A schedule as a lathe's program.
#pragma once

#include "core/turning/schedule.hpp"

namespace reticle::turning {

/// Curves become arcs. Each tool starts and ends at `home`, with the spindle stopped for a change.
gcode::Program program_of(const Schedule& schedule, Vec2 home);

}  // namespace reticle::turning
