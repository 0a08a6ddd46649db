// Reads the arguments, runs one command and prints its report.
#pragma once

namespace reticle::cli {

/// Returns the exit status: 0 done; 1 refused, not found or failed; 2 wrong usage.
int run_command_line(int argc, const char* const* argv);

}  // namespace reticle::cli
