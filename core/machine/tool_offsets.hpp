// A lathe's tool offsets, as the rack keeps them, and touching off. X is always a radius here.
#pragma once

#include "core/machine/machine.hpp"
#include "core/machine/profile.hpp"

namespace reticle {

/// None for a mill's profile.
std::optional<Lathe> lathe_of(const Profile& profile, const ToolRack& rack);

/// Along X (0) or Z (2), if it has been measured.
std::optional<double> offset_along(const ToolRack& rack, std::optional<int> tool, std::size_t axis);

/// The tool that is in; none on a mill, or until the operator has said.
std::optional<int> tool_in(const MachineSnapshot& now);

/// Where that tool's tip is, in work coordinates; on an axis where it is not measured, as it reads.
Vec3 tip_position(const MachineSnapshot& now, const ToolRack& rack);

/// Whether the readout on that axis can be taken for the tip's place.
bool knows_tip(const MachineSnapshot& now, const ToolRack& rack, std::size_t axis);

/// The tip is truly at `tip` on that axis. The first tool to be measured is the reference: it sets
/// work zero, and has no offset. Waits for the machine, and returns the rack as it should now be.
ToolRack touch_off(Machine& machine, ToolRack rack, std::size_t axis, double tip, Settles settles);

}  // namespace reticle
