// What the rest of Reticle knows of a motion controller. A driver implements this.
#pragma once

#include <array>
#include <memory>
#include <optional>
#include <string>

#include "core/gcode/abilities.hpp"
#include "core/gcode/program.hpp"
#include "core/gcode/timing.hpp"
#include "core/machine/clock.hpp"

namespace reticle {

enum class State {
    offline,
    connecting,
    idle,  ///< at rest with nothing pending; the position and offsets are current
    busy,  ///< at rest, but waiting for a reply
    running,
    jogging,
    homing,
    pausing,
    paused,
    stopping,
    alarm,
};

/// Where the work systems lie, in machine coordinates.
struct Offsets {
    int active = 0;              ///< 0 to 5 for G54 to G59
    Vec3 origin;                 ///< of the active system, with any G92 and tool length
    std::array<Vec3, 6> stored;  ///< without them
    Vec3 g28;
    Vec3 g30;

    Vec3 origin_of(int system) const {
        return origin + stored.at(static_cast<std::size_t>(system)) -
               stored.at(static_cast<std::size_t>(active));
    }
    friend bool operator==(const Offsets&, const Offsets&) = default;
};

/// The machine's reach, in machine coordinates.
struct Travel {
    Box3 limits;
    Box3 clear;  ///< the part that stays off the switches
    friend bool operator==(const Travel&, const Travel&) = default;
};

/// The fate of the last Controller::run. Counts are step indices: all steps before are included.
struct Streaming {
    enum class Phase { none, running, done, stopped, failed };
    Phase phase = Phase::none;
    std::size_t sent = 0;
    std::size_t acknowledged = 0;  ///< planned by the controller, but perhaps not yet run
    std::size_t finished = 0;      ///< certainly run
    std::string failure;
    std::optional<std::size_t> failed_step;
};

struct ControllerStatus {
    State state = State::offline;
    std::string reason;  ///< why it is offline, in alarm or paused, and what to do
    std::string firmware;

    Vec3 position;  ///< machine coordinates
    Seconds reported = 0;
    double feed = 0;
    double rpm = 0;
    Offsets offsets;

    gcode::Abilities abilities;  ///< `laser` is whether it is in laser mode, once that is known
    double full_power = 0;       ///< the S of full speed, or of a full beam
    bool can_home = false;
    bool homed = false;
    bool trusted =
        true;  ///< false from a loss of position until homing, or a new zero on every axis
    /// Rises whenever machine coordinates may have stopped meaning the same place on the table.
    std::uint64_t epoch = 0;
    std::optional<Travel> travel;  ///< nothing where machine coordinates are tied to no switch
    gcode::MotionLimits limits;

    Streaming stream;
    std::string notice;  ///< the latest thing to tell the operator
    std::uint64_t notices = 0;

    Vec3 work_position() const { return position - offsets.origin; }
};

inline constexpr std::string_view lost_position =
    "The machine may have lost its position. Home it, or zero both XY and Z again.";

/// One word for the state, such as "Idle".
std::string_view name_of(State state);

/// Why the machine cannot take a new move, and what to do about it; empty if it can.
std::string why_not_idle(const ControllerStatus& status);

/// Refuses with that reason.
void require_idle(const ControllerStatus& status);

/// Called on the machine thread only. A call that cannot be obeyed now throws a Refusal; one that
/// can leaves State::idle before it returns. A driver never moves anything of its own accord.
class Controller {
public:
    virtual ~Controller() = default;
    virtual const ControllerStatus& status() const = 0;

    virtual void home() = 0;
    /// Leaves an alarm without homing.
    virtual void unlock() = 0;
    /// Makes the present position zero on those axes of the active work system.
    virtual void set_zero(Axes axes) = 0;
    virtual void select_work_system(int index) = 0;

    /// One whole jog to a machine position. It may follow another that has not ended yet.
    virtual void jog_to(Vec3 target, double feed) = 0;
    /// A jog that is fed to the controller a little at a time, so that it ends if Reticle dies.
    virtual void jog_toward(Vec3 limit, double feed) = 0;
    virtual void cancel_jog() = 0;

    /// Runs steps [first, last), which hold no ToolChange.
    virtual void run(std::shared_ptr<const gcode::Program> program, std::size_t first,
                     std::size_t last) = 0;
    virtual void pause() = 0;
    virtual void resume() = 0;
    /// Brakes, then turns the spindle off and forgets what was queued, keeping the position.
    virtual void stop() = 0;
};

}  // namespace reticle
