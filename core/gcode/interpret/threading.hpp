// Moves in step with the spindle: G33, G33.1 and LinuxCNC's G76.
#pragma once

#include "core/gcode/interpret/mover.hpp"

namespace reticle::gcode {

/// G33: one pass.
void cut_thread(const Block& block, State& state, Mover& mover);

/// G33.1: in, and back out to where it began.
void tap_rigidly(const Block& block, State& state, Mover& mover);

/// G76: passes that go ever deeper, from the line along Z on which the tool stands.
void run_threading_cycle(const Block& block, State& state, Mover& mover);

}  // namespace reticle::gcode
