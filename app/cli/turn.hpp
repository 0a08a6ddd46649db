// `reticle turn`: a profile to a lathe's program, with the inserts chosen.
#pragma once

#include "app/cli/flags.hpp"

namespace reticle::cli {

void add_turn(CLI::App& app, Request& request);

}  // namespace reticle::cli
