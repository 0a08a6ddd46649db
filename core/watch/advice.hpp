// What to do about a check-up's figures.
#pragma once

#include "core/machine/controller.hpp"
#include "core/machine/watch_setup.hpp"
#include "core/watch/report.hpp"

namespace reticle::watch {

/// Fills in the suggestions and the advice. Nothing is suggested that the cameras' own doubt could
/// explain.
void advise(CheckUp& check_up, const ControllerStatus& status, const WatchSetup& setup,
            double gauge);

}  // namespace reticle::watch
