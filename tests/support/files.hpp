// Files for tests: scratch folders, and the real samples that live outside the repository.
#pragma once

#include <filesystem>
#include <optional>
#include <string_view>

namespace reticle::test {

/// `../shared/<relative>`, or nothing after printing that the test is skipped.
std::optional<std::filesystem::path> shared_file(std::string_view relative);

/// A new empty folder, removed with everything in it at the end of the test.
class ScratchFolder {
public:
    ScratchFolder();
    ~ScratchFolder();
    ScratchFolder(const ScratchFolder&) = delete;
    ScratchFolder& operator=(const ScratchFolder&) = delete;

    std::filesystem::path operator/(std::string_view name) const { return path_ / name; }
    const std::filesystem::path& path() const { return path_; }
    std::filesystem::path write(std::string_view name, std::string_view bytes) const;

private:
    std::filesystem::path path_;
};

}  // namespace reticle::test
