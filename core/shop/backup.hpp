// All that the operator has set up, to a USB stick and back.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "core/shop/archive.hpp"

namespace reticle {

struct SettingsFolders {
    std::filesystem::path config;
    std::filesystem::path mark_choices;
};

struct MadeBackup {
    std::filesystem::path file;
    std::vector<std::filesystem::path> left_out;  ///< unreadable, so no restore would take them
};

/// Writes a new file in `folder`, flushes it to the disk, and reads it back. `other_profile`, one
/// that lies outside the settings, goes in as one more machine.
MadeBackup back_up(const SettingsFolders& settings, const std::filesystem::path& folder,
                   const std::filesystem::path& other_profile = {});

/// The newest first.
std::vector<std::filesystem::path> backups_in(const std::filesystem::path& folder);

/// Refuses unless the backup is whole, and every file in it is one that Reticle can read.
Archive read_backup(const SettingsFolders& settings, const std::filesystem::path& file);

/// Makes the machines and the panel's settings those of a backup from read_backup(), and adds its
/// choices of marks. What was there is first backed up in replaced_folder(), and is put back if the
/// restore fails.
void restore(const SettingsFolders& settings, const Archive& backup);

std::filesystem::path replaced_folder(const SettingsFolders& settings);

}  // namespace reticle
