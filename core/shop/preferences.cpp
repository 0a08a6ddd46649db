#include "core/shop/preferences.hpp"

#include "core/store/toml_reader.hpp"

namespace reticle {

Preferences read_preferences(const std::filesystem::path& path) {
    const toml::table document = read_toml(path);
    TomlReader top(document, path);
    top.check_format(preferences_format);

    Preferences read;
    if (top.has("language")) read.language = top.word("language", {"en", "es", "pt"});
    if (top.has("theme")) read.light = top.word("theme", {"dark", "light"}) == "light";
    if (top.has("units")) read.inches = top.word("units", {"mm", "inch"}) == "inch";
    if (top.has("guided")) read.guided = top.flag("guided");
    if (top.has("machine")) read.machine = top.text("machine");
    if (top.has("watched_folder")) read.watched_folder = top.path("watched_folder");
    read.recent_files = top.paths("recent_files");
    read.typed_lines = top.texts("typed_lines");
    for (TomlReader& key : top.tables("key")) {
        read.keys[key.text("action")] = key.text("key");
        key.finish();
    }
    for (TomlReader& macro : top.tables("macro")) {
        read.macros.push_back({macro.text("name"), macro.texts("lines")});
        macro.finish();
    }
    top.finish();
    return read;
}

void write_preferences(const std::filesystem::path& path, const Preferences& preferences) {
    toml::array recent;
    for (const auto& file : preferences.recent_files) recent.push_back(stored_path(file));
    toml::table top{{"format", preferences_format},
                    {"language", preferences.language},
                    {"theme", preferences.light ? "light" : "dark"},
                    {"units", preferences.inches ? "inch" : "mm"},
                    {"guided", preferences.guided},
                    {"machine", preferences.machine},
                    {"watched_folder", stored_path(preferences.watched_folder)},
                    {"recent_files", std::move(recent)},
                    {"typed_lines", array_of(preferences.typed_lines)}};
    for (const auto& [action, key] : preferences.keys) {
        add_section(top, "key", toml::table{{"action", action}, {"key", key}});
    }
    for (const auto& [name, lines] : preferences.macros) {
        add_section(top, "macro", toml::table{{"name", name}, {"lines", array_of(lines)}});
    }
    write_toml(path, top);
}

}  // namespace reticle
