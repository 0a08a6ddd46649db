// What the head camera has seen of the table: a patchwork of its views.
#pragma once

#include <memory>
#include <vector>

#include "core/procedures/view.hpp"

namespace reticle {

/// Oldest first.
using TableMap = std::vector<std::shared_ptr<const View>>;

/// A newer view replaces one of the same place; the oldest go when there are too many.
void add_patch(TableMap& map, const View& view);

/// A smaller picture of the same ground, with optics to match.
View shrunk(const View& view, double mm_per_px);

/// One picture of all that the views cover, with the camera's own uneven light taken out. They must
/// be of one size.
View stitched(const std::vector<View>& views);

}  // namespace reticle
