// What the operator does to the machine by hand, jogging aside.
#pragma once

#include "app/screens/context.hpp"

namespace reticle::screens {

Dialog go_to_dialog();
Dialog spindle_dialog();
Dialog work_systems_dialog(const Context& context);

}  // namespace reticle::screens
