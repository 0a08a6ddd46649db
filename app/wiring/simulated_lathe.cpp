#include "app/wiring/simulated_lathe.hpp"

#include "assets/assets.hpp"
#include "core/base/files.hpp"
#include "core/machine/tool_offsets.hpp"
#include "drivers/sim/lathe.hpp"

namespace reticle {
namespace {

constexpr Vec3 touching_place{10, 0, 0};
constexpr Vec3 resting_place{30, 0, 40};
constexpr double jog_feed = 3000;

sim::Design checked_design(sim::Firmware firmware) {
    if (firmware != sim::Firmware::grbl && firmware != sim::Firmware::grblhal)
        throw Refusal(tr("The simulated lathe has GRBL or grblHAL."));
    return sim::lathe_design(firmware);
}

class LatheSession final : public Session {
public:
    explicit LatheSession(sim::Firmware firmware) : lathe_(firmware) {
        const std::filesystem::path path = config_folder() / "simulated-lathe" / "machine.toml";
        auto [profile, complaint] = open_profile(path);
        profile.programs.lathe = true;
        if (const auto rack = rack_beside(path); !std::filesystem::exists(rack)) {
            std::filesystem::create_directories(rack.parent_path());
            replace_file(rack, std::string(asset("samples/lathe-tools.toml")));
            write_tool_rack(rack, lathe_.touched_off(read_tool_rack(rack)));
        }
        lathe_.simulator.loop.every(0.05, [this] { change_tools(); });
        lathe_.simulator.loop.go_live();
        station_.emplace(lathe_.machine, profile, places_for(path, "simulator-history.toml"));
        station_->sample = lathe_sample_text;
        station_->open_program(std::string(lathe_sample_name), lathe_sample_text);
        if (!complaint.empty()) station_->tell(complaint, true);
    }

    Station& station() override { return *station_; }
    bool simulated() const override { return true; }

private:
    /// Whichever the job asks for, or the panel's operator says is in.
    void change_tools() {
        const MachineSnapshot now = lathe_.machine.snapshot();
        const bool asked = now.job.phase == JobProgress::Phase::changing_tool;
        if (const std::optional<int> tool = asked ? now.job.tool : tool_in(now))
            sim::put_in(lathe_.simulator.mechanics, *tool);
    }

    SimulatedLathe lathe_;
    std::optional<Station> station_;
};

}  // namespace

std::string lathe_sample_text() {
    return std::string(asset("samples/" + std::string(lathe_sample_name)));
}

SimulatedLathe::SimulatedLathe(sim::Firmware firmware) : SimulatedShop(checked_design(firmware)) {
    switch_on_and_home();
    machine.await(machine.set_lathe(Lathe{}));
    put_in(1);
    jog_tip_to(resting_place);
}

void SimulatedLathe::put_in(int tool) {
    sim::put_in(simulator.mechanics, tool);
    machine.await(machine.name_tool(tool));
}

void SimulatedLathe::jog_tip_to(Vec3 tip) {
    const Vec3 way = tip - simulator.mechanics.tool();
    machine.await(machine.jog_step(machine.press_now(), {way.x, 0, way.z}, jog_feed));
    wait_for(State::idle);
}

ToolRack SimulatedLathe::touched_off(ToolRack rack) {
    const ToolRack tools = rack;
    for (const Tool& tool : tools) {
        put_in(tool.number);
        jog_tip_to(touching_place);
        for (const std::size_t axis : {0U, 2U}) {
            // A micrometer reads to a hundredth.
            const double read = std::round(simulator.mechanics.tool()[axis] * 200) / 200;
            rack = touch_off(machine, rack, axis, read, Settles::tool_offset);
            wait_for(State::idle);
        }
        jog_tip_to(resting_place);
    }
    if (!rack.empty()) put_in(rack.front().number);
    return rack;
}

JobProgress SimulatedLathe::turn(const std::shared_ptr<const gcode::Program>& program,
                                 const ToolRack& rack) {
    machine.await(machine.set_lathe(lathe_of({.programs = {.lathe = true}}, rack)));
    machine.await(machine.load(program));
    const MachineSnapshot before = machine.snapshot();
    const JobPlan plan = plan_job(before.setup, before.controller);
    if (plan.refusal) throw Refusal(*plan.refusal);
    if (plan.first_tool) put_in(*plan.first_tool);
    const Vec3 furthest = gcode::summarize(*program).bounds.max;
    jog_tip_to(highest(resting_place, furthest) + Vec3{1, 0, 1});
    for (start_cut(); machine.snapshot().job.under_way(); simulator.loop.wait(0.1)) {
        const JobProgress job = machine.snapshot().job;
        if (job.phase == JobProgress::Phase::changing_tool)
            sim::put_in(simulator.mechanics, job.tool);
        see_to_job();
    }
    return machine.snapshot().job;
}

std::unique_ptr<Session> simulated_lathe_session(sim::Firmware firmware) {
    return std::make_unique<LatheSession>(firmware);
}

}  // namespace reticle
