// The part of `reticle simulate` that looks from above.
#pragma once

#include "app/cli/commands.hpp"
#include "app/wiring/simulated_shop.hpp"

namespace reticle::cli {

/// The piece that a program is for, lying where its print does, with its top at Z0.
sim::Solid piece_for(const SimulateOptions& options, const sim::Print& print);

/// A program for the part that the options name.
gcode::Program part_program(const SimulateOptions& options);

/// Where the part lies unless it is told: well off the camera's axis.
sim::Pose part_pose(const SimulateOptions& options);

/// Sets up the cameras, lays the piece or the print, finds it and places the job. `found` gains how
/// far each instrument was from the truth.
Alignment place_from_above(SimulatedShop& shop, const SimulateOptions& options,
                           const gcode::Program& program, const sim::Print& print, Json& found);

}  // namespace reticle::cli
