// What GRBL says, one line at a time.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <variant>

#include "core/machine/controller.hpp"

namespace reticle::grbl {

/// `ok` (error 0) or `error:N`: the answer to the oldest unanswered line.
struct Ack {
    int error = 0;
};

struct Alarm {
    int code = 0;
};

/// The controller has just started or been reset.
struct Banner {
    std::string text;
};

enum class Activity {
    idle,
    run,
    jog,
    home,
    braking,
    held,
    door_open,
    alarm,
    checking,  ///< $C: lines are read, but nothing moves
    asleep,
    changing_tool,  ///< grblHAL, after M6
    starting,       ///< FluidNC
};

/// What is switched on.
struct Outputs {
    bool spindle = false;
    gcode::Coolant coolant;
};

/// `<Idle|MPos:...>`. Lengths are in the unit that $13 chooses.
struct Report {
    Activity activity = Activity::idle;
    Vec3 position;
    bool has_fourth_axis = false;
    bool is_work_position = false;
    std::optional<Vec3> work_origin;
    double feed = 0;
    double rpm = 0;
    bool probe_closed = false;
    std::optional<std::size_t> free_bytes;
    std::optional<Overrides> overrides;
    std::optional<Outputs> outputs;
};

/// `[NAME:value]`
struct Feedback {
    std::string name;
    std::string value;
};

/// `$110=500.000`
struct Setting {
    std::string key;
    std::string value;
};

/// Well formed, but of no consequence.
struct Chatter {};

struct Garbled {};

using Reply = std::variant<Ack, Alarm, Banner, Report, Feedback, Setting, Chatter, Garbled>;

/// `line` has no line end.
Reply parse_reply(std::string_view line);

/// "x,y,z"; further axes are ignored.
std::optional<Vec3> parse_position(std::string_view text);

}  // namespace reticle::grbl
