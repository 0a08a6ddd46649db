#include "core/shop/backup.hpp"

#include <algorithm>
#include <ctime>

#include <fcntl.h>
#include <fmt/chrono.h>
#include <unistd.h>

#include "core/base/files.hpp"
#include "core/base/refusal.hpp"
#include "core/base/text.hpp"
#include "core/machine/profile.hpp"
#include "core/marking/choice.hpp"
#include "core/shop/machines.hpp"
#include "core/shop/preferences.hpp"

namespace reticle {
namespace fs = std::filesystem;
namespace {

constexpr std::size_t most_bytes = std::size_t{64} << 20U;
constexpr std::string_view extension = ".reticle-backup";
constexpr std::string_view marks = "marks/";

using Check = void (*)(const fs::path&);

template <auto read>
void check_by(const fs::path& path) {
    read(path);
}

/// How a file of that name is read. None for a name that is not among the settings, so that a
/// backup can put nothing anywhere else.
Check check_for(std::string_view name) {
    if (name == "panel.toml") return check_by<read_preferences>;
    if (name == "simulator.toml") return check_by<read_profile>;
    if (name.starts_with(marks)) {
        const std::size_t end = name.find_first_not_of("0123456789abcdef", marks.size());
        const bool is_hash = end == marks.size() + 16 && name.substr(end) == ".toml";
        return is_hash ? check_by<marking::read_choice> : nullptr;
    }
    const std::vector<std::string_view> parts = split(name, '/');
    if (parts.size() == 3 && parts[0] == "machines" && is_machine_id(parts[1])) {
        name = name.substr(name.rfind('/') + 1);
    }
    if (name == "machine.toml") return check_by<read_profile>;
    if (name == "tools.toml") return check_by<read_tool_rack>;
    return name == "name.toml" ? check_by<read_machine_name> : nullptr;
}

fs::path place_of(const SettingsFolders& settings, const std::string& name) {
    return name.starts_with(marks) ? settings.mark_choices / name.substr(marks.size())
                                   : settings.config / name;
}

std::vector<fs::path> files_in(const fs::path& folder) {
    std::vector<fs::path> files;
    std::error_code absent;
    for (fs::directory_iterator each(folder, absent), end; each != end; each.increment(absent)) {
        files.push_back(each->path());
    }
    return files;
}

struct Gathered {
    Archive archive;
    std::vector<fs::path> unreadable;

    void add(const std::string& name, const fs::path& path) {
        const Check check = check_for(name);
        std::error_code absent;
        if (check == nullptr || !fs::exists(path, absent)) return;
        try {
            check(path);
            archive[name] = read_file(path, most_bytes);
        } catch (const Refusal&) {
            unreadable.push_back(path);
        }
    }
};

Gathered gather(const SettingsFolders& settings) {
    Gathered found;
    for (const KnownMachine& machine : Machines(settings.config).all()) {
        const std::string folder = machine.id.empty() ? "" : "machines/" + machine.id + "/";
        for (const fs::path& file : files_in(machine.profile.parent_path())) {
            found.add(folder + file.filename().string(), file);
        }
    }
    for (const fs::path& file : files_in(settings.mark_choices)) {
        found.add(std::string(marks) + file.filename().string(), file);
    }
    return found;
}

/// A stick is pulled as soon as the panel says so, and by then its tables must be written too.
void flush_disk_of(const fs::path& folder) {
    const int handle = open(folder.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    const bool is_flushed = handle >= 0 && syncfs(handle) == 0;
    if (handle >= 0) close(handle);
    if (!is_flushed) throw Refusal(tr("{} did not take the backup.", folder.string()));
}

fs::path write_backup(const Archive& archive, const fs::path& folder) {
    const std::string when =
        fmt::format("{:%Y-%m-%d %H.%M.%S}", fmt::localtime(std::time(nullptr)));
    fs::path file = folder / fmt::format("{}{}", when, extension);
    std::error_code absent;
    for (int more = 2; fs::exists(file, absent); ++more) {
        file = folder / fmt::format("{}_{}{}", when, more, extension);
    }
    replace_file(file, packed(archive));
    flush_disk_of(folder);
    unpacked(read_file(file, most_bytes));
    return file;
}

void make_folder(const fs::path& folder) {
    std::error_code reported_by_the_write;
    fs::create_directories(folder, reported_by_the_write);
}

/// Takes the settings from `now` to `wanted`. Choices of marks are only ever added.
void change_over(const SettingsFolders& settings, const Archive& now, const Archive& wanted) {
    for (const auto& [name, contents] : wanted) {
        const auto old = now.find(name);
        if (old != now.end() && old->second == contents) continue;
        make_folder(place_of(settings, name).parent_path());
        replace_file(place_of(settings, name), contents);
    }
    for (const auto& [name, contents] : now) {
        if (wanted.contains(name) || name.starts_with(marks)) continue;
        std::error_code not_empty;
        fs::remove(place_of(settings, name), not_empty);
        if (name.starts_with("machines/")) {
            fs::remove(place_of(settings, name).parent_path(), not_empty);
        }
    }
}

}  // namespace

MadeBackup back_up(const SettingsFolders& settings, const fs::path& folder,
                   const fs::path& other_profile) {
    Gathered found = gather(settings);
    if (!other_profile.empty()) {
        const std::string as = "machines/" + Machines(settings.config).unused_id() + "/";
        found.add(as + "machine.toml", other_profile);
        found.add(as + "tools.toml", rack_beside(other_profile));
        found.archive[as + "name.toml"] = machine_name_file(other_profile.stem());
    }
    if (found.archive.empty()) throw Refusal(tr("Nothing has been set up yet."));
    return {write_backup(found.archive, folder), found.unreadable};
}

std::vector<fs::path> backups_in(const fs::path& folder) {
    std::vector<fs::path> files = files_in(folder);
    std::erase_if(files, [](const fs::path& file) {
        return file.extension() != extension || file.filename().string().starts_with('.');
    });
    std::ranges::sort(files, std::greater());
    return files;
}

Archive read_backup(const SettingsFolders& settings, const fs::path& file) {
    Archive backup = unpacked(read_file(file, most_bytes));
    if (backup.empty()) throw Refusal(tr("The backup holds nothing."));
    const fs::path trials = settings.config / ".restoring";
    make_folder(trials);
    std::string fault;
    for (const auto& [name, contents] : backup) {
        try {
            const Check check = check_for(name);
            if (check == nullptr) throw Refusal(tr("It is not one of Reticle's files."));
            const fs::path trial = trials / fs::path(name).filename();
            replace_file(trial, contents);
            check(trial);
        } catch (const Refusal& refusal) {
            fault = tr("The backup's {} cannot be used. {}", printable(name), refusal.told());
            break;
        }
    }
    std::error_code ignored;
    fs::remove_all(trials, ignored);
    if (!fault.empty()) throw Refusal(fault);
    return backup;
}

void restore(const SettingsFolders& settings, const Archive& backup) {
    const Gathered before = gather(settings);
    for (const fs::path& file : before.unreadable) {
        if (fs::is_regular_file(file)) set_aside(file);
    }
    make_folder(replaced_folder(settings));
    if (!before.archive.empty()) write_backup(before.archive, replaced_folder(settings));
    try {
        change_over(settings, before.archive, backup);
    } catch (const Refusal&) {
        change_over(settings, gather(settings).archive, before.archive);
        throw;
    }
}

fs::path replaced_folder(const SettingsFolders& settings) {
    return settings.config / "replaced";
}

}  // namespace reticle
