// Judges a cut by the simulator's truth.
#pragma once

#include "drivers/sim/mechanics.hpp"
#include "drivers/sim/print.hpp"

namespace reticle::sim {

/// In millimetres, seen from above: the farthest that the tool strayed from the print while it fed
/// through the stock, or that any of the print lies from where the tool fed, whichever is more.
double cut_error(const Print& print, const std::vector<TruePoint>& trace);

/// The first of those alone. With `held`, only from when the spindle has next been off, and is
/// on again.
double stray_after(const Print& print, const std::vector<TruePoint>& trace,
                   Seconds held = -infinity);

}  // namespace reticle::sim
