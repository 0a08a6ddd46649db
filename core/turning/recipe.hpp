// What the operator wants done to make a part: the stock, how it is held, and the threads.
//
// A screen starts from `stock_for`. For a tapped stretch it offers `sizes_for`, and adds a
// `Thread`.
#pragma once

#include <set>

#include "core/gcode/timing.hpp"
#include "core/turning/part.hpp"

namespace reticle::turning {

/// An ISO metric thread, right-handed.
struct ThreadSize {
    double diameter = 0;
    double pitch = 0;

    /// The least diameter of a nut's bore.
    double core() const { return diameter - 1.0825 * pitch; }
    std::string name() const;  ///< "M12x1.25"
    friend bool operator==(ThreadSize, ThreadSize) = default;
};

struct Thread {
    std::size_t stretch = 0;  ///< in Part::stretches
    ThreadSize size;

    friend bool operator==(Thread, Thread) = default;
};

/// The jaws, as a drum that no tool comes near.
struct Chuck {
    double gap = 10;  ///< from the part's back end to the jaws; negative if they cover some of it
    double diameter = 100;

    friend bool operator==(Chuck, Chuck) = default;
};

struct Recipe {
    double stock_diameter = 0;
    double stock_bore = 0;  ///< the diameter of a hole that runs through the stock already
    double facing = 0;      ///< stock beyond the part's front, to be faced off
    /// With a chuck or with parting off, the bar runs on behind the part. Else it ends there.
    std::optional<Chuck> chuck;
    bool parts_off = false;
    double allowance = 0.2;  ///< what roughing leaves for the finishing pass
    std::vector<Thread> threads;
    std::set<int> left_out;  ///< tools, by number
    double tool_change_seconds = 60;
    double rapid = gcode::MotionLimits{}.rapid;  ///< mm/min

    friend bool operator==(const Recipe&, const Recipe&) = default;
};

/// The diameter of the smallest usual bar that leaves something to turn off the part.
double stock_for(const Part& part);

/// Whether the stretch is a cylinder of the thread's outer diameter, or a bore of its core's.
bool suits(ThreadSize size, const Stretch& stretch);

/// The standard sizes that suit it, the coarsest first. Most stretches have none.
std::vector<ThreadSize> sizes_for(const Stretch& stretch);

/// Of "M12x1.25", or of "M12" with its coarse pitch. Refuses other text.
ThreadSize thread_size_named(std::string_view name);

}  // namespace reticle::turning
