// The parts of the Watch page that have files of their own.
#pragma once

#include "app/screens/context.hpp"

namespace reticle::screens {

void watch_settings_step(Context& context, Areas areas);
void check_up_step(Context& context, const Areas& areas);

}  // namespace reticle::screens
