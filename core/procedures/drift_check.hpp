// When a job looks at the drift mark, and what it does about what it sees.
#pragma once

#include "core/procedures/drift.hpp"
#include "core/procedures/station_snapshot.hpp"

namespace reticle {

/// There is a mark, and no fixed camera does better.
bool checks_drift(const StationSnapshot& now);

/// Each call takes the machine, looks, brings the tool back, and goes on if it may.
class DriftCheck {
public:
    /// Needs checks_drift(before). It goes on with `before.drift` if that is the same job's.
    DriftCheck(Machine& machine, const StationSnapshot& before);

    // These two refuse, saying why, where the cut does not go on. The first is for a confirmed job.
    void start_cut(Press press);
    void continue_cut(Press press, bool same_length);
    void look_after_job();

    std::function<void(const std::string&)> say = [](const std::string&) {};
    std::function<void(const std::string&, bool is_trouble)> tell = [](const std::string&, bool) {};
    std::function<void(const DriftLog&)> logged = [](const DriftLog&) {};

private:
    std::string why_no_look(DriftLook::When when) const;
    /// `then` is called while the permit still holds.
    void look(Permit permit, DriftLook::When when,
              const std::function<void(const DriftLook&)>& then);
    void sight(Rig& rig, DriftLook look);
    void miss(DriftLook look, const std::string& why);
    /// Refuses if the profile does not let a cut go unwatched.
    void excuse(const DriftLook& look) const;

    Machine& machine_;
    const StationSnapshot& before_;
    const WatchSetup& setup_;
    DriftLog log_;
};

}  // namespace reticle
