#include "app/wiring/session.hpp"

#include "app/wiring/real_machine.hpp"
#include "app/wiring/simulated_probes.hpp"
#include "app/wiring/simulated_shop.hpp"
#include "core/base/files.hpp"
#include "drivers/camera/cameras.hpp"
#include "drivers/sim/live_camera.hpp"

namespace reticle {
namespace {

Places places_for(const std::filesystem::path& profile, std::string_view history) {
    // A journal is one machine's. Its name is a hash of the profile's path, as marks' are of a
    // file.
    const std::filesystem::path journal = marking::choice_file(
        state_folder() / "journals", std::filesystem::absolute(profile).string());
    return {profile, state_folder() / "marks", journal, state_folder() / history};
}

class RealSession final : public Session {
public:
    RealSession(const Profile& profile, const std::filesystem::path& profile_path)
        : real_(profile),
          station_(real_.machine(), profile, places_for(profile_path, "history.toml")) {
        station_.sample = sample_text;
        if (profile.camera.empty()) return;
        station_.use_camera([this, address = profile.camera] {
            return open_camera(address, real_.machine().loop());
        });
    }
    ~RealSession() override { bring_to_rest(real_.machine()); }

    Station& station() override { return station_; }
    bool simulated() const override { return false; }

private:
    RealMachine real_;
    Station station_;
};

/// One of its own, so that a real machine's calibration is never overwritten.
std::filesystem::path simulator_profile() {
    return config_folder() / "simulator.toml";
}

class SimulatedSession final : public Session {
public:
    explicit SimulatedSession(const OpenedProfile& opened)
        : shop_(design_for(opened.profile.laser == true)) {
        auto [profile, complaint] = opened;
        shop_.switch_on_and_home();
        if (!profile.calibration) profile.calibration = shop_.calibrate();
        const sim::Print sample = sample_print();
        shop_.lay(sample);
        shop_.park_camera_over(sample.pose.on_table(sample.marks.front().centre));

        shop_.simulator.loop.go_live();
        station_.emplace(shop_.machine, profile,
                         places_for(simulator_profile(), "simulator-history.toml"));
        station_->sample = sample_text;
        station_->use_camera(
            [this] { return std::make_shared<sim::LiveCamera>(shop_.simulator.camera); });
        station_->opened = [this](const OpenProgram& open) { lay_sheet_for(open); };
        station_->probing = [this](std::optional<Probed> probed, const ProbeKit& kit,
                                   Corner corner) {
            sim::Mechanics& iron = shop_.simulator.mechanics;
            iron.set_probe_surface(probed ? set_out(*probed, kit, corner,
                                                    iron.tool_at(shop_.simulator.loop.now()).xy())
                                          : nullptr);
        };
        station_->open_program(std::string(sample_name), sample_text);
        if (!complaint.empty()) station_->tell(complaint, true);
    }

    Station& station() override { return *station_; }
    bool simulated() const override { return true; }

private:
    /// A marked sheet goes with its first mark where the sample's was, if it fits there.
    void lay_sheet_for(const OpenProgram& open) {
        const gcode::Program& program = *open.program;
        if (open.name == sample_name && open.bytes() == sample_text()) {
            return shop_.lay(sample_print());
        }
        if (program.marks.empty()) return shop_.lay(sim::print_for(program, {}));

        sim::Pose pose{.degrees = 8};
        pose.shift = sample_print().pose.shift - pose.on_table(program.marks.front().centre);
        if (!fits_table(program, pose)) pose = natural_pose(program);
        shop_.lay(sim::print_for(program, pose));
        const Vec2 first = pose.on_table(program.marks.front().centre);
        station_->tell(
            tr("A simulated sheet lies with its first mark at X{:.0f} Y{:.0f}.", first.x, first.y));
    }

    SimulatedShop shop_;
    std::optional<Station> station_;
};

}  // namespace

std::unique_ptr<Session> real_session(const Profile& profile,
                                      const std::filesystem::path& profile_path) {
    return std::make_unique<RealSession>(profile, profile_path);
}

std::unique_ptr<Session> simulated_session() {
    return std::make_unique<SimulatedSession>(open_profile(simulator_profile()));
}

}  // namespace reticle
