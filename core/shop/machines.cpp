#include "core/shop/machines.hpp"

#include <algorithm>
#include <sstream>

#include "core/base/files.hpp"
#include "core/base/refusal.hpp"
#include "core/base/text.hpp"
#include "core/store/toml_reader.hpp"

namespace reticle {
namespace fs = std::filesystem;
namespace {

constexpr std::size_t longest_name = 40;

/// A spoilt name must not hide its machine.
std::string name_in(const fs::path& folder) {
    try {
        return read_machine_name(folder / "name.toml");
    } catch (const Refusal&) {
        return "";
    }
}

void write_name(const fs::path& folder, const std::string& name) {
    std::error_code reported_by_the_write;
    fs::create_directories(folder, reported_by_the_write);
    replace_file(folder / "name.toml", machine_name_file(name));
}

}  // namespace

bool is_machine_id(std::string_view text) {
    return !text.empty() && text.size() < 7 &&
           text.find_first_not_of("0123456789") == std::string_view::npos;
}

std::string read_machine_name(const fs::path& path) {
    const toml::table document = read_toml(path);
    TomlReader top(document, path);
    top.check_format(machine_name_format);
    std::string name = top.text("name");
    top.finish();
    return name;
}

std::string machine_name_file(const std::string& name) {
    std::ostringstream text;
    text << toml::table{{"format", machine_name_format}, {"name", as_plain_text(name)}} << '\n';
    return text.str();
}

std::vector<KnownMachine> Machines::all() const {
    std::vector<std::string> ids{""};
    std::error_code none_yet;
    for (fs::directory_iterator each(config_ / "machines", none_yet), end; each != end;
         each.increment(none_yet)) {
        const std::string id = each->path().filename();
        if (is_machine_id(id) && each->is_directory(none_yet)) ids.push_back(id);
    }
    std::ranges::sort(ids, {}, [](const std::string& id) { return std::pair(id.size(), id); });

    std::vector<KnownMachine> machines;
    machines.reserve(ids.size());
    for (const std::string& id : ids) {
        machines.push_back({id, name_in(folder_of(id)), folder_of(id) / "machine.toml"});
    }
    return machines;
}

KnownMachine Machines::add(const std::string& name) const {
    const std::string id = unused_id();
    KnownMachine added{id, checked(name, id), folder_of(id) / "machine.toml"};
    write_name(folder_of(id), added.name);
    return added;
}

void Machines::rename(const std::string& id, const std::string& name) const {
    write_name(folder_of(id), checked(name, id));
}

void Machines::remove(const std::string& id) const {
    if (!is_machine_id(id)) throw Refusal(tr("The first machine cannot be removed."));
    std::error_code error;
    fs::create_directories(config_ / "removed", error);
    // A restore can bring back a machine that was removed once already.
    fs::path kept = config_ / "removed" / id;
    while (fs::exists(kept, error)) kept += "+";
    fs::rename(folder_of(id), kept, error);
    if (error) throw Refusal(tr("The machine could not be removed: {}.", error.message()));
}

std::string Machines::unused_id() const {
    for (int number = 2;; ++number) {
        std::string id = std::to_string(number);
        std::error_code absent;
        if (!fs::exists(folder_of(id), absent) && !fs::exists(config_ / "removed" / id, absent)) {
            return id;
        }
    }
}

fs::path Machines::folder_of(const std::string& id) const {
    return id.empty() ? config_ : config_ / "machines" / id;
}

std::string Machines::checked(std::string name, const std::string& id) const {
    name.erase(0, name.find_first_not_of(' '));
    name.erase(name.find_last_not_of(' ') + 1);
    if (name.empty() || name.size() > longest_name) {
        throw Refusal(tr("A machine's name needs 1 to {} letters.", longest_name));
    }
    for (const KnownMachine& other : all()) {
        if (other.id == id || lower_case(other.name) != lower_case(name)) continue;
        throw Refusal(tr("There is a machine called {} already.", other.name));
    }
    return name;
}

}  // namespace reticle
