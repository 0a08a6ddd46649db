// Brings the controller's overrides to what is wanted. It has bytes only for steps, and two that
// come close together may count as one; so they are spaced, and the result is read back.
#pragma once

#include "core/machine/controller.hpp"

namespace reticle::grbl {

class OverrideSetter {
public:
    /// `present` is as last reported.
    void want(Overrides wanted, Overrides present);
    /// The next realtime byte, if one is due.
    std::optional<unsigned char> take(Seconds now);
    /// From a report that was asked for at `asked`. False once the controller has plainly refused.
    bool hear(Overrides reported, Seconds asked);

private:
    std::optional<Overrides> wanted_;
    Overrides believed_;
    Seconds sent_ = -infinity;
    int misses_ = 0;
};

}  // namespace reticle::grbl
