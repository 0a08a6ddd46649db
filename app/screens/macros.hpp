// The operator's saved lines.
#pragma once

#include "app/screens/context.hpp"

namespace reticle::screens {

Dialog macros_dialog();

/// Why typed lines cannot be sent now; empty if they can.
std::string why_not_send(const Context& context);

}  // namespace reticle::screens
