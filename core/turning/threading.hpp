// An ISO metric thread on a stretch that has been turned to size, by passes in step with the
// spindle.
#pragma once

#include "core/turning/route.hpp"

namespace reticle::turning {

struct ThreadCut {
    Visit visit;
    Contour grooves;      ///< their section, in the blank's frame
    double rpm = 0;       ///< the tool's, or less if the feed could not keep up with that
    double short_by = 0;  ///< of the stretch's end, where a shoulder is in the way
};

/// Refuses, saying why this tool cannot cut it.
ThreadCut thread_with(const Cutter& cutter, const Blank& blank, const Stretch& stretch,
                      ThreadSize size);

}  // namespace reticle::turning
