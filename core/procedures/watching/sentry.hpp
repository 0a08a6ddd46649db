// A Supervisor on a thread of its own, for the panel.
#pragma once

#include <thread>

#include "core/procedures/watching/supervisor.hpp"

namespace reticle {

class Sentry {
public:
    /// These are called on its thread.
    struct Calls {
        std::function<std::pair<std::shared_ptr<const WatchSetup>, Watchers>()> orders;
        std::function<std::filesystem::path()> log_path;
        std::function<void(const std::string& trouble)> tell;
        std::function<void(std::shared_ptr<const watch::Report>)> show;
    };

    Sentry(Machine& machine, Calls calls);
    /// Stops the machine, if it is in the middle of a correction.
    ~Sentry();

    void answer(Press press, watch::Answer answer);
    /// The next calibration that it is given was made in this epoch of the controller's.
    void calibrated_in(std::uint64_t epoch);

private:
    void take_orders();
    void take_turn();
    void show();

    Machine& machine_;
    Calls calls_;

    std::mutex mutex_;  ///< guards these two
    std::optional<std::pair<Press, watch::Answer>> answer_;
    std::optional<std::uint64_t> epoch_;

    std::shared_ptr<const WatchSetup> setup_;
    Watchers cameras_;
    std::optional<Supervisor> supervisor_;
    Seconds shown_ = -infinity;
    std::atomic<bool> at_work_ = false;
    std::jthread thread_;
};

}  // namespace reticle
