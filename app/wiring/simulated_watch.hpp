// The simulated cameras that watch for lost steps, and an operator who sets them up.
#pragma once

#include "app/wiring/simulated_shop.hpp"
#include "core/procedures/watching/supervisor.hpp"
#include "drivers/sim/watch_camera.hpp"

namespace reticle {

/// 80 x 80 x 10 mm about Z zero, or as much more as `work` needs. Both are in the table frame.
Box3 watched_field_for(const Box3& work);

struct SimulatedWatch {
    SimulatedWatch(SimulatedShop& its_shop, const Box3& its_field, bool moving_table,
                   unsigned seed);

    /// Taps the dots and the fixed points, and has the machine run its grid.
    WatchSetup set_up(bool with_z = true);
    /// As SimulatedShop's, but it ends at a question. Nobody answers.
    JobProgress see_job_through(Supervisor& supervisor);
    /// Lets time pass under its eye.
    void wait(Supervisor& supervisor, Seconds duration);
    /// The worst by which `setup` misplaces the true target, anywhere in the field.
    double field_error(const WatchSetup& setup) const;
    /// From the first frame that shows a slip to that axis's camera.
    Seconds time_to_hold(std::size_t axis, Seconds happened, Seconds held) const;
    Watchers watchers() const { return {cameras[0], cameras[1]}; }

    SimulatedShop& shop;
    Box3 field;
    std::array<std::shared_ptr<sim::WatchCamera>, 2> cameras;
};

}  // namespace reticle
