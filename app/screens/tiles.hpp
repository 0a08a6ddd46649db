// Small pictures of what the camera measured: each mark, then each look at the cut line; or places
// on a piece's edges.
#pragma once

#include "app/screens/context.hpp"

namespace reticle::screens {

/// Tapping one shows that place large in the table view.
void alignment_tiles(Context& context, const Rect& rect);

}  // namespace reticle::screens
