// A turning program made ready for a lathe: each tool's moves shifted by its offsets, and a way
// to and from each tool change that is a lathe's rather than a mill's.
#pragma once

#include "core/machine/job_plan.hpp"

namespace reticle {

/// Refuses a turning program on a mill, and a milling program on a lathe.
void require_right_machine(const gcode::Program& program, bool is_lathe);

/// In work coordinates, with no Y. Refuses a tool whose offsets are needed and not known.
gcode::Program for_lathe(const gcode::Program& program, const Lathe& lathe);

/// A job, and each tool after the first, sets off along X. That is safe only in front of the work.
std::optional<Refusal> not_clear_of_work(const Route& route, const JobSetup& setup);

}  // namespace reticle
