// Jogging. A held jog is a lease that the finger renews; a step is made whole however short the
// tap.
#pragma once

#include "core/machine/controller.hpp"

namespace reticle {

inline constexpr Seconds jog_lease = 0.25;

/// Machine thread only.
class Jogger {
public:
    Jogger(Controller& controller, const Clock& clock) : controller_(controller), clock_(clock) {}

    /// Moves along `direction` until released, the lease runs out, or the travel ends.
    /// If the last jog is still braking it waits for that, but does not start after `latest`.
    void hold(Vec3 direction, double feed, Seconds latest);
    /// The finger was still down at that time. A jog that has ended is never started again.
    void renew(Seconds seen);
    void release();

    void step(Vec3 distance, double feed);
    /// Forgets where the steps were heading.
    void abandon();

    void update();

private:
    struct Wish {
        Vec3 direction;
        double feed = 0;
        Seconds latest = 0;
    };

    void start(const Wish& wish);
    Vec3 within_travel(Vec3 from, Vec3 distance) const;

    Controller& controller_;
    const Clock& clock_;
    std::optional<Wish> waiting_;
    std::optional<Seconds> lease_ends_;
    std::optional<Vec3> step_target_;
};

}  // namespace reticle
