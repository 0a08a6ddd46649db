// Files compiled into the program.
#pragma once

#include <string_view>

namespace reticle {

/// The bytes of "shaders/NAME", "samples/NAME", "fonts/NAME" or "translations/LANGUAGE.mo".
/// Throws if there is no such file.
std::string_view asset(std::string_view name);

}  // namespace reticle
