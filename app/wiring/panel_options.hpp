// How the command line asks for the panel.
#pragma once

#include <filesystem>

#include "drivers/sim/firmware.hpp"

namespace reticle {

struct PanelOptions {
    std::filesystem::path program;  ///< empty: none, or the sample on the simulator
    std::filesystem::path profile;  ///< empty: the usual one
    bool simulate = false;
    sim::Firmware firmware = sim::Firmware::grbl;  ///< the simulator's
    int width = 0;                                 ///< 0: the whole screen
    int height = 0;
};

}  // namespace reticle
