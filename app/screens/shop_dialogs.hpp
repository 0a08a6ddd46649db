// The shop's machines, and their backups.
#pragma once

#include "app/screens/context.hpp"

namespace reticle::screens {

Dialog machines_dialog();
Dialog backup_dialog();

}  // namespace reticle::screens
