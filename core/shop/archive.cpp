#include "core/shop/archive.hpp"

#include <charconv>
#include <cstdint>

#include <fmt/core.h>

#include "core/base/refusal.hpp"

namespace reticle {
namespace {

constexpr std::string_view kind = "Reticle backup, format ";
constexpr std::string_view format = "1\n";

/// The CRC-32 of zip and PNG, so that common tools can check it.
std::string seal_of(std::string_view bytes) {
    std::uint32_t sum = ~0U;
    for (const char byte : bytes) {
        sum ^= static_cast<unsigned char>(byte);
        for (int bit = 0; bit < 8; ++bit) sum = (sum >> 1U) ^ ((sum & 1U) * 0xEDB88320U);
    }
    return fmt::format("end {:08x}\n", ~sum);
}

[[noreturn]] void refuse_damaged() {
    throw Refusal(tr("The backup is damaged or not complete."));
}

}  // namespace

std::string packed(const Archive& archive) {
    std::string bytes = fmt::format("{}{}", kind, format);
    for (const auto& [name, contents] : archive) {
        bytes += fmt::format("{} {}\n{}\n", contents.size(), name, contents);
    }
    return bytes + seal_of(bytes);
}

Archive unpacked(std::string_view bytes) {
    if (!bytes.starts_with(kind)) throw Refusal(tr("The file is not a backup of Reticle."));
    const std::size_t opening = kind.size() + format.size();
    const std::size_t seal = seal_of("").size();
    if (bytes.size() < opening + seal) refuse_damaged();
    if (bytes.substr(kind.size(), format.size()) != format) {
        throw Refusal(tr("The backup was made by a later Reticle. Update this one first."));
    }
    std::string_view rest = bytes.substr(0, bytes.size() - seal);
    if (!bytes.ends_with(seal_of(rest))) refuse_damaged();

    Archive archive;
    for (rest.remove_prefix(opening); !rest.empty();) {
        const std::string_view heading = rest.substr(0, rest.find('\n'));
        const std::size_t blank = heading.find(' ');
        std::size_t size = rest.size();
        std::from_chars(heading.begin(), heading.end(), size);
        if (blank == std::string_view::npos || size >= rest.size() ||
            heading.size() + size + 2 > rest.size()) {
            refuse_damaged();
        }
        archive.emplace(heading.substr(blank + 1), rest.substr(heading.size() + 1, size));
        rest.remove_prefix(heading.size() + size + 2);
    }
    return archive;
}

}  // namespace reticle
