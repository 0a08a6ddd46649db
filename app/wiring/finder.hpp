// Finds out what is on the other end of each port.
#pragma once

#include <stop_token>
#include <string>
#include <vector>

namespace reticle {

struct FoundController {
    std::string port;
    int baud = 0;
    std::string driver;    ///< as a profile names it
    std::string firmware;  ///< such as "grblHAL 1.1f"
};

/// Blocks for up to ten seconds, asking all ports at once: devices, or HOST:PORT. It sends only
/// `?`, `$I` and `M115`, but opening a port restarts an Arduino. A port that cannot be opened, or
/// that another program holds, is left out. The order is that of `ports`.
std::vector<FoundController> find_controllers(const std::vector<std::string>& ports,
                                              const std::stop_token& stop);

}  // namespace reticle
