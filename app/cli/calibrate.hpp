// reticle calibrate: a camera file from pictures of a board.
#pragma once

#include "app/cli/flags.hpp"

namespace reticle::cli {

/// `--board 9x6`.
CLI::Option* add_board_size(CLI::App& command, int& columns, int& rows, const std::string& help);

void add_calibrate(CLI::App& app, Request& request);

}  // namespace reticle::cli
