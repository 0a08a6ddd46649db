// reticle sheet: a calibration board or marks, as a PDF at true size.
#pragma once

#include "app/cli/flags.hpp"

namespace reticle::cli {

void add_sheet(CLI::App& app, Request& request);

}  // namespace reticle::cli
