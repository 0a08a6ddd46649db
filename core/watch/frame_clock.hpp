// A camera exposes on a steady beat, and its frames arrive unsteadily late. At 1200 mm/min ten
// milliseconds are 0.2 mm, so this finds the beat again.
#pragma once

#include <deque>
#include <optional>

#include "core/machine/clock.hpp"

namespace reticle::watch {

struct Moment {
    Seconds time = 0;
    Seconds doubt = 0;  ///< either way
};

class FrameClock {
public:
    /// When that frame would have arrived with no hold-up. Some may be missing. Where there is no
    /// beat, it is the arrival, with more doubt.
    Moment steady(Seconds arrived);

private:
    struct Beat {
        Seconds first = 0;
        Seconds period = 0;

        /// How long after a beat; a little may be before one.
        Seconds delay(Seconds time, double earliest) const;
    };

    std::optional<Beat> find_beat() const;
    Beat along_the_earliest(Beat rough) const;
    bool fits_lately(const Beat& beat) const;

    std::deque<Seconds> arrivals_;
    Seconds usual_gap_ = 0.1;
    std::optional<Beat> beat_;
    int since_found_ = 0;
};

}  // namespace reticle::watch
