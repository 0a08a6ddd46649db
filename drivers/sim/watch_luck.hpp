// When a watching camera's frames come, and what spoils them. All of it follows from the seed and
// the time, so a run repeats however often the camera is asked.
#pragma once

#include "drivers/sim/watch_camera.hpp"

namespace reticle::sim {

/// Random numbers that cost nothing to begin, for one purpose and one occasion.
class Dice {
public:
    enum class For { view, looks, clock, drop, delay, flicker, noise, chip, hiding };

    Dice(const WatchMounting& mounting, For purpose, std::int64_t occasion = 0);

    double between(double low, double high);
    double within(double most) { return between(-most, most); }
    bool chance(double share) { return between(0, 1) < share; }

private:
    std::uint64_t next();

    std::uint64_t state_;
};

/// Something in front of the target or the landmark. Lengths are in radii of the dot.
struct Intruder {
    Vec2 aside;  ///< from what it passes
    double size = 0;
    double turn = 0;
};

/// Exposures are counted by the camera's clock, whether they arrive or not.
class WatchLuck {
public:
    static constexpr Seconds exposure_time = 0.008;

    explicit WatchLuck(const WatchMounting& mounting);

    Seconds begins(std::int64_t exposure) const;
    std::int64_t first_from(Seconds time) const;
    /// Nothing if it is dropped. They never overtake each other.
    std::optional<Seconds> arrives(std::int64_t exposure, bool disturbed) const;

    /// From 0.75 to 1.25.
    double gain(std::int64_t exposure) const;
    std::optional<Intruder> chip(Seconds time, bool at_landmark) const;
    std::optional<Intruder> cover(Seconds time) const;

private:
    WatchMounting mounting_;
    Seconds period_ = 0;
    Seconds phase_ = 0;
    Seconds lag_ = 0;  ///< from the middle of an exposure
};

}  // namespace reticle::sim
