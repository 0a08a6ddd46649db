#include "app/wiring/host.hpp"

#include "app/wiring/real_machine.hpp"
#include "assets/assets.hpp"
#include "core/base/files.hpp"
#include "core/shop/backup.hpp"
#include "core/toolpath/studio.hpp"

namespace reticle {
namespace fs = std::filesystem;
namespace {

fs::path preferences_path() {
    return config_folder() / "panel.toml";
}

SettingsFolders settings_folders() {
    return {config_folder(), state_folder() / "marks"};
}

void speak(const std::string& language) {
    use_catalogue(language == "en" ? "" : asset("translations/" + language + ".mo"));
}

KnownMachine with_name(KnownMachine machine) {
    if (machine.name.empty())
        machine.name = tr("Machine {}", machine.id.empty() ? "1" : machine.id);
    return machine;
}

void wait_for(Worker& worker) {
    const auto done = std::make_shared<std::promise<void>>();
    const std::future<void> finished = done->get_future();
    worker.post([done] { done->set_value(); });
    finished.wait();
}

}  // namespace

Host::Host(const PanelOptions& options)
    : given_profile_(options.profile), studio_(std::make_shared<toolpath::Studio>()) {
    const std::string unread = load_preferences();
    list_machines(given_profile_.empty() ? preferences_->machine : std::string(given_id));
    post(worker_, [=, this] {
        const auto make = [&](std::string& complaint) {
            complaint = unread;
            return options.simulate ? simulated_session(options.firmware) : open_machine(complaint);
        };
        replace_session(make, options.program);
    });
}

std::shared_ptr<Session> Host::session() const {
    const std::scoped_lock lock(mutex_);
    return session_;
}

std::string Host::load_preferences() {
    Preferences read;
    std::string complaint;
    try {
        if (fs::exists(preferences_path())) read = read_preferences(preferences_path());
    } catch (const Refusal& refusal) {
        complaint = tr("The panel's settings could not be read, and are kept as {}. {}",
                       set_aside(preferences_path()).filename().string(), refusal.told());
    }
    speak(read.language);
    inbox_.watch(read.watched_folder);
    const std::scoped_lock lock(mutex_);
    preferences_ = std::make_shared<const Preferences>(std::move(read));
    return complaint;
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
    inbox_.watch(changed->watched_folder);
    post(saver_, [changed] { write_preferences(preferences_path(), *changed); });
}

void Host::use_simulator(sim::Firmware firmware) {
    post(worker_,
         [=, this] { replace_session([=](std::string&) { return simulated_session(firmware); }); });
}

void Host::use_port(const std::string& port, std::optional<int> baud, const std::string& driver) {
    rewire([=](Profile& profile) {
        profile.port = port;
        profile.baud = baud.value_or(profile.baud);
        if (!driver.empty()) profile.driver = driver;
    });
}

void Host::rewire(std::function<void(Profile&)> change) {
    const auto make = [this, change = std::move(change)](std::string& complaint) {
        OpenedProfile opened = open_profile(machine().profile);
        complaint = opened.complaint;
        change(opened.profile);
        std::unique_ptr<Session> session = real_session(opened.profile, machine().profile);
        session->station().change_profile([](Profile&) {});  // saves it
        return session;
    };
    post(worker_, [this, make] { replace_session(make); });
}

Profile Host::machine_profile() const {
    const std::scoped_lock lock(mutex_);
    return machine_profile_;
}

void Host::list_machines(const std::string& id) {
    std::vector<KnownMachine> all = Machines(config_folder()).all();
    if (!given_profile_.empty()) {
        all.push_back({std::string(given_id), given_profile_.stem(), given_profile_});
    }
    const auto found = std::ranges::find(all, id, &KnownMachine::id);
    const std::scoped_lock lock(mutex_);
    in_use_ = found == all.end() ? 0 : static_cast<std::size_t>(found - all.begin());
    machines_ = std::move(all);
}

std::vector<KnownMachine> Host::machines() const {
    const std::scoped_lock lock(mutex_);
    std::vector<KnownMachine> named(machines_.size());
    std::ranges::transform(machines_, named.begin(), with_name);
    return named;
}

KnownMachine Host::machine() const {
    const std::scoped_lock lock(mutex_);
    return machines_.at(in_use_);
}

std::string Host::machine_id() const {
    return machine().id;
}

std::string Host::machine_name() const {
    return with_name(machine()).name;
}

void Host::use_machine(const std::string& id) {
    post(worker_, [=, this] { switch_to(id); });
}

void Host::add_machine(const std::string& name) {
    post(worker_, [=, this] {
        refuse_while_at_work();
        switch_to(Machines(config_folder()).add(name).id);
    });
}

void Host::rename_machine(const std::string& id, const std::string& name) {
    post(worker_, [=, this] {
        Machines(config_folder()).rename(id, name);
        list_machines(machine_id());
    });
}

void Host::remove_machine(const std::string& id) {
    post(worker_, [=, this] {
        refuse_while_at_work();
        if (id == machine_id()) throw Refusal(tr("Switch to another machine first."));
        Machines(config_folder()).remove(id);
        list_machines(machine_id());
    });
}

void Host::switch_to(const std::string& id) {
    replace_session([&](std::string& complaint) {
        list_machines(id);
        if (id != given_id) change_preferences([&](Preferences& all) { all.machine = id; });
        std::unique_ptr<Session> session = open_machine(complaint);
        session->station().tell(
            session->simulated()
                ? tr("{} has no controller yet. Choose one; until then this is the simulator.",
                     machine_name())
                : tr("The panel now works {}.", machine_name()));
        return session;
    });
}

void Host::back_up(const fs::path& stick) {
    copy([=, this] {
        wait_for(saver_);
        const MadeBackup made = reticle::back_up(settings_folders(), stick, given_profile_);
        if (made.left_out.empty()) {
            return tell(tr("The backup is on the stick. You can take it out."), false);
        }
        tell(tr("The backup is on the stick, but without {}, which cannot be read.",
                made.left_out.front().filename().string()),
             true);
    });
}

void Host::restore(const fs::path& backup) {
    copy([=, this] {
        try {
            post(worker_, [this, files = read_backup(settings_folders(), backup)] {
                put_back([&] { reticle::restore(settings_folders(), files); });
            });
        } catch (const Refusal& refusal) {
            throw Refusal(tr("Nothing was changed. {}", refusal.told()));
        }
        wait_for(worker_);
    });
}

/// Between two sessions, so that neither saves over what is restored.
void Host::put_back(const std::function<void()>& restore_files) {
    replace_session([&](std::string& complaint) {
        wait_for(saver_);
        try {
            restore_files();
            complaint = load_preferences();
        } catch (const Refusal& refusal) {
            complaint = tr("The backup was not restored. {}", refusal.told());
        }
        list_machines(machine_id() == given_id ? machine_id() : preferences()->machine);
        std::unique_ptr<Session> session = open_machine(complaint);
        if (complaint.empty()) session->station().tell(tr("The backup has been restored."));
        return session;
    });
}

fs::path Host::replaced_settings() {
    return replaced_folder(settings_folders());
}

void Host::copy(std::function<void()> task) {
    ++copies_;
    post(copier_, std::move(task));
    copier_.post([this] { --copies_; });
}

void Host::post(Worker& worker, std::function<void()> task) {
    worker.post([this, task = std::move(task)] {
        try {
            task();
        } catch (const Refusal& refusal) {
            tell(refusal.told(), true);
        } catch (const std::exception& error) {
            tell(error.what(), true);
        }
    });
}

void Host::tell(const std::string& text, bool is_trouble) const {
    if (const std::shared_ptr<Session> now = session()) now->station().tell(text, is_trouble);
}

void Host::refuse_while_at_work() const {
    const std::shared_ptr<Session> current = session();
    if (!current) return;
    const StationSnapshot now = current->station().snapshot();
    if (is_at_work(now.machine) || !now.activity.empty()) {
        throw Refusal(tr("The machine is at work. Let it finish, or press Stop."));
    }
}

std::unique_ptr<Session> Host::open_machine(std::string& complaint) const {
    const OpenedProfile opened = open_profile(machine().profile);
    if (!opened.complaint.empty()) complaint = opened.complaint;
    return opened.profile.port.empty() ? simulated_session()
                                       : real_session(opened.profile, machine().profile);
}

void Host::replace_session(const Maker& make, const fs::path& program) {
    refuse_while_at_work();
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
        complaint = tr("{} This is the simulator instead.", error.what());
        session = simulated_session();
    }
    if (!program.empty()) session->station().open_file(program);
    if (!complaint.empty()) session->station().tell(complaint, true);
    Profile stored = session->simulated() ? open_profile(machine().profile).profile
                                          : session->station().snapshot().profile;
    const std::scoped_lock lock(mutex_);
    machine_profile_ = std::move(stored);
    session_ = std::move(session);
}

}  // namespace reticle
