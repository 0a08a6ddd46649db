// Whether a job will be watched throughout.
#pragma once

#include "core/machine/machine_path.hpp"
#include "core/machine/watch_setup.hpp"

namespace reticle::watch {

/// Whether each camera's calibration holds for all the feed moves. Rapids may go anywhere.
bool covers(const WatchSetup& setup, const MachinePath& path);

}  // namespace reticle::watch
