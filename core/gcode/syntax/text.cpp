#include "core/gcode/syntax/text.hpp"

#include <algorithm>

#include <fmt/core.h>

namespace reticle::gcode {

std::string as_name(std::string_view text) {
    std::string name;
    for (const char c : text) {
        if (!is_blank(c)) name += to_upper(c);
    }
    return name;
}

std::string quote(std::string_view text, std::size_t longest) {
    std::string shown(text.substr(0, longest));
    std::ranges::replace_if(shown, is_blank, ' ');
    std::ranges::replace_if(shown, [](char c) { return c < ' ' || c > '~'; }, '?');
    return fmt::format("'{}{}'", shown, text.size() > longest ? "..." : "");
}

}  // namespace reticle::gcode
