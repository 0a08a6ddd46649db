// The station's books: the profile, the rack, the plan.
#include "core/procedures/station.hpp"

#include <utility>

#include "core/base/files.hpp"
#include "core/base/log.hpp"
#include "core/watch/report.hpp"

namespace reticle {
namespace {

bool differ(const gcode::MotionLimits& a, const gcode::MotionLimits& b) {
    return a.max_rate != b.max_rate || a.acceleration != b.acceleration ||
           a.junction_deviation != b.junction_deviation;
}

}  // namespace

Station::Station(Machine& machine, Profile profile, Places places)
    : machine_(machine), places_(std::move(places)) {
    attempt([this] { load_rack(); });
    load_records();
    machine_.set_laser(profile.laser);
    machine_.set_keep_outs(profile.keep_outs);
    state_.overheads.resize(profile.overheads.size());
    state_.profile = std::move(profile);
    state_.watch = std::make_shared<const watch::Report>();
    housekeeper_ = std::jthread([this](const std::stop_token& stop) {
        while (!stop.stop_requested()) {
            attempt([this] { keep_house(); });
            std::this_thread::sleep_for(std::chrono::milliseconds(40));
        }
        attempt([this] { keep_records(snapshot()); });  // of a job that closing has stopped
    });
}

Station::~Station() {
    cancel_opening();
    if (!snapshot().activity.empty()) machine_.stop();
}

StationSnapshot Station::snapshot() const {
    StationSnapshot now;
    {
        const std::scoped_lock lock(mutex_);
        now = state_;
    }
    now.machine = machine_.snapshot();
    if (now.machine.job.under_way()) now.plan = now.machine.job.plan;
    if (now.setter && !now.setter->holds(now.machine.controller)) now.setter.reset();
    return now;
}

void Station::tell(const std::string& text, bool is_trouble) {
    (is_trouble ? log_warning : log_info)(text);
    change([&](StationSnapshot& s) { s.message = {text, is_trouble, s.message.number + 1}; });
}

void Station::attempt(const std::function<void()>& deed) {
    try {
        deed();
    } catch (const Stopped&) {
        log_info("A procedure was stopped.");
    } catch (const Refusal& refusal) {
        tell(refusal.told(), true);
    } catch (const std::exception& error) {
        tell(tr("That failed: {}", error.what()), true);
    }
}

void Station::let_go(std::shared_ptr<const void> thing) {
    for (int i = 0; i < 100 && thing.use_count() > 1; ++i) machine_.loop().wait(0.01);
    thing.reset();
}

void Station::load_rack() {
    const std::filesystem::path path = rack_beside(places_.profile);
    try {
        if (std::filesystem::exists(path)) state_.rack = read_tool_rack(path);
    } catch (const Refusal& refusal) {
        throw Refusal(tr("The tool rack could not be read, and is kept as {}. {}",
                         set_aside(path).filename().string(), refusal.told()));
    }
}

void Station::change_rack(const std::function<void(ToolRack&)>& change_it) {
    const ToolRack old = snapshot().rack;
    change([&](StationSnapshot& s) { change_it(s.rack); });
    chores_.post([this] {
        attempt([this] { write_tool_rack(rack_beside(places_.profile), snapshot().rack); });
    });
    // Reading it again loses the placement, so that is not done for a feed or a name.
    const auto size = [](const Tool& tool) {
        return std::tie(tool.number, tool.diameter, tool.length);
    };
    if (!std::ranges::equal(old, snapshot().rack, {}, size, size)) read_again();
}

void Station::change_profile(const std::function<void(Profile&)>& change_it) {
    const Profile old = snapshot().profile;
    Profile profile;
    change([&](StationSnapshot& s) {
        change_it(s.profile);
        profile = s.profile;
        if (profile.probe.setter != old.probe.setter) s.setter.reset();
    });
    if (profile.laser != old.laser) machine_.set_laser(profile.laser);
    if (profile.programs != old.programs) read_again();
    if (profile.keep_outs != old.keep_outs) machine_.set_keep_outs(profile.keep_outs);
    if (profile.calibration != old.calibration || profile.material != old.material ||
        profile.overheads != old.overheads)
        forget_alignment();
    if (!std::ranges::equal(profile.overheads, old.overheads, {}, &Overhead::address,
                            &Overhead::address)) {
        change([](StationSnapshot& s) { s.overheads.resize(s.profile.overheads.size()); });
        chores_.post([this] { open_overheads(); });
    }
    chores_.post(
        [this] { attempt([this] { write_profile(places_.profile, snapshot().profile); }); });
}

void Station::use_camera(std::function<std::shared_ptr<Camera>()> open) {
    chores_.post([this, open = std::move(open)] {
        std::shared_ptr<Camera> camera;
        change([&](StationSnapshot& s) { s.camera.swap(camera); });
        let_go(std::exchange(camera, {}));
        attempt([&] { camera = open(); });
        const std::optional<Calibration> calibration = snapshot().profile.calibration;
        if (camera && calibration && calibration->focus) camera->hold_focus(*calibration->focus);
        change([&](StationSnapshot& s) { s.camera = camera; });
    });
}

void Station::set_out(const Prop& prop) {
    chores_.post([this, set_out = prop.set_out] { attempt(set_out); });
}

void Station::save_as(const std::filesystem::path& path,
                      std::function<void(const std::filesystem::path&)> write) {
    chores_.post([this, path, write = std::move(write)] {
        attempt([&] {
            std::filesystem::path free = path;
            for (int number = 2; std::filesystem::exists(free); ++number) {
                free.replace_filename(fmt::format("{}-{}{}", path.stem().string(), number,
                                                  path.extension().string()));
            }
            write(free);
            tell(tr("Saved as {}", free.string()));
        });
    });
}

void Station::forget_alignment(bool ignore_marks) {
    machine_.forget_placement(ignore_marks);
    change([](StationSnapshot& s) {
        s.forget_alignment();
        s.forget_pictures();
    });
}

void Station::keep_house() {
    const StationSnapshot now = snapshot();
    const ControllerStatus& controller = now.machine.controller;
    look_for_drift_after(now);  // first, since its leave to move is short
    attempt([&] { keep_records(now); });
    if (std::exchange(epoch_, controller.epoch) != controller.epoch) {
        change([](StationSnapshot& s) {
            s.forget_alignment();
            s.forget_pictures();
            s.draft.reset();
            s.setter.reset();
        });
    }
    if (controller.state == State::idle && differ(controller.limits, now.profile.limits)) {
        change_profile([&](Profile& profile) { profile.limits = controller.limits; });
    }
    // A driver with no firmware to remember for it has only the profile.
    if (controller.stepper && controller.stepper != now.profile.stepper)
        change_profile([&](Profile& profile) { profile.stepper = controller.stepper; });
    if (controller.pendant && controller.pendant != now.profile.pendant)
        change_profile([&](Profile& profile) { profile.pendant = controller.pendant; });
    check_stock(now);
    replan(now);
    trace_route(now.machine);
    add_resting_view(now);
}

void Station::check_stock(const StationSnapshot& now) {
    const bool mills = now.program && !now.has_laser();
    const stock::Verdict verdict =
        stock_check_.follow({mills ? now.program->program : nullptr, now.rack, now.blank()},
                            mills ? now.program->summary.tools : std::vector<int>{});
    change([&](StationSnapshot& s) {
        if (s.program == now.program) s.verdict = verdict;
    });
}

void Station::replan(const StationSnapshot& now) {
    const MachineSnapshot& machine = now.machine;
    const bool same_rates = planned_rates_ == machine.controller.limits.max_rate;
    if (!machine.setup.program || machine.job.under_way() || (now.plan_is_current() && same_rates))
        return;
    planned_rates_ = machine.controller.limits.max_rate;
    auto plan = std::make_shared<const JobPlan>(plan_job(machine.setup, machine.controller));
    change([&](StationSnapshot& s) { s.plan.swap(plan); });
}

void Station::trace_route(const MachineSnapshot& now) {
    if (!now.next_route) traced_ = {};
    if (!now.next_route || now.controller.state != State::idle || traced_.serves(*now.next_route))
        return;
    traced_ = *now.next_route;
    machine_.offer(traced(traced_, now.setup, now.controller));
}

/// Wherever the operator stops jogging, the table view gains a patch.
void Station::add_resting_view(const StationSnapshot& now) {
    const std::optional<Calibration> calibration = now.head();
    const ControllerStatus& controller = now.machine.controller;
    if (!now.camera || !calibration || !now.activity.empty() ||
        now.machine.idle_since == viewed_rest_ ||
        std::abs(controller.work_position().z - calibration->height) > 0.5) {
        return;
    }
    const std::optional<Frame> frame = now.camera->latest();
    if (!frame || !shows_rest(*frame, now.machine, calibration->lag)) return;
    viewed_rest_ = now.machine.idle_since;
    const View view = view_from(*frame, controller.position, *calibration);
    change([&](StationSnapshot& s) { add_patch(s.table, view); });
}

}  // namespace reticle
