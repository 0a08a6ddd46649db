// A procedure's hands, and the camera as its eyes.
#pragma once

#include "core/machine/camera.hpp"
#include "core/procedures/hands.hpp"

namespace reticle {

/// The least height above the stock at which the tool may travel while the camera looks.
inline constexpr double least_look_height = 1;

/// Waited for every frame of a camera whose true lag is not known.
inline constexpr Seconds longest_lag = 1.5;

/// Whether the frame was exposed after the machine came to rest.
bool shows_rest(const Frame& frame, const MachineSnapshot& machine, Seconds lag);

/// Inside the travel and clear of the clamps, at any height.
bool can_reach(const MachineSnapshot& now, Vec2 machine_xy);

class Rig : public Hands {
public:
    Rig(Machine& machine, Camera& camera, Press press, During during = During::no_job);

    Rig(Machine& machine, Camera& camera, Permit permit);

    bool can_reach(Vec2 machine_xy) const { return reticle::can_reach(snapshot(), machine_xy); }
    /// With the spindle off: up first or down last, and always arriving from -X and -Y, so that
    /// backlash is the same in every measurement. `height` is above the stock.
    void move_to(Vec2 machine_xy, double height);

    /// A frame exposed after the machine came to rest, and not given before.
    Frame look(Seconds lag);
    /// The next frame, whatever the machine was doing.
    Frame glance();

private:
    Camera& camera_;
    std::uint64_t last_frame_ = 0;
};

}  // namespace reticle
