// reticle calibrate: a camera file from pictures of a board.
#pragma once

#include "app/cli/flags.hpp"

namespace reticle::cli {

void add_calibrate(CLI::App& app, Request& request);

}  // namespace reticle::cli
