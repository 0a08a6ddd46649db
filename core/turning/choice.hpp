// Which tools work on one side of the part, and in what order.
#pragma once

#include <map>
#include <span>

#include "core/turning/route.hpp"

namespace reticle::turning {

using Chain = std::vector<Visit>;

struct Choosing {
    std::vector<const Cutter*> cutters;
    double change_seconds = 0;
    /// What is saved later by ending with that tool, by its number.
    std::map<int, double> savings;
    Progress progress;

    double seconds_of(const Chain& chain) const;
};

/// All that a tool of any kind but a threading tool can do. Nothing, if it has no work.
std::optional<Visit> visit(const Cutter& cutter, const Blank& blank,
                           double most_seconds = infinity);

/// Whether `stock` is down to `goal` all along the part.
bool is_down_to(const Skyline& stock, const Skyline& goal, const Blank& blank);

/// Each tool in the rack's order, round and round until none finds work.
Chain first_fit(Blank blank, const Choosing& choosing);

/// The chain that leaves no more than first fit does, in the least time with its changes.
Chain quickest(const Blank& blank, const Choosing& choosing);

}  // namespace reticle::turning
