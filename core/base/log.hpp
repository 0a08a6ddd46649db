// The log. It is silent until a file is given, and keeps spdlog out of every other header.
#pragma once

#include <filesystem>
#include <string_view>

namespace reticle {

/// Call once, before other threads start. A log that cannot be opened is done without.
void log_to_file(const std::filesystem::path& path);

// The text is never taken for a format, and cannot break out of its line.
void log_info(std::string_view text);
void log_warning(std::string_view text);

}  // namespace reticle
