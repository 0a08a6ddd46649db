// Past jobs and alarms.
#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <vector>

namespace reticle {

inline constexpr int history_format = 1;
inline constexpr std::size_t events_kept = 500;

struct PastEvent {
    enum class Kind { done, stopped, failed, interrupted, alarm };
    Kind kind = Kind::done;
    std::string program;
    std::string text;  ///< of the failure or the alarm
    std::uint32_t finished_line = 0;
    double seconds = 0;
    std::int64_t time = 0;  ///< seconds since 1970

    friend bool operator==(const PastEvent&, const PastEvent&) = default;
};

/// The latest first.
using History = std::vector<PastEvent>;

History read_history(const std::filesystem::path& path);
void write_history(const std::filesystem::path& path, const History& history);

}  // namespace reticle
