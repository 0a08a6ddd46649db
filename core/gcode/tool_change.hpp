// Tool changes for controllers that have no M6.
#pragma once

#include <optional>

#include "core/gcode/program.hpp"

namespace reticle::gcode {

/// Surrounds each ToolChange with ordinary steps. Before it: lift, spindle and coolant off. After
/// it, assuming that the operator has jogged anywhere and zeroed Z anew: lift, return in XY,
/// restart what was running and the program does not itself restart, and descend if need be.
/// The lift is to `machine_z` (G53) where given; else the program's own G53, G28 or G30 again, if
/// it had retracted by one; else to its highest Z, and refused if that is not clear of the stock.
/// A change before anything has moved or spun adds no motion.
Program spell_out_tool_changes(Program program, std::optional<double> machine_z);

}  // namespace reticle::gcode
