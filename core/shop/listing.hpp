// The files of a folder, and which of them may be opened.
#pragma once

#include <filesystem>
#include <map>
#include <system_error>
#include <vector>

#include "core/shop/whole_file.hpp"

namespace reticle {

inline constexpr std::size_t most_listed = 5000;

struct Listed {
    std::filesystem::path path;
    bool is_folder = false;
    bool is_whole = false;
    Stamp stamp;
};

struct Listing {
    std::vector<Listed> entries;
    std::error_code error;
    bool is_cut_short = false;
};

/// Keep one for repeated looks: that a file has stopped changing takes more than one to see.
/// `now` is in calendar seconds.
class Lister {
public:
    /// Folders first, then by name. A program may have any extension, so only hidden and temporary
    /// files are left out.
    Listing folder(const std::filesystem::path& path, double now);
    /// Those that exist, in the order given.
    Listing files(const std::vector<std::filesystem::path>& paths, double now);

private:
    std::map<std::filesystem::path, CopyWatch> watches_;
};

/// Of the files; folders stay in front.
void put_newest_first(Listing& listing);

}  // namespace reticle
