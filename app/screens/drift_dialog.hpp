// The drift mark: learning it, forgetting it, and what the last job's looks at it showed.
#pragma once

#include "app/screens/context.hpp"

namespace reticle::screens {

Dialog drift_dialog();

}  // namespace reticle::screens
