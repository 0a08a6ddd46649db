// For tests and benchmarks that drive the real window. With RETICLE_WIDGET_MAP set, that file
// always holds what is on the screen and where, as JSON; with RETICLE_FRAME_TIMES, that one gains
// each painted frame's milliseconds. They are only written, so nothing can be pressed through them.
// RETICLE_FRAME_DELAY adds that many milliseconds to each, as a slow computer would.
#pragma once

#include <chrono>
#include <fstream>
#include <string>

#include "app/widgets/widgets.hpp"

namespace reticle::shell {

class Probe {
public:
    Probe();
    void painted(const ui::Ui& ui, double seconds);

private:
    void write_map(const ui::Ui& ui);

    std::ofstream times_;
    std::chrono::milliseconds delay_{0};
    std::string path_;
    std::string written_;
};

}  // namespace reticle::shell
