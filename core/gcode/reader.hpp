// Text to Program. What is not understood is a Refusal with its line, never skipped.
#pragma once

#include <filesystem>
#include <string_view>

#include "core/gcode/program.hpp"
#include "core/gcode/read_options.hpp"

namespace reticle::gcode {

/// `bytes` are a file's contents as saved.
Program read_program(std::string_view bytes, const ReadOptions& options = {});

Program read_program_file(const std::filesystem::path& path, const ReadOptions& options = {});

}  // namespace reticle::gcode
