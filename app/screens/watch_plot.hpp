// The last half minute of the error that the watch has seen.
#pragma once

#include "app/screens/context.hpp"

namespace reticle::screens {

/// A lane for each watched axis, with the threshold's lines, and gaps where nothing was seen.
void error_plot(Context& context, Rect area);

}  // namespace reticle::screens
