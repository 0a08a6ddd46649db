// Steps per millimetre, backlash and repeatability, by the cameras that watch for lost steps.
#pragma once

#include "core/procedures/hands.hpp"
#include "core/procedures/watching/lookout.hpp"
#include "core/watch/report.hpp"

namespace reticle {

/// It moves within the field or above it, and ends where it began. The cameras were calibrated by
/// the machine's own millimetres, so a true one has to be shown to them: a dot like the target,
/// `gauge` from it along the axis. With a `gauge` of 0 there is none.
watch::CheckUp check_up(Hands& hands, const WatchSetup& setup, const Watchers& cameras,
                        double gauge);

}  // namespace reticle
