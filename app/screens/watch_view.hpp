// The watch's view on the Cut screen: the error, the path seen, the slips and the log.
#pragma once

#include "app/screens/context.hpp"

namespace reticle::screens {

void watch_view(Context& context, Rect area);

}  // namespace reticle::screens
