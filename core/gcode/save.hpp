// Writes a program to a file, for a controller that reads files.
#pragma once

#include <filesystem>

#include "core/gcode/writer.hpp"

namespace reticle::gcode {

/// The program must have been adapted to the dialect. `tool` is named as the one to start with.
void save(const std::filesystem::path& path, const std::shared_ptr<const Program>& program,
          Dialect dialect, std::optional<bool> laser = {}, std::optional<int> tool = {});

}  // namespace reticle::gcode
