// Keeps the panel's one session, and swaps it when the operator chooses another controller.
#pragma once

#include "app/wiring/panel_options.hpp"
#include "app/wiring/session.hpp"
#include "core/shop/preferences.hpp"

namespace reticle {

/// Any thread may call these, and none waits.
class Host {
public:
    /// Starts on the profile's machine, or on the simulator if it names none.
    explicit Host(const PanelOptions& options);

    /// None while one is being made. Do not keep it: the swap waits for the last holder.
    std::shared_ptr<Session> session() const;

    std::shared_ptr<const Preferences> preferences() const;
    void change_preferences(const std::function<void(Preferences&)>& change);

    void use_simulator();
    /// Saves the port, and any speed and driver, in the real machine's profile.
    void use_port(const std::string& port, std::optional<int> baud = {},
                  const std::string& driver = "");

private:
    void swap(const std::function<std::unique_ptr<Session>(std::string& complaint)>& make,
              const std::filesystem::path& program = {});

    /// Returns a complaint if they were unreadable.
    std::string load_preferences();
    void complain(const std::string& text) const;

    std::filesystem::path profile_path_;
    mutable std::mutex mutex_;
    std::shared_ptr<Session> session_;
    std::shared_ptr<const Preferences> preferences_;
    Worker saver_;
    Worker worker_;
};

}  // namespace reticle
