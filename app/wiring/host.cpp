#include "app/wiring/host.hpp"

#include "assets/assets.hpp"
#include "core/base/files.hpp"

namespace reticle {
namespace {

std::filesystem::path preferences_path() {
    return config_folder() / "panel.toml";
}

void speak(const std::string& language) {
    use_catalogue(language == "en" ? "" : asset("translations/" + language + ".mo"));
}

}  // namespace

Host::Host(const PanelOptions& options)
    : profile_path_(options.profile.empty() ? config_folder() / "machine.toml" : options.profile) {
    const auto make = [this, simulate = options.simulate,
                       unread = load_preferences()](std::string& complaint) {
        const OpenedProfile opened = simulate ? OpenedProfile{} : open_profile(profile_path_);
        complaint = opened.complaint.empty() ? unread : opened.complaint;
        return opened.profile.port.empty() ? simulated_session()
                                           : real_session(opened.profile, profile_path_);
    };
    swap(make, options.program);
}

std::shared_ptr<Session> Host::session() const {
    const std::scoped_lock lock(mutex_);
    return session_;
}

std::string Host::load_preferences() {
    preferences_ = std::make_shared<const Preferences>();
    if (!std::filesystem::exists(preferences_path())) return "";
    try {
        preferences_ = std::make_shared<const Preferences>(read_preferences(preferences_path()));
        speak(preferences_->language);
        return "";
    } catch (const Refusal& refusal) {
        return tr("The panel's settings could not be read, and are kept as {}. {}",
                  set_aside(preferences_path()).filename().string(), refusal.told());
    }
}

std::shared_ptr<const Preferences> Host::preferences() const {
    const std::scoped_lock lock(mutex_);
    return preferences_;
}

void Host::change_preferences(const std::function<void(Preferences&)>& change) {
    const std::scoped_lock lock(mutex_);
    auto changed = std::make_shared<Preferences>(*preferences_);
    change(*changed);
    if (*changed == *preferences_) return;
    if (changed->language != preferences_->language) speak(changed->language);
    preferences_ = changed;
    saver_.post([this, changed] {
        try {
            write_preferences(preferences_path(), *changed);
        } catch (const Refusal& refusal) {
            complain(refusal.told());
        }
    });
}

void Host::complain(const std::string& text) const {
    if (const std::shared_ptr<Session> now = session()) now->station().tell(text, true);
}

void Host::use_simulator() {
    swap([](std::string&) { return simulated_session(); });
}

void Host::use_port(const std::string& port, std::optional<int> baud, const std::string& driver) {
    swap([=, this](std::string& complaint) {
        OpenedProfile opened = open_profile(profile_path_);
        complaint = opened.complaint;
        opened.profile.port = port;
        if (!driver.empty()) opened.profile.driver = driver;
        opened.profile.baud = baud.value_or(opened.profile.baud);
        std::unique_ptr<Session> session = real_session(opened.profile, profile_path_);
        session->station().change_profile([](Profile&) {});  // saves it
        return session;
    });
}

void Host::swap(const std::function<std::unique_ptr<Session>(std::string&)>& make,
                const std::filesystem::path& program) {
    worker_.post([=, this] {
        std::shared_ptr<Session> session;
        {
            const std::scoped_lock lock(mutex_);
            session.swap(session_);
        }
        while (session.use_count() > 1) std::this_thread::sleep_for(std::chrono::milliseconds(5));
        session.reset();

        std::string complaint;
        try {
            session = make(complaint);
        } catch (const std::exception& error) {
            complaint = std::string(error.what()) + tr(" This is the simulator instead.");
            session = simulated_session();
        }
        if (!program.empty()) session->station().open_file(program);
        if (!complaint.empty()) session->station().tell(complaint, true);
        const std::scoped_lock lock(mutex_);
        session_ = std::move(session);
    });
}

}  // namespace reticle
