// Several small files in one, which shows whether it is whole. docs/files.md gives the format.
#pragma once

#include <map>
#include <string>
#include <string_view>

namespace reticle {

/// Contents by name.
using Archive = std::map<std::string, std::string>;

std::string packed(const Archive& archive);

/// Refuses what is no archive, is from a later Reticle, is cut short, or has changed.
Archive unpacked(std::string_view bytes);

}  // namespace reticle
