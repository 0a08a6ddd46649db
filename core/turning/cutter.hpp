// A tool as the planner uses it: what cuts, what must stay clear, and how fast it goes.
#pragma once

#include "core/turning/build.hpp"
#include "core/turning/skyline.hpp"

namespace reticle::turning {

/// A tool that travels towards -Z. One that travels the other way is mirrored, with its work.
struct Stance {
    Underside nose;
    Underside insert;
    /// The leading edge's end and what follows on from it. It must clear the stock as it is before
    /// a pass.
    Underside brow;
    std::optional<Underside> shank;  ///< likewise
    /// What follows in line with the trailing edge, over ground that the pass itself has cleared.
    std::optional<Underside> heel;
    double ramp = infinity;  ///< the trailing edge's slope
    double overhang = 0;     ///< how far the leading edge leans back; it leaves a lip this wide

    /// How high the tip must be to pass over `range` and touch nothing.
    double clear_height(const Skyline& stock, Range range) const;
    /// For each Z, how high it must be for all that does not cut to be clear.
    Skyline dull_on(const Skyline& stock, Range range) const;
    /// The least Z of any of it, from the tip.
    double foremost() const;
};

struct Cutter {
    int number = 0;
    Build build;
    double feed = 0;
    double plunge = 0;
    double rpm = 0;
    double stepdown = 0;  ///< the deepest cut that it takes along Z, or a thread's first
    double peck = 0;      ///< of a blade or a drill

    bool is(Build::Kind kind) const { return build.kind == kind; }
    /// Not for a drill. `way` is -1 towards the chuck, or 1 away from it.
    Stance stance(double way) const;
};

/// Refuses a tool that cannot be used, saying why.
Cutter cutter_of(const Tool& tool);

}  // namespace reticle::turning
