#include "core/shop/sticks.hpp"

#include <algorithm>
#include <charconv>
#include <cstdlib>
#include <fstream>
#include <sstream>

#include "core/base/text.hpp"

namespace reticle {
namespace {

/// The kernel writes a blank in a name as \040.
std::string unescaped(std::string_view field) {
    std::string text;
    for (std::size_t i = 0; i < field.size(); ++i) {
        auto byte = static_cast<unsigned char>(field[i]);
        if (byte == '\\' && i + 3 < field.size()) {
            std::from_chars(&field[i + 1], &field[i + 1] + 3, byte, 8);
            i += 3;
        }
        text += static_cast<char>(byte);
    }
    return text;
}

bool is_stick(std::string_view device, std::string_view place, std::string_view system) {
    if (!device.starts_with("/dev/") || device.starts_with("/dev/loop")) return false;
    if (place.starts_with("/media/") || place.starts_with("/run/media/")) return true;
    if (place.starts_with("/boot") || place == "/efi") return false;
    return system == "vfat" || system == "exfat";
}

}  // namespace

std::vector<std::filesystem::path> sticks_in(std::string_view mounts) {
    std::vector<std::filesystem::path> sticks;
    for (const std::string_view line : split(mounts, '\n')) {
        const std::vector<std::string_view> fields = split(line, ' ');
        if (fields.size() < 3 || !is_stick(fields[0], fields[1], fields[2])) continue;
        const std::filesystem::path place = unescaped(fields[1]);
        if (std::ranges::count(sticks, place) == 0) sticks.push_back(place);
    }
    return sticks;
}

std::vector<std::filesystem::path> mounted_sticks() {
    const char* table = std::getenv("RETICLE_MOUNTS");
    std::ostringstream mounts;
    mounts << std::ifstream(table != nullptr ? table : "/proc/mounts").rdbuf();
    return sticks_in(mounts.str());
}

}  // namespace reticle
