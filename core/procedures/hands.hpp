// A procedure's hold on the machine. Each call waits until it is done, or throws a Refusal, so that
// a procedure reads top to bottom on a thread of its own.
#pragma once

#include <functional>

#include "core/machine/machine.hpp"

namespace reticle {

/// The operator pressed Stop: there is nothing to explain.
class Stopped : public Refusal {
public:
    Stopped() : Refusal(tr("Stopped.")) {}
};

/// Slow enough for a hand to reach Stop, should Z zero be wrong.
inline constexpr float descent_feed = 900;

class Hands {
public:
    /// Takes the machine for as long as it lives, if the press is fresh and the machine free.
    Hands(Machine& machine, Press press, During during = During::no_job);
    /// Takes over a permit that was given with no press.
    Hands(Machine& machine, Permit permit);
    ~Hands();
    Hands(const Hands&) = delete;
    Hands& operator=(const Hands&) = delete;

    /// Throws once the procedure has been stopped, or the position lost.
    MachineSnapshot snapshot() const;
    ControllerStatus status() const { return snapshot().controller; }
    Machine& machine() const { return machine_; }
    Permit permit() const { return permit_; }
    /// For anything that goes by a stored position. Probing does not, and so can restore one.
    void require_trusted() const;

    void begin(const std::vector<gcode::Action>& actions);
    /// False while the moves that were begun are still running.
    bool arrived() const;
    void run(const std::vector<gcode::Action>& actions);
    /// Goes that far, or to the end of the travel, and gives the machine position of any touch.
    std::optional<Vec3> probe(Vec3 distance, double feed);
    void put_zero(Axes axes, Vec3 machine_position);

    void wait(Seconds duration) const;
    void wait_for_idle() const;

    /// Tells the operator what is going on.
    std::function<void(const std::string&)> say = [](const std::string&) {};

private:
    Machine& machine_;
    Permit permit_;
    std::uint64_t epoch_;
};

}  // namespace reticle
