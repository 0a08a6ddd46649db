// The machine calibrates its fixed cameras by showing them where it goes.
#pragma once

#include "core/procedures/hands.hpp"
#include "core/procedures/watching/lookout.hpp"

namespace reticle {

/// The field is `size`, about the tool in X and Y, and from its height upwards. Gives `setup` with
/// its calibrations, field and threshold, and leaves the tool where it was.
WatchSetup calibrate_watch(Hands& hands, WatchSetup setup, const Watchers& cameras, Vec3 size);

}  // namespace reticle
