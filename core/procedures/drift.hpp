// Lost steps, with only a head camera: a mark on the table is looked at before a job, between its
// tools and after it. Wherever the mark seems to have gone, the machine has gone the other way.
#pragma once

#include "core/machine/calibration.hpp"
#include "core/machine/watch_setup.hpp"
#include "core/procedures/rig.hpp"

namespace reticle {

/// The mark, as one look found it.
struct DriftSighting {
    Vec2 table;
    double height = 0;  ///< the machine Z of the look
};

struct DriftLook {
    enum class When { before, tool_change, after };
    enum class Verdict { first, steady, drifted, not_seen };

    When when = When::before;
    int tool = 0;           ///< the one that has been put in, at a tool change
    std::int64_t time = 0;  ///< seconds since 1970
    Verdict verdict = Verdict::not_seen;
    Vec2 drift;           ///< how much further on the tool is than at the first look
    std::string why_not;  ///< it was seen
};

/// One job's.
struct DriftLog {
    std::uint64_t job = 0;  ///< 0 if it did not start
    std::vector<DriftLook> looks;
    std::optional<DriftSighting> first;
    /// The step of the tool change at which the operator has been told of a drift.
    std::optional<std::size_t> warned_at;

    /// Gives `look` its verdict, and adds it.
    void add(DriftLook look, const DriftSighting& seen, double threshold);
};

/// The mark nearest the middle of the picture, from the present height or a safe one.
DriftMark learn_drift_mark(Rig& rig, const Calibration& head, double safe_height);

/// Goes to the mark, round any clamps, and stays there. It looks from the machine Z `height`, or
/// from `safe_height` above Z zero if that is higher. Refuses unless it is sure of what it saw.
DriftSighting sight_drift_mark(Rig& rig, const Calibration& head, const DriftMark& drift,
                               double height, double safe_height);

}  // namespace reticle
