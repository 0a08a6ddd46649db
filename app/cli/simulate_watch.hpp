// The part of `reticle simulate` that loses steps, and watches for them.
#pragma once

#include "app/cli/commands.hpp"
#include "app/wiring/simulated_slips.hpp"
#include "app/wiring/simulated_watch.hpp"

namespace reticle::cli {

class WatchedCut {
public:
    /// With --supervise it sets the cameras up for that print, so the table must still be bare.
    WatchedCut(SimulatedShop& shop, const SimulateOptions& options, const gcode::Program& program,
               const sim::Print& print);

    /// Starts the placed job, and goes on until it has ended or is held for a question.
    JobProgress cut();
    /// Adds what the watch saw, beside the truth. A job that is held makes it a failure.
    void add_to(Report& report) const;

private:
    Json json_of(const watch::Slip& slip) const;

    SimulatedShop& shop_;
    const SimulateOptions& options_;
    const sim::Print& print_;
    bool by_zero_;
    std::optional<SimulatedWatch> watch_;
    WatchSetup setup_;
    std::shared_ptr<const std::vector<SlipOrder>> orders_;
    watch::Report seen_;
    Seconds began_ = 0;
};

}  // namespace reticle::cli
