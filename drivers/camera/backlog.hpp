// Tells a camera's backlog from its live pictures, by their rhythm.
#pragma once

#include <optional>

#include "core/machine/clock.hpp"

namespace reticle::camera {

/// When a network stalls, the pictures that queued meanwhile arrive in a burst. They look new,
/// but show the machine where it was.
class Backlog {
public:
    /// Notes a picture's arrival, and says whether it may have been waiting.
    bool holds(Seconds arrived);

private:
    std::optional<Seconds> last_;
    std::optional<Seconds> usual_gap_;
    double queued_ = 0;  ///< how many pictures the last stall may still be holding
};

}  // namespace reticle::camera
