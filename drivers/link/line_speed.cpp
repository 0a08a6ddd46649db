#include "drivers/link/line_speed.hpp"

#include <cerrno>

#include <asm/termbits.h>
#include <linux/serial.h>
#include <sys/ioctl.h>

namespace reticle {

void set_baud(int descriptor, unsigned baud) {
    const auto must = [](int result) {
        if (result != 0) throw std::system_error(errno, std::generic_category());
    };
    termios2 line{};
    must(ioctl(descriptor, TCGETS2, &line));
    line.c_cflag = (line.c_cflag & ~tcflag_t{CBAUD | CIBAUD}) | BOTHER;
    line.c_ispeed = line.c_ospeed = baud;
    must(ioctl(descriptor, TCSETS2, &line));
}

unsigned baud_of(int descriptor) {
    termios2 line{};
    return ioctl(descriptor, TCGETS2, &line) == 0 ? line.c_ospeed : 0;
}

void ask_for_low_latency(int descriptor) {
    serial_struct port{};
    if (ioctl(descriptor, TIOCGSERIAL, &port) != 0) return;
    port.flags |= ASYNC_LOW_LATENCY;
    ioctl(descriptor, TIOCSSERIAL, &port);
}

}  // namespace reticle
