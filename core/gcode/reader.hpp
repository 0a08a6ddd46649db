// Text to Program. What is not understood is a Refusal with its line, never skipped.
#pragma once

#include <filesystem>
#include <string_view>

#include "core/gcode/program.hpp"

namespace reticle::gcode {

/// `bytes` are a file's contents as saved.
Program read_program(std::string_view bytes);

Program read_program_file(const std::filesystem::path& path);

}  // namespace reticle::gcode
