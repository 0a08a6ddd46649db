// What the panel remembers whichever machine it works. docs/profile.md describes the file.
#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <vector>

namespace reticle {

inline constexpr int preferences_format = 1;

struct Macro {
    std::string name;
    std::vector<std::string> lines;

    friend bool operator==(const Macro&, const Macro&) = default;
};

struct Preferences {
    std::string language = "en";
    bool light = false;
    bool inches = false;
    bool guided = false;  ///< the first start's guide has been finished or put aside
    std::string machine;  ///< the id of the one in use; empty for the usual one

    std::filesystem::path watched_folder;
    std::vector<std::filesystem::path> recent_files;  ///< the latest first

    std::map<std::string, std::string> keys;  ///< by action, where it is not the usual key
    std::vector<Macro> macros;
    std::vector<std::string> typed_lines;  ///< in the console, the latest first

    friend bool operator==(const Preferences&, const Preferences&) = default;
};

Preferences read_preferences(const std::filesystem::path& path);
void write_preferences(const std::filesystem::path& path, const Preferences& preferences);

/// Puts `item` first in a list of the latest few, once.
template <class Item>
void remember(std::vector<Item>& latest, Item item, std::size_t most = 30) {
    std::erase(latest, item);
    latest.insert(latest.begin(), std::move(item));
    if (latest.size() > most) latest.resize(most);
}

}  // namespace reticle
