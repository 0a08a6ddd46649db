// Starting a cut, and going on with one, by way of a look at the drift mark.
#include "core/procedures/drift_check.hpp"
#include "core/procedures/station.hpp"

namespace reticle {

void Station::check_drift(const std::function<void(DriftCheck&)>& deed) {
    begin(true, [this, deed](const StationSnapshot& before) {
        if (!checks_drift(before)) return;  // it has been switched off this instant
        DriftCheck check(machine_, before);
        check.say = [this](const std::string& text) { announce(text); };
        check.tell = [this](const std::string& text, bool is_trouble) { tell(text, is_trouble); };
        check.logged = [this](const DriftLog& log) {
            change([&](StationSnapshot& s) { s.drift = std::make_shared<const DriftLog>(log); });
        };
        deed(check);
    });
}

void Station::start_cut(Press press) {
    const StationSnapshot now = snapshot();
    if (checks_drift(now) && now.machine.confirmed)
        return check_drift([press](DriftCheck& check) { check.start_cut(press); });
    machine_.start_cut(press);
    if (now.machine.confirmed) change([](StationSnapshot& s) { s.drift.reset(); });
}

void Station::continue_cut(Press press, bool same_length) {
    if (checks_drift(snapshot()))
        return check_drift([=](DriftCheck& check) { check.continue_cut(press, same_length); });
    machine_.continue_cut(press, same_length);
}

void Station::look_for_drift_after(const StationSnapshot& now) {
    const JobProgress& job = now.machine.job;
    if (job.phase != JobProgress::Phase::done || job.number == drift_job_ || !now.activity.empty())
        return;
    drift_job_ = job.number;
    if (checks_drift(now) && now.drift && now.drift->job == job.number)
        check_drift(&DriftCheck::look_after_job);
}

void Station::learn_drift_mark(Press press) {
    act(press, [this](Rig& rig, const StationSnapshot& before) {
        if (!before.profile.calibration)
            throw Refusal(tr("Calibrate the camera on the Setup screen first."));
        const DriftMark drift =
            reticle::learn_drift_mark(rig, *before.profile.calibration, before.safe_height());
        change_watch([&](WatchSetup& setup) { setup.drift_mark = drift; });
        tell(tr("The drift mark is learnt: {:.1f} mm across.", drift.mark.size));
    });
}

}  // namespace reticle
