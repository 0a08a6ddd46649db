#pragma once

#include "app/wiring/panel_options.hpp"

namespace reticle::shell {

/// Shows the panel until it is closed, then brings the machine to rest.
void run_panel(const PanelOptions& options);

}  // namespace reticle::shell
