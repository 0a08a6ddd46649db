// Keeps the panel's one session, and swaps it when the operator chooses another controller or
// machine, or restores a backup.
#pragma once

#include "app/wiring/panel_options.hpp"
#include "app/wiring/session.hpp"
#include "core/shop/inbox.hpp"
#include "core/shop/machines.hpp"
#include "core/shop/preferences.hpp"

namespace reticle {

namespace toolpath {
class Studio;
}

/// Any thread may call these, and none waits. What fails is told on the panel. No session is ended
/// while its machine is at work.
class Host {
public:
    /// Starts on the profile's machine, or on the simulator if it names none.
    explicit Host(const PanelOptions& options);

    /// None while one is being made. Do not keep it: the swap waits for the last holder.
    std::shared_ptr<Session> session() const;

    std::shared_ptr<const Preferences> preferences() const;
    void change_preferences(const std::function<void(Preferences&)>& change);
    Inbox& inbox() { return inbox_; }
    toolpath::Studio& studio() { return *studio_; }

    void use_simulator(sim::Firmware firmware = sim::Firmware::grbl);
    /// Saves the port, and the speed and driver if they are given, in the machine's profile.
    void use_port(const std::string& port, std::optional<int> baud = {},
                  const std::string& driver = "");
    /// Changes the machine's profile, and connects afresh by it.
    void rewire(std::function<void(Profile&)> change);
    /// As it was when the session began, be that the simulator's.
    Profile machine_profile() const;

    /// The id of a profile from the command line, which cannot be renamed or removed.
    static constexpr std::string_view given_id = "given";
    /// Each has a name to show.
    std::vector<KnownMachine> machines() const;
    std::string machine_id() const;
    std::string machine_name() const;
    void use_machine(const std::string& id);
    /// And uses it.
    void add_machine(const std::string& name);
    void rename_machine(const std::string& id, const std::string& name);
    void remove_machine(const std::string& id);

    void back_up(const std::filesystem::path& stick);
    void restore(const std::filesystem::path& backup);
    bool is_copying() const { return copies_ > 0; }
    /// Where a restore keeps what it replaced.
    static std::filesystem::path replaced_settings();

private:
    using Maker = std::function<std::unique_ptr<Session>(std::string& complaint)>;

    void post(Worker& worker, std::function<void()> task);
    void tell(const std::string& text, bool is_trouble) const;
    void copy(std::function<void()> task);

    // On worker_.
    void refuse_while_at_work() const;
    void replace_session(const Maker& make, const std::filesystem::path& program = {});
    std::unique_ptr<Session> open_machine(std::string& complaint) const;
    void switch_to(const std::string& id);
    void put_back(const std::function<void()>& restore_files);

    /// Returns a complaint if they were unreadable.
    std::string load_preferences();
    /// Falls back on the usual machine if there is none of that id.
    void list_machines(const std::string& id);
    KnownMachine machine() const;

    std::filesystem::path given_profile_;
    mutable std::mutex mutex_;
    std::shared_ptr<Session> session_;
    std::shared_ptr<const Preferences> preferences_;
    Profile machine_profile_;
    std::vector<KnownMachine> machines_;
    std::size_t in_use_ = 0;
    std::atomic<int> copies_ = 0;
    Inbox inbox_;
    std::shared_ptr<toolpath::Studio> studio_;
    // Each may post to those above it, which therefore outlive it.
    Worker saver_;
    Worker worker_;
    Worker copier_;
};

}  // namespace reticle
