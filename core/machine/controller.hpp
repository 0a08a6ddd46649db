// What the rest of Reticle knows of a motion controller. A driver implements this.
#pragma once

#include <array>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "core/gcode/abilities.hpp"
#include "core/gcode/program.hpp"
#include "core/gcode/timing.hpp"
#include "core/machine/clock.hpp"

namespace reticle {

class Pendant;
struct PendantSetup;
struct PendantView;
struct StepperSetup;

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

/// What a controller can do besides moving. The panel offers nothing else.
struct Features {
    bool hold = false;  ///< it brakes on its path, so Pause is quick and Stop keeps the position
    bool probe = false;
    bool feed_override = false;
    bool rapid_override = false;
    bool spindle_override = false;
    bool mist = false;
    bool reversing = false;  ///< Controller::reverse()
    // Most have these.
    bool flood = true;
    bool typing = true;       ///< Controller::send_lines()
    bool diagonals = true;    ///< else all but a job's moves are made one axis at a time
    bool corrections = true;  ///< a job may be broken off and taken up again with nobody there
};

/// Percentages. Feed and spindle run from 10 to 200; rapids are 25, 50 or 100.
struct Overrides {
    int feed = 100;
    int rapid = 100;
    int spindle = 100;
    friend bool operator==(Overrides, Overrides) = default;
};

/// One of the firmware's own, as it spells it: "$110" and "6000.000".
struct FirmwareSetting {
    std::string key;
    std::string value;
    std::string meaning;  ///< with its unit; empty where it is not known
};

/// A line of the console. The lines of jobs and jogs, and status reports, are not among them.
struct ConsoleLine {
    enum class Kind { sent, heard, trouble };
    Kind kind = Kind::heard;
    std::string text;
};

struct ControllerStatus {
    State state = State::offline;
    std::string reason;  ///< why it is offline, in alarm or paused, and what to do
    std::string firmware;

    Vec3 position;  ///< machine coordinates
    Seconds reported = 0;
    double feed = 0;
    double rpm = 0;
    bool spindle_on = false;
    gcode::Coolant coolant;
    Overrides overrides;  ///< as the controller has them, which may be a moment after the asking
    Offsets offsets;

    bool probe_closed = false;
    std::optional<Vec3>
        touch;  ///< where the last probe touched; none while it runs, or if it missed

    Features features;
    Vec3 reach;  ///< the length of each axis, homed or not; 0 where the firmware does not say
    std::shared_ptr<const std::vector<FirmwareSetting>> settings;  ///< none until they are read
    std::shared_ptr<const std::vector<ConsoleLine>> console;       ///< the latest, oldest first

    // What the profile should now hold, for a driver with nowhere else to keep it. Each is the
    // one that the driver was given until something changes.
    std::shared_ptr<const StepperSetup> stepper;
    std::shared_ptr<const PendantSetup> pendant;
    std::shared_ptr<const PendantView> pendant_view;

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
    std::string alarm;  ///< the latest, in plain words
    std::uint64_t alarms = 0;

    Vec3 work_position() const { return position - offsets.origin; }
};

/// What to say of a position that is not trusted.
std::string lost_position();

/// One word for the state, such as "Idle".
std::string name_of(State state);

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
    /// Moves the active work system's zero, so that on those axes the present position `reads` so.
    virtual void set_position(Axes axes, Vec3 reads) = 0;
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
    /// The work system and its offsets are afterwards what they were.
    virtual void stop() = 0;

    // A driver that lacks one of these leaves it out, and it refuses.

    /// Feeds towards a machine position until the probe touches. Back in State::idle,
    /// ControllerStatus::touch tells whether it did; a miss is no alarm.
    virtual void probe(Vec3 target, double feed);
    /// In any state. They are back at 100 after a stop().
    virtual void set_overrides(Overrides overrides);
    /// The operator's own lines, one at a time; an error drops the rest. None is sent if any is
    /// unfit for the wire. The state is idle again once they have run and their effects are read.
    virtual void send_lines(const std::vector<std::string>& lines);
    virtual void change_setting(const std::string& key, const std::string& value);
    /// Makes that axis's motor turn the other way from now on. The position is lost.
    virtual void reverse(std::size_t axis);
    virtual Pendant& pendant();
};

}  // namespace reticle
