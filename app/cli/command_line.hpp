// Reads the arguments, runs one command and prints its report.
#pragma once

#include <functional>

#include "app/wiring/panel_options.hpp"

namespace reticle::cli {

using PanelRunner = std::function<void(const PanelOptions&)>;

/// Returns the exit status: 0 done; 1 refused, not found or failed; 2 wrong usage.
int run_command_line(int argc, const char* const* argv, const PanelRunner& run_panel);

}  // namespace reticle::cli
