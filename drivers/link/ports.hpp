// Real links: a serial port, or TCP.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "drivers/link/asio_loop.hpp"
#include "drivers/link/link.hpp"

namespace reticle {

/// `port` is a device, or HOST:PORT. Nothing is opened yet.
std::unique_ptr<Link> make_link(AsioLoop& loop, const std::string& port, int baud);

/// The USB serial devices that are plugged in.
std::vector<std::string> list_serial_ports();

}  // namespace reticle
