// USB sticks and memory cards. The system mounts them; Reticle only finds where.
#pragma once

#include <filesystem>
#include <string_view>
#include <vector>

namespace reticle {

/// From a table in the form of /proc/mounts: the disks under /media or /run/media, and those with
/// a stick's file system anywhere but where the system boots from.
std::vector<std::filesystem::path> sticks_in(std::string_view mounts);

/// Those that are in now. RETICLE_MOUNTS may name another table, for tests.
std::vector<std::filesystem::path> mounted_sticks();

}  // namespace reticle
