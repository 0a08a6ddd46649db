// The machine calibrates its own head camera, in three steps and with no ruler.
#pragma once

#include "core/procedures/eye.hpp"

namespace reticle {

/// A calibration in the making: its offset is still zero.
struct CalibrationDraft {
    Calibration calibration;
    Vec2 over_mark;           ///< the machine position at which the camera is centred on the mark
    std::optional<Vec2> dot;  ///< the machine position at which the tool made the dot
    std::uint64_t epoch = 0;
    /// Finished, but so unlike the last calibration that the operator must vouch for it.
    std::optional<Calibration> doubtful;
};

inline constexpr double dot_depth = 0.3;
inline constexpr double dot_rpm = 10'000;
inline constexpr double dot_power = 0.3;  ///< of a laser's full beam

/// 1. With the camera over any one mark, at the height that it is to keep: moves about, and
/// learns the scale, angle, mirroring, lens and lag from how the mark moves in the picture.
CalibrationDraft learn_optics(Rig& rig);

/// 2. Starts the spindle and plunges where the tool stands; or burns a spot, from Z zero.
void make_dot(Rig& rig, CalibrationDraft& draft);

/// 3. With the dot in view: centres on it. How far the machine has gone since is the offset.
Calibration find_dot(Rig& rig, const CalibrationDraft& draft);

/// 3, for a dot too ragged to find: the operator has put the crosshair on it.
Calibration dot_at_crosshair(Rig& rig, const CalibrationDraft& draft);

}  // namespace reticle
