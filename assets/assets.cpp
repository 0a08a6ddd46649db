#include "assets/assets.hpp"

#include <map>
#include <stdexcept>
#include <string>

namespace reticle {

std::string_view asset(std::string_view name) {
    static const std::map<std::string_view, std::string_view> files{
#include "table.inc"
    };
    const auto found = files.find(name);
    if (found == files.end()) throw std::logic_error("no asset named " + std::string(name));
    return found->second;
}

}  // namespace reticle
