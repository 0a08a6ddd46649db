// The million-line job that the benchmarks share.
#pragma once

#include <cmath>
#include <string>

#include <fmt/core.h>

namespace reticle::test {

/// A 200 mm relief, in a thousand rows of a thousand moves.
inline std::string relief() {
    std::string text = "G21 M3 S9000\nG0 X0 Y0 Z5\nG1 Z0 F3000\n";
    for (int row = 0; row < 1000; ++row) {
        for (int step = 0; step < 1000; ++step) {
            const double x = 0.2 * (row % 2 == 0 ? step : 999 - step);
            const double y = 0.2 * row;
            text += fmt::format(
                "X{:.1f} Y{:.1f} Z{:.3f}\n", x, y,
                -4 + 3 * std::sin(x / 9) * std::cos(y / 13) + 0.4 * std::sin(x * 0.9 + y));
        }
    }
    return text;
}

}  // namespace reticle::test
