// Time is injected, so that a test can run an hour's job in seconds.
#pragma once

namespace reticle {

using Seconds = double;

class Clock {
public:
    virtual ~Clock() = default;
    /// Never goes back. Any thread may ask.
    virtual Seconds now() const = 0;
};

}  // namespace reticle
