// A pipe of bytes to a controller. Everything here happens on the machine thread.
#pragma once

#include <functional>
#include <string>
#include <string_view>

namespace reticle {

class Link {
public:
    struct Handlers {
        std::function<void()> opened;
        std::function<void(std::string_view bytes)> received;
        /// It would not open, or has broken. `why` is for the operator.
        std::function<void(const std::string& why)> closed;
    };

    virtual ~Link() = default;
    /// Calls no handler before it returns.
    virtual void open(Handlers handlers) = 0;
    /// Calls no handler, now or later.
    virtual void close() = 0;
    /// Never blocks. Bytes for a closed link are dropped, and never turn up on the next one.
    virtual void write(std::string_view bytes) = 0;
    /// Opening a serial port restarts an Arduino, which then needs time to boot.
    virtual bool may_reboot_on_open() const = 0;
};

}  // namespace reticle
