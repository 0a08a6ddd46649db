// What a line that the operator typed will do, as far as the driver must know.
#pragma once

#include "drivers/grbl/window.hpp"

namespace reticle::grbl {

/// `typed` is fit for the wire.
Line read_typed(const std::string& typed);

}  // namespace reticle::grbl
