// How a machine is watched for lost steps. docs/watching.md describes it.
#pragma once

#include <array>
#include <optional>
#include <string>

#include "core/geometry/mark.hpp"
#include "core/geometry/target.hpp"
#include "core/machine/clock.hpp"

namespace reticle {

/// From the machine's position to the pixel at which a camera sees its target: a projection, then
/// a lens. It is fitted as a whole, so nobody need know how the camera hangs, how high the target
/// is, or which axes carry it.
struct FieldMap {
    Vec3 origin;  ///< a machine position; the next three are per millimetre from it
    Vec3 across;
    Vec3 down;
    Vec3 depth;
    Vec2 at_origin;  ///< the pixel, before the lens
    Vec2 lens_centre;
    Vec2 lens;  ///< two radial terms, for a radius in thousands of pixels

    Vec2 pixel(Vec3 machine) const {
        const Vec3 from = machine - origin;
        const Vec2 aside = at_origin - lens_centre +
                           Vec2{dot(across, from), dot(down, from)} / (1 + dot(depth, from));
        const double squared = dot(aside, aside) / 1e6;
        return lens_centre + aside * (1 + squared * (lens.x + squared * lens.y));
    }
    friend bool operator==(const FieldMap&, const FieldMap&) = default;
};

struct WatchCalibration {
    int width = 0;
    int height = 0;
    FieldMap map;
    Axes follows;        ///< the axes that move the target
    Seconds lag = 0;     ///< by which its frames trail the controller's reports; may be negative
    Seconds jitter = 0;  ///< the most by which that was seen to vary
    double noise = 0;    ///< mm: one standard deviation of a frame, at rest
    double miss = 0;     ///< mm: the worst on the grid

    friend bool operator==(const WatchCalibration&, const WatchCalibration&) = default;
};

struct WatchCamera {
    std::string address;  ///< empty if there is none
    std::optional<Target> target;
    std::optional<Landmark> landmark;
    std::optional<WatchCalibration> calibration;

    friend bool operator==(const WatchCamera&, const WatchCamera&) = default;
};

/// Indices of WatchSetup::cameras.
inline constexpr std::size_t xy_camera = 0;
inline constexpr std::size_t z_camera = 1;

/// A mark on the table that the head camera looks at, to see whether the machine has drifted.
struct DriftMark {
    Mark mark;          ///< in table coordinates
    double height = 0;  ///< the machine Z from which it is looked at

    friend bool operator==(const DriftMark&, const DriftMark&) = default;
};

enum class OnSlip { stop, correct, redo };

struct WatchSetup {
    bool on = true;
    std::array<WatchCamera, 2> cameras;
    Box3 field;              ///< the machine positions that were calibrated
    bool homed = false;      ///< then, so that the field is in the same place after any homing
    double threshold = 0.1;  ///< mm
    double proposed = 0;     ///< by the last calibration

    OnSlip on_slip = OnSlip::stop;
    double largest_correction = 2;  ///< mm
    int most_corrections = 3;       ///< in one job
    bool cuts_unwatched = true;     ///< else a job is held when the watch is lost

    std::optional<DriftMark> drift_mark;

    bool calibrated() const { return cameras[xy_camera].calibration.has_value(); }
    bool has_z() const { return cameras[z_camera].calibration.has_value(); }
    Axes axes() const { return {calibrated(), calibrated(), calibrated() && has_z()}; }
    friend bool operator==(const WatchSetup&, const WatchSetup&) = default;
};

}  // namespace reticle
