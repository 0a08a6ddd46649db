#include "core/machine/target_file.hpp"

#include <charconv>

#include "core/base/words.hpp"

namespace reticle {

Target read_target(TomlReader table) {
    const Target target{table.triple("colour", 0, 255), table.triple("ground", 0, 255),
                        table.number("radius", 1, 2000)};
    table.finish();
    return target;
}

toml::table target_table(const Target& target) {
    return toml::table{{"colour", array_of(target.colour)},
                       {"ground", array_of(target.ground)},
                       {"radius", target.radius}};
}

Landmark read_landmark(TomlReader table) {
    Landmark landmark{table.pair("pixel", 1e5), table.whole("side", 8, 256)};
    const std::string digits = table.text("grey");
    const auto side = static_cast<std::size_t>(landmark.side);
    landmark.grey.resize(side * side);
    bool whole = digits.size() == 2 * landmark.grey.size();
    for (std::size_t i = 0; whole && i < landmark.grey.size(); ++i) {
        const char* first = &digits[2 * i];
        whole = std::from_chars(first, first + 2, landmark.grey[i], 16).ptr == first + 2;
    }
    if (!whole) table.refuse("grey", tr("must have two hexadecimal digits for each pixel"));
    table.finish();
    return landmark;
}

toml::table landmark_table(const Landmark& landmark) {
    std::string digits;
    for (const std::uint8_t grey : landmark.grey) digits += fmt::format("{:02x}", grey);
    return toml::table{
        {"pixel", array_of(landmark.pixel)}, {"side", landmark.side}, {"grey", digits}};
}

}  // namespace reticle
