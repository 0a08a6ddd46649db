// Between a watching camera's pixels and the machine's positions.
#pragma once

#include <span>

#include "core/machine/watch_setup.hpp"

namespace reticle::watch {

struct GridPoint {
    Vec3 machine;
    Vec2 pixel;
};

FieldMap fit_field(std::span<const GridPoint> grid, Vec2 picture_centre);

/// The pixels that the target moves for a millimetre along that axis.
Vec2 slope(const FieldMap& map, Vec3 machine, std::size_t axis);

/// The axes that a camera of WatchSetup::cameras measures.
inline Axes axes_of(std::size_t camera) {
    return camera == xy_camera ? xy_axes : z_axis;
}

/// The position that puts the target at `pixel`. On the axes that are not that camera's it is
/// `near`.
Vec3 locate(const FieldMap& map, std::size_t camera, Vec2 pixel, Vec3 near);

using Pixels = std::array<std::optional<Vec2>, 2>;

/// The same by all the cameras that have a pixel.
Vec3 locate(const WatchSetup& setup, const Pixels& pixels, Vec3 near);

/// Whether the calibration holds there.
bool in_field(const WatchSetup& setup, std::size_t camera, Vec3 machine);

/// Seen from above, a target that has risen looks like one that has gone aside. This is whether a
/// likely slip of Z would look like `error`, to within `tolerance`.
bool could_be_z(const FieldMap& map, Vec3 machine, Vec3 error, double tolerance);

}  // namespace reticle::watch
