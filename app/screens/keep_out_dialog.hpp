// The zones, round clamps, that no job may enter.
#pragma once

#include "app/screens/context.hpp"

namespace reticle::screens {

Dialog keep_out_dialog();

}  // namespace reticle::screens
