#include "core/base/words.hpp"

#include <cstdint>
#include <cstring>
#include <mutex>
#include <unordered_map>

#include <fmt/format.h>

namespace reticle {
namespace {

using Catalogue = std::unordered_map<std::string_view, std::string_view>;

std::mutex mutex;
Catalogue catalogue;

/// libintl reads only from folders, and only in a locale that the system has installed. A bare
/// panel PC has neither, so the compiled-in catalogue is indexed here.
Catalogue index_of(std::string_view mo_file) {
    if (mo_file.empty()) return {};
    const auto number = [&](std::size_t offset) -> std::size_t {
        std::uint32_t value = 0;
        const std::string_view bytes = mo_file.substr(offset, sizeof value);
        std::memcpy(&value, bytes.data(), bytes.size());
        return value;
    };
    const auto text = [&](std::size_t table, std::size_t i) {
        return mo_file.substr(number(table + 8 * i + 4), number(table + 8 * i));
    };
    const std::size_t count = number(8);
    const std::size_t originals = number(12);
    const std::size_t translations = number(16);
    Catalogue index;
    for (std::size_t i = 0; i < count; ++i) index[text(originals, i)] = text(translations, i);
    index.erase("");  // the catalogue's own header
    return index;
}

}  // namespace

void use_catalogue(std::string_view mo_file) {
    Catalogue index = index_of(mo_file);
    const std::scoped_lock lock(mutex);
    catalogue.swap(index);
}

std::string translated(std::string_view english) {
    const std::scoped_lock lock(mutex);
    const auto found = catalogue.find(english);
    return std::string(found == catalogue.end() ? english : found->second);
}

std::string translated(fmt::string_view english, fmt::format_args arguments) {
    try {
        return fmt::vformat(translated({english.data(), english.size()}), arguments);
    } catch (const fmt::format_error&) {
        return fmt::vformat(english, arguments);  // a slip in a catalogue must not hide an alarm
    }
}

}  // namespace reticle
