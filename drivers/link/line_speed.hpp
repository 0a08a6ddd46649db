// What asio cannot set on a serial port. Linux's header for it clashes with <termios.h>, so this
// has a file of its own.
#pragma once

#include <system_error>

namespace reticle {

/// Any rate, such as Marlin's 250000, for which POSIX has no name. Throws std::system_error.
void set_baud(int descriptor, unsigned baud);

/// 0 if it cannot be read.
unsigned baud_of(int descriptor);

/// An FTDI adapter otherwise holds each reply back for up to 16 ms, which starves a stream of
/// short lines. Ports that have no such delay ignore this.
void ask_for_low_latency(int descriptor);

}  // namespace reticle
