// Telling a whole file from one that is still being copied. Half a program reads like a whole one,
// and would stop with the cutter in the work.
#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>

namespace reticle {

/// What changes whenever a file is written to or replaced. Times are seconds since 1970.
struct Stamp {
    std::uintmax_t bytes = 0;
    std::uintmax_t inode = 0;
    double modified = 0;
    double changed = 0;  ///< which a copy cannot set back, as it does `modified`

    friend bool operator==(const Stamp&, const Stamp&) = default;
};

/// None unless it is a regular file.
std::optional<Stamp> stamp_of(const std::filesystem::path& path);

double calendar_seconds();

/// One that a copier, a browser or an editor uses until it has finished; or a hidden one.
bool has_temporary_name(const std::filesystem::path& path);

/// Follows one file from look to look.
class CopyWatch {
public:
    /// Whether the file, which has `stamp` at the calendar time `now`, has finished arriving.
    bool is_whole(const std::filesystem::path& path, const Stamp& stamp, double now);

private:
    std::optional<Stamp> stamp_;
    double first_seen_ = 0;
    bool is_whole_ = false;
};

/// Refuses a file that is still arriving, or that changes during the read. It may wait a few
/// seconds to be sure, unless the file has the stamp with which it was found whole.
std::string read_whole_file(const std::filesystem::path& path, std::size_t most_bytes,
                            const std::optional<Stamp>& found_whole = {});

}  // namespace reticle
