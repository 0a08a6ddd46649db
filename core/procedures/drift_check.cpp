#include "core/procedures/drift_check.hpp"

#include <ctime>

#include "core/procedures/travel.hpp"

namespace reticle {
namespace {

using Verdict = DriftLook::Verdict;
using When = DriftLook::When;

/// "X+0.31 mm", with the other axis too if that has a share in it.
std::string in_words(Vec2 drift) {
    const double least = 0.25 * length(drift);
    if (std::abs(drift.y) < least) return fmt::format("X{:+.2f} mm", drift.x);
    if (std::abs(drift.x) < least) return fmt::format("Y{:+.2f} mm", drift.y);
    return fmt::format("X{:+.2f} Y{:+.2f} mm", drift.x, drift.y);
}

/// Then the tool need not be put back down, perhaps into an old cut, only to be lifted again.
bool begins_with_lift(const StationSnapshot& now) {
    const std::optional<Route>& route = now.machine.next_route;
    return route &&
           (route->plan->lead_in > 0 || (route->plan->lift_below && route->first_step == 0));
}

}  // namespace

bool checks_drift(const StationSnapshot& now) {
    const std::shared_ptr<const WatchSetup>& setup = now.profile.watch;
    return setup && setup->on && setup->drift_mark &&
           !(setup->calibrated() && now.watchers[xy_camera]);
}

DriftCheck::DriftCheck(Machine& machine, const StationSnapshot& before)
    : machine_(machine), before_(before), setup_(*before.profile.watch) {
    const std::uint64_t job = before.machine.job.number;
    log_ = job != 0 && before.drift && before.drift->job == job ? *before.drift : DriftLog{job};
}

void DriftCheck::start_cut(Press press) {
    const Permit permit = machine_.take(press);
    look(permit, When::before, [&](const DriftLook& seen) {
        excuse(seen);
        machine_.await(machine_.start_cut(permit));
        log_.job = machine_.snapshot().job.number;
        logged(log_);
    });
}

void DriftCheck::continue_cut(Press press, bool same_length) {
    const JobProgress& job = before_.machine.job;
    // Until Z zero is this tool's no height is safe, and the machine will say so.
    const bool ready =
        job.phase == JobProgress::Phase::changing_tool && (same_length || job.tool_zeroed);
    if (!ready || log_.warned_at == job.reached.step)
        return machine_.await(machine_.continue_cut(press, same_length));

    const Permit permit = machine_.take(press, During::break_or_no_job);
    look(permit, When::tool_change, [&](const DriftLook& seen) {
        excuse(seen);
        if (seen.verdict != Verdict::drifted)
            return machine_.await(machine_.continue_cut(permit, same_length));
        log_.warned_at = job.reached.step;
        logged(log_);
        throw Refusal(
            tr("The machine has drifted {}. Stop, home it and carry on; or hold again to "
               "go on as it is.",
               in_words(seen.drift)));
    });
}

void DriftCheck::look_after_job() {
    const auto report = [this](const DriftLook& seen) {
        if (seen.verdict == Verdict::steady) {
            tell(tr("No drift to speak of: {:.2f} mm.", length(seen.drift)), false);
        } else if (seen.verdict == Verdict::drifted) {
            tell(tr("The machine drifted {} in this job. Check the piece, and home the machine.",
                    in_words(seen.drift)),
                 true);
        } else {
            tell(tr("The drift mark was not seen, so drift is not known. {}", seen.why_not), true);
        }
    };
    if (const auto permit = machine_.take_after(log_.job))
        return look(*permit, When::after, report);
    miss({When::after, 0, std::time(nullptr)}, tr("The machine was not free to look."));
    report(log_.looks.back());
}

std::string DriftCheck::why_no_look(When when) const {
    const ControllerStatus& controller = before_.machine.controller;
    if (!before_.camera) return tr("Choose a camera on the Setup screen first.");
    if (!before_.profile.calibration) return tr("Calibrate the camera on the Setup screen first.");
    if (!controller.homed) return tr("The machine is not homed.");
    // The look would stop it, and a program that counts on it would not start it again.
    if (when == When::before && controller.spindle_on) return tr("The spindle is running.");
    if (when == When::after && !log_.first) return tr("There is no earlier look to go by.");
    return "";
}

void DriftCheck::look(Permit permit, When when, const std::function<void(const DriftLook&)>& then) {
    const DriftLook look{when, when == When::tool_change ? before_.machine.job.tool : 0,
                         std::time(nullptr)};
    if (const std::string why = why_no_look(when); !why.empty()) {
        const Hands hands(machine_, permit);
        miss(look, why);
        return then(log_.looks.back());
    }
    Rig rig(machine_, *before_.camera, permit);
    rig.say = say;
    rig.wait_for_idle();
    const Vec3 was = rig.status().position;
    sight(rig, look);

    // A program may begin wherever the tool stands, and its way was checked from there.
    if (rig.status().position != was) {
        const double safe_height = before_.safe_height();
        find_way_to(rig, was.xy(), std::max(safe_height, was.z - rig.status().offsets.origin.z));
        if (when == When::before && !begins_with_lift(before_))
            go_to(rig, was.xy(), was.z, safe_height);
        rig.wait_for_idle();
    }
    then(log_.looks.back());
}

void DriftCheck::sight(Rig& rig, DriftLook look) {
    const Calibration& head = *before_.profile.calibration;
    const double height = log_.first ? log_.first->height : setup_.drift_mark->height;
    try {
        const DriftSighting seen =
            sight_drift_mark(rig, head, *setup_.drift_mark, height, before_.safe_height());
        // The camera's tilt would pass for drift.
        if (log_.first && !head.knows_heights() && std::abs(seen.height - height) > 0.5)
            throw Refusal(tr("This tool is too long to look from the same height."));
        log_.add(look, seen, setup_.threshold);
        logged(log_);
    } catch (const Stopped&) {
        throw;
    } catch (const Refusal& refusal) {
        rig.snapshot();  // an alarm or a lost position ends it all
        miss(std::move(look), refusal.what());
    }
}

void DriftCheck::miss(DriftLook look, const std::string& why) {
    look.why_not = why;
    log_.looks.push_back(std::move(look));
    logged(log_);
}

void DriftCheck::excuse(const DriftLook& look) const {
    if (look.verdict != Verdict::not_seen) return;
    if (!setup_.cuts_unwatched)
        throw Refusal(tr("The drift mark was not seen, so the cut waits. {}", look.why_not));
    tell(tr("The drift mark was not seen, so drift is not known. {}", look.why_not), true);
}

}  // namespace reticle
