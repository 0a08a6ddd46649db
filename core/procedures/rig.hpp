// A procedure's hands and eyes. Each call waits until it is done, or throws a Refusal, so that a
// procedure reads top to bottom on a thread of its own.
#pragma once

#include <functional>

#include "core/machine/camera.hpp"
#include "core/machine/machine.hpp"

namespace reticle {

/// The operator pressed Stop: there is nothing to explain.
class Stopped : public Refusal {
public:
    Stopped() : Refusal("Stopped.") {}
};

/// The least height above the stock at which the tool may travel while the camera looks.
inline constexpr double least_look_height = 1;

/// Whether the frame was exposed after the machine came to rest.
bool shows_rest(const Frame& frame, const MachineSnapshot& machine, Seconds lag);

class Rig {
public:
    /// Takes the machine for as long as it lives, if the press is fresh and the machine free.
    Rig(Machine& machine, Camera& camera, Press press);
    ~Rig();
    Rig(const Rig&) = delete;
    Rig& operator=(const Rig&) = delete;

    /// Throws once the procedure has been stopped, or the position lost.
    MachineSnapshot snapshot() const;
    ControllerStatus status() const { return snapshot().controller; }
    Machine& machine() const { return machine_; }
    bool can_reach(Vec2 machine_xy) const;

    /// With the spindle off: up first or down last, and always arriving from -X and -Y, so that
    /// backlash is the same in every measurement. `height` is above the stock.
    void move_to(Vec2 machine_xy, double height);
    void begin(const std::vector<gcode::Action>& actions);
    /// False while the moves that were begun are still running.
    bool arrived() const;
    void run(const std::vector<gcode::Action>& actions);

    /// A frame exposed after the machine came to rest, and not given before.
    Frame look(Seconds lag);
    /// The next frame, whatever the machine was doing.
    Frame glance();
    void wait(Seconds duration) const;

    /// Tells the operator what is going on.
    std::function<void(const std::string&)> say = [](const std::string&) {};

private:
    Machine& machine_;
    Camera& camera_;
    Permit permit_;
    std::uint64_t epoch_;
    std::uint64_t last_frame_ = 0;
};

}  // namespace reticle
