#include "app/wiring/session.hpp"

#include "app/wiring/real_machine.hpp"
#include "app/wiring/simulated_shop.hpp"
#include "core/base/files.hpp"
#include "drivers/camera/cameras.hpp"

namespace reticle {
namespace {

class RealSession final : public Session {
public:
    RealSession(const Profile& profile, const std::filesystem::path& profile_path)
        : real_(profile),
          station_(real_.machine(), profile, places_for(profile_path, "history.toml")) {
        station_.sample = sample_text;
        station_.use_overheads([this](const std::string& address) {
            return open_camera(address, real_.machine().loop());
        });
        station_.use_watchers([this](std::size_t, const std::string& address) {
            return open_camera(address, real_.machine().loop());
        });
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

}  // namespace

Places places_for(const std::filesystem::path& profile, std::string_view history) {
    // A journal is one machine's. Its name is a hash of the profile's path, as marks' are of a
    // file.
    const std::filesystem::path journal = marking::choice_file(
        state_folder() / "journals", std::filesystem::absolute(profile).string());
    return {profile, state_folder() / "marks", journal, state_folder() / history,
            state_folder() / "watch"};
}

std::unique_ptr<Session> real_session(const Profile& profile,
                                      const std::filesystem::path& profile_path) {
    return std::make_unique<RealSession>(profile, profile_path);
}

}  // namespace reticle
