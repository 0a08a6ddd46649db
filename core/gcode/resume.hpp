// Taking a program up midway: after a pause, after a power cut, or from a chosen line.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>

#include "core/gcode/program.hpp"

namespace reticle::gcode {

/// A place in a program that outlives placing it. Loops run a line many times; `pass` counts the
/// earlier runs of consecutive steps with that line.
struct Bookmark {
    std::uint32_t line = 0;
    std::uint32_t pass = 0;

    friend bool operator==(Bookmark, Bookmark) = default;
};

/// A step with no line of its own, as in a lead-in, counts as the next that has one.
Bookmark bookmark_at(const Program& program, std::size_t step);

/// The first step of that run. For a line that holds no step, the first step of the next line that
/// does; refuses if there is none.
std::size_t step_at(const Program& program, Bookmark bookmark);

/// The cutting move nearest to the point, seen from above; of passes over the same place, the
/// first. None if nothing cuts.
std::optional<std::size_t> step_near(const Program& program, Vec2 point);

struct Entry {
    std::size_t step = 0;
    /// Where the tool left that step's move, as the controller reported it: a little off the path.
    std::optional<Vec3> at;
    std::optional<double> machine_z;  ///< lift by G53 to this, where known
    /// The work Z at which the tool now stands, where known. The lift then never goes down.
    std::optional<double> tool_z;
    /// What the machine has. Where unknown the program decides, and its last lines may not show it.
    std::optional<bool> laser;
};

struct Resumed {
    Program program;
    /// How many steps were put in front. The rest are the source's from the entry on, one for one;
    /// only the first may be shortened.
    std::size_t lead_in = 0;
    std::optional<int> tool;  ///< in the spindle; none if no change comes before the entry
};

/// The rest of the program, led in from anywhere: lift, restore the modes, start the spindle,
/// cross, come down. The lead-in's steps have line 0, and none is a ToolChange. Refuses an entry
/// that cannot be made safely.
Resumed resume(const Program& program, const Entry& entry);

}  // namespace reticle::gcode
