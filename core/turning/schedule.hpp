// Every visit of the job, in order: turning, boring, threads, and parting off last.
#pragma once

#include "core/turning/choice.hpp"
#include "core/turning/plan.hpp"

namespace reticle::turning {

/// The rack, sorted into what can be used and what cannot.
struct Kit {
    std::vector<Cutter> cutters;
    std::vector<IdleTool> unfit;
    Vec2 home;           ///< clear of the stock whichever tool is fitted
    double overrun = 0;  ///< into the bar behind the part

    /// Those that shape that side: all but the threading tools.
    std::vector<const Cutter*> shaping(Side side) const;
};

Kit kit_for(const Part& part, const Recipe& recipe, const ToolRack& rack);

struct Operation {
    enum class Kind : std::uint8_t { shaping, thread, parting };

    Kind kind = Kind::shaping;
    Visit visit;
    double rpm = 0;
    ThreadSize size;  ///< of a thread
    Contour grooves;  ///< of a thread, in the part's frame

    Side side() const { return visit.cutter->build.side; }
};

struct Schedule {
    std::vector<Operation> operations;
    Blank outside;  ///< before any cut
    Blank inside;
    std::vector<std::string> warnings;
};

/// It points into the kit.
Schedule schedule_for(const Part& part, const Recipe& recipe, const Kit& kit,
                      const Progress& progress);

}  // namespace reticle::turning
