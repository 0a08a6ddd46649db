// What the head camera has seen of the table: a patchwork of its views.
#pragma once

#include <memory>
#include <vector>

#include "core/procedures/eye.hpp"

namespace reticle {

/// Oldest first. A patch's picture is smaller than its optics say, and covers the same ground.
using TableMap = std::vector<std::shared_ptr<const View>>;

/// A newer view replaces one of the same place; the oldest go when there are too many.
void add_patch(TableMap& map, const View& view);

}  // namespace reticle
