// The shop's machines, and their backups.
#pragma once

#include "app/screens/context.hpp"

namespace reticle::screens {

Dialog machines_dialog();
Dialog backup_dialog();
Dialog cameras_dialog();
Dialog second_side_dialog(const Context& context);

}  // namespace reticle::screens
