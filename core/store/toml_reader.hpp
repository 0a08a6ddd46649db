// Strict reading of stored files. A misspelt key is refused: it might have been a keep-out zone.
#pragma once

#include <filesystem>
#include <set>
#include <string>
#include <vector>

#include <toml++/toml.h>

#include "core/geometry/vec.hpp"

namespace reticle {

toml::table read_toml(const std::filesystem::path& path);

/// Replaces the file atomically, making its folder if need be.
void write_toml(const std::filesystem::path& path, const toml::table& table);

/// Adds one more [[key]].
void add_section(toml::table& table, std::string_view key, toml::table section);

inline toml::array array_of(Vec2 v) {
    return toml::array{v.x, v.y};
}
inline toml::array array_of(Vec3 v) {
    return toml::array{v.x, v.y, v.z};
}

template <class Item>
toml::array array_of(const std::vector<Item>& items) {
    toml::array array;
    for (const Item& item : items) array.push_back(item);
    return array;
}

/// A name on a USB stick need not be UTF-8, as TOML must be. Such a one is kept as `%XX` escapes.
std::string stored_path(const std::filesystem::path& path);

/// Each getter refuses a value that is missing, of another type or out of range.
class TomlReader {
public:
    TomlReader(const toml::table& table, std::filesystem::path file)
        : table_(&table), file_(std::move(file)) {}

    bool has(std::string_view key) const { return table_->contains(key); }
    std::string text(std::string_view key);
    std::filesystem::path path(std::string_view key);
    // These two give none if the key is absent.
    std::vector<std::string> texts(std::string_view key);
    std::vector<std::filesystem::path> paths(std::string_view key);
    /// Which of the words it is, in any letter case.
    std::string_view word(std::string_view key, const std::vector<std::string_view>& words);
    double number(std::string_view key, double least, double most);
    int whole(std::string_view key, int least, int most);
    std::vector<int> wholes(std::string_view key, int least, int most);
    std::vector<double> list(std::string_view key, double most_either_way);
    bool flag(std::string_view key);
    Vec2 pair(std::string_view key, double most_either_way);
    Vec3 triple(std::string_view key, double least, double most);
    TomlReader table(std::string_view key);
    /// None if the key is absent.
    std::vector<TomlReader> tables(std::string_view key);

    /// Refuses a file from a later Reticle.
    void check_format(int newest);
    /// Refuses any key that was never asked for.
    void finish() const;
    [[noreturn]] void refuse(std::string_view key, std::string_view fault) const;

private:
    const toml::node& take(std::string_view key);
    Vec3 numbers(std::string_view key, std::size_t count, double least, double most);

    const toml::table* table_;
    std::filesystem::path file_;
    std::set<std::string, std::less<>> taken_;
};

}  // namespace reticle
