// The panel on the simulator, and the simulated operator who sets things out on its table.
#include "app/wiring/session.hpp"
#include "app/wiring/simulated_overhead.hpp"
#include "app/wiring/simulated_probes.hpp"
#include "app/wiring/simulated_watch.hpp"
#include "core/base/files.hpp"
#include "drivers/sim/live_camera.hpp"
#include "drivers/sim/parts.hpp"

namespace reticle {
namespace {

/// Everything here is as thick as the scrap, so that Z zero is always on its top.
constexpr double bed = -scrap_thickness;
constexpr double knock_degrees = 0.3;

/// One of its own, so that a real machine's calibration is never overwritten.
std::filesystem::path simulator_profile() {
    return config_folder() / "simulator.toml";
}

/// Over the sample.
constexpr Box3 watched_field{{175, 120, -5}, {335, 240, 5}};
constexpr double gauge_distance = 20;

sim::Design panel_design(bool laser, sim::Firmware firmware = sim::Firmware::grbl) {
    sim::Design design = design_for(laser, firmware);
    design.overhead.position = {230, 170};
    return design;
}

class SimulatedSession final : public Session {
public:
    SimulatedSession(const OpenedProfile& opened, sim::Firmware firmware)
        : design_(panel_design(opened.profile.laser == true, firmware)), shop_(design_) {
        auto [profile, complaint] = opened;
        shop_.switch_on_and_home();
        if (!profile.calibration) profile.calibration = shop_.calibrate();
        const sim::Print sample = sample_print();
        lay(sample);
        shop_.park_camera_over(sample.pose.on_table(sample.marks.front().centre));

        shop_.simulator.loop.go_live();
        station_.emplace(shop_.machine, profile,
                         places_for(simulator_profile(), "simulator-history.toml"));
        station_->sample = sample_text;
        station_->use_camera(
            [this] { return std::make_shared<sim::LiveCamera>(shop_.simulator.camera); });
        station_->use_overheads([this](const std::string&) {
            return std::make_shared<sim::LiveCamera>(shop_.simulator.overhead);
        });
        station_->use_watchers([this](std::size_t which, const std::string&) {
            return std::make_shared<sim::LiveCamera>(*watch().cameras.at(which));
        });
        station_->opened = [this](const OpenProgram& open) { lay_work_for(open); };
        station_->probing = [this](std::optional<Probed> probed, const ProbeKit& kit,
                                   Corner corner) {
            shop_.simulator.mechanics.set_probe_surface(probed ? surface_for(*probed, kit, corner)
                                                               : nullptr);
        };
        station_->props = props();
        station_->open_program(std::string(sample_name), sample_text);
        if (!complaint.empty()) station_->tell(complaint, true);
    }

    Station& station() override { return *station_; }
    bool simulated() const override { return true; }

private:
    sim::Scene bare() const { return bare_table(panel_design(false).overhead, bed); }

    void lay(const sim::Scene& scene) {
        shop_.simulator.overhead.wave_board(false);
        shop_.simulator.lay(scene);
        const std::scoped_lock lock(mutex_);
        scene_ = scene;
    }

    void lay(const sim::Print& print) {
        sim::Scene scene = bare();
        scene.print = print;
        lay(scene);
    }

    sim::ProbeSurface surface_for(Probed probed, const ProbeKit& kit, const Corner& corner) {
        const std::scoped_lock lock(mutex_);
        if (probed == Probed::walls) return sim::touching(scene_, kit.tip);
        if (probed == Probed::table)
            return [top = bed + kit.plate](Vec3 tip) { return tip.z <= top; };
        return set_out(probed, kit, corner,
                       shop_.simulator.mechanics.tool_at(shop_.simulator.loop.now()).xy());
    }

    /// A marked sheet goes with its first mark where the sample's was, if it fits there.
    void lay_work_for(const OpenProgram& open) {
        if (open.file.empty() && open.name.starts_with(part_prefix)) return;
        const gcode::Program& program = *open.program;
        if (open.name == sample_name && open.bytes() == sample_text()) return lay(sample_print());
        if (open.name == poster_name)
            return lay(sim::print_for(program, {.shift = {82, 64}, .degrees = 2, .bow = 1}));
        if (program.marks.empty()) return lay(sim::print_for(program, {}));

        sim::Pose pose{.degrees = 8};
        pose.shift = sample_print().pose.shift - pose.on_table(program.marks.front().centre);
        if (!fits_table(program, pose)) pose = natural_pose(program);
        lay(sim::print_for(program, pose));
        const Vec2 first = pose.on_table(program.marks.front().centre);
        station_->tell(
            tr("A simulated sheet lies with its first mark at X{:.0f} Y{:.0f}.", first.x, first.y));
    }

    /// With its program and its drawing.
    Prop parts(const char* label, const std::string& name, sim::Part part,
               const std::vector<sim::Pose>& poses) {
        part.thickness = scrap_thickness;
        return {
            label, [=, this] {
                sim::Scene scene = bare();
                scene.cluttered = true;
                if (poses.size() == 1) scene.solids = sim::clamps_for(part.lying(poses[0], bed), 1);
                for (const sim::Pose& pose : poses) scene.solids.push_back(part.lying(pose, bed));
                lay(scene);
                station_->open_program(std::string(part_prefix) + name + ".nc",
                                       [=] { return engraving_for(part.loops); });
                station_->use_blueprint([=] { return blueprint_of(name + ".dxf", part.loops); });
                station_->tell(
                    tr("Everything on the simulated table is {:g} mm thick.", scrap_thickness));
            }};
    }

    void lay_scrap() {
        const Box2 area = scrap_area(panel_design(false).overhead);
        sim::Scene scene = bare();
        scene.solids = {scrap_on(area, bed)};
        lay(scene);
        station_->tell(
            tr("The scrap lies from X{:.0f} Y{:.0f} to X{:.0f} Y{:.0f}, and is {:g} mm thick.",
               area.min.x, area.min.y, area.max.x, area.max.y, scrap_thickness));
    }

    /// On a twin of this machine, which can do it in virtual time.
    void set_up_for_them() {
        sim::Design design = panel_design(false);
        design.overhead = shop_.simulator.overhead.true_mounting();
        SimulatedShop twin(design);
        twin.switch_on_and_home();
        const Overhead camera = set_up_overhead(twin, bare());
        station_->change_profile([&](Profile& profile) { profile.overheads = {camera}; });
        station_->tell(tr("The simulated overhead camera is set up."));
    }

    /// Its cameras take a moment to make, and most runs never want them. For the station's chores.
    SimulatedWatch& watch() {
        if (!watch_) watch_.emplace(shop_, watched_field, false, design_.seed);
        return *watch_;
    }

    void set_up_watch_for_them() {
        SimulatedShop twin(design_);
        twin.switch_on_and_home();
        const WatchSetup made = SimulatedWatch(twin, watched_field, false, design_.seed).set_up();
        station_->change_watch([&](WatchSetup& setup) {
            setup.cameras = made.cameras;
            setup.field = made.field;
            setup.homed = made.homed;
            setup.threshold = setup.proposed = made.proposed;
        });
        station_->tell(tr("The simulated watch is set up."));
    }

    void slip(Vec3 by) {
        sim::Simulator& simulator = shop_.simulator;
        simulator.loop.post(
            [&simulator, by] { simulator.mechanics.slip(by, simulator.loop.now()); });
    }

    void stick_on_gauge() {
        for (const auto& camera : watch().cameras) camera->show_gauge(gauge_distance);
        station_->tell(tr("The gauge dots are {:g} mm from the target.", gauge_distance));
    }

    std::vector<Prop> props() {
        return {
            {for_tr("Set up the overhead camera for me"), [this] { set_up_for_them(); }},
            parts(for_tr("A plate"), "plate", sim::plate(), {{{290, 110}, 25}}),
            parts(for_tr("A cam"), "cam", sim::cam(), {{{160, 170}, 140}}),
            parts(for_tr("A disc with two holes"), "disc", sim::disc(), {{{280, 180}, -40}}),
            parts(for_tr("Three cams"), "cam", sim::cam(),
                  {{{115, 150}, 80}, {{225, 200}, -70}, {{325, 140}, 65}}),
            {for_tr("A bowed print"),
             [this] { station_->open_program(std::string(poster_name), poster_text); }},
            {for_tr("A chessboard, held up"),
             [this] { shop_.simulator.overhead.wave_board(true); }},
            {for_tr("Scrap"), [this] { lay_scrap(); }},
            {for_tr("Nothing but the reference marks"), [this] { lay(bare()); }},
            {for_tr("Knock the overhead camera"),
             [this] { shop_.simulator.overhead.bump(knock_degrees); }},
            {for_tr("Set up the watch for me"), [this] { set_up_watch_for_them(); }},
            {for_tr("Lose 0.3 mm in X"), [this] { slip({0.3, 0, 0}); }},
            {for_tr("Hide the target"),
             [this] { watch().cameras[xy_camera]->hidden = !watch().cameras[xy_camera]->hidden; }},
            {for_tr("Knock the watching camera"),
             [this] { watch().cameras[xy_camera]->bump(knock_degrees); }},
            {for_tr("Stick on the gauge dots"), [this] { stick_on_gauge(); }}};
    }

    static constexpr std::string_view part_prefix = "sample-";

    sim::Design design_;
    SimulatedShop shop_;
    std::optional<SimulatedWatch> watch_;
    std::mutex mutex_;  ///< guards scene_
    sim::Scene scene_;
    std::optional<Station> station_;
};

}  // namespace

std::unique_ptr<Session> simulated_session(sim::Firmware firmware) {
    const OpenedProfile opened = open_profile(simulator_profile());
    if (opened.profile.laser == true && firmware != sim::Firmware::grbl)
        throw Refusal(tr("Only the simulated GRBL has a laser."));
    return std::make_unique<SimulatedSession>(opened, firmware);
}

}  // namespace reticle
