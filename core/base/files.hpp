// Whole-file reading and atomic replacement. Every failure is a Refusal that names the file.
#pragma once

#include <cstdio>
#include <filesystem>
#include <string>
#include <string_view>

namespace reticle {

std::string read_file(const std::filesystem::path& path, std::size_t most_bytes);

/// Writes beside `path` and renames over it on commit(), so that a failure, a kill or a power
/// cut leaves the old file or the new one, never a part. A pipe or device is written directly.
class FileReplacement {
public:
    explicit FileReplacement(const std::filesystem::path& path);
    ~FileReplacement();
    FileReplacement(const FileReplacement&) = delete;
    FileReplacement& operator=(const FileReplacement&) = delete;

    void write(std::string_view bytes);
    void commit();

private:
    [[noreturn]] void fail() const;

    std::filesystem::path path_;
    std::filesystem::path draft_;  ///< empty when writing directly, and once committed
    std::FILE* file_ = nullptr;
};

void replace_file(const std::filesystem::path& path, std::string_view bytes);

/// Copies an unreadable file to a name beside it that holds nothing else, and returns that name.
std::filesystem::path set_aside(const std::filesystem::path& path);

/// Reticle's folders under XDG_CONFIG_HOME and XDG_STATE_HOME. They may not exist yet.
std::filesystem::path config_folder();
std::filesystem::path state_folder();
std::filesystem::path home_folder();

}  // namespace reticle
