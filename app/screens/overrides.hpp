// Feed, rapid and spindle overrides.
#pragma once

#include "app/screens/context.hpp"

namespace reticle::screens {

/// Those that the controller has, cut from the bottom of `area`. The figure goes back to 100 %.
void override_keys(Context& context, Rect& area);

}  // namespace reticle::screens
