#include "core/base/files.hpp"

#include <array>
#include <cerrno>
#include <cstdlib>
#include <cstring>
#include <memory>
#include <utility>

#include <fmt/core.h>
#include <unistd.h>

#include "core/base/refusal.hpp"

namespace reticle {
namespace fs = std::filesystem;
namespace {

[[noreturn]] void cannot_read(const fs::path& path) {
    throw Refusal(tr("Cannot read {}: {}.", path.string(), std::strerror(errno)));
}

[[noreturn]] void too_large(const fs::path& path, std::size_t most_bytes) {
    throw Refusal(tr("{} is larger than the limit of {:.0f} MB.", path.string(),
                     static_cast<double>(most_bytes) / (1024 * 1024)));
}

fs::path folder_from(const char* variable, const fs::path& fallback) {
    const char* value = std::getenv(variable);
    return value != nullptr && *value != '\0' ? fs::path(value) : fallback;
}

}  // namespace

std::string read_file(const fs::path& path, std::size_t most_bytes) {
    const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(std::fopen(path.c_str(), "rb"),
                                                               &std::fclose);
    if (!file) throw Refusal(tr("Cannot open {}: {}.", path.string(), std::strerror(errno)));

    std::string bytes;
    std::error_code no_size;  // pipes have none
    if (const auto size = fs::file_size(path, no_size); !no_size) {
        if (size > most_bytes) too_large(path, most_bytes);
        bytes.reserve(size);
    }
    std::array<char, 1U << 16U> chunk{};
    while (const std::size_t count = std::fread(chunk.data(), 1, chunk.size(), file.get())) {
        bytes.append(chunk.data(), count);
        if (bytes.size() > most_bytes) too_large(path, most_bytes);
    }
    if (std::ferror(file.get()) != 0) cannot_read(path);
    return bytes;
}

FileReplacement::FileReplacement(const fs::path& path) : path_(path) {
    std::error_code absent;
    // /dev/stdout may lead to a regular file, but that file is the shell's, not ours to replace.
    const bool inherited = path.string().starts_with("/dev/std") ||
                           path.string().starts_with("/dev/fd/") ||
                           path.string().starts_with("/proc/");
    const fs::file_status old =
        inherited ? fs::file_status(fs::file_type::fifo) : fs::status(path, absent);
    if (fs::is_regular_file(old)) path_ = fs::canonical(path);  // a link stays a link
    if (fs::is_regular_file(old) || !fs::exists(old)) {
        draft_ = path_.parent_path() /
                 fmt::format(".reticle-{}-{}.part", getpid(), fs::hash_value(path_.filename()));
    }
    file_ = std::fopen((draft_.empty() ? path_ : draft_).c_str(), inherited ? "ab" : "wb");
    if (file_ == nullptr) fail();
    if (fs::is_regular_file(old)) fs::permissions(draft_, old.permissions(), absent);
}

FileReplacement::~FileReplacement() {
    if (file_ != nullptr) std::fclose(file_);
    std::error_code ignored;
    if (!draft_.empty()) fs::remove(draft_, ignored);
}

void FileReplacement::write(std::string_view bytes) {
    if (std::fwrite(bytes.data(), 1, bytes.size(), file_) != bytes.size()) fail();
}

void FileReplacement::commit() {
    if (std::fflush(file_) != 0) fail();
    if (!draft_.empty() && fsync(fileno(file_)) != 0) fail();
    if (std::fclose(std::exchange(file_, nullptr)) != 0) fail();
    if (!draft_.empty() && std::rename(draft_.c_str(), path_.c_str()) != 0) fail();
    draft_.clear();
}

void FileReplacement::fail() const {
    throw Refusal(tr("Cannot write {}: {}.", path_.string(), std::strerror(errno)));
}

void replace_file(const fs::path& path, std::string_view bytes) {
    FileReplacement file(path);
    file.write(bytes);
    file.commit();
}

fs::path set_aside(const fs::path& path) {
    constexpr std::size_t most_bytes = 1U << 28U;
    const std::string bytes = read_file(path, most_bytes);
    for (int number = 1;; ++number) {
        fs::path copy = fmt::format("{}.unreadable-{}", path.string(), number);
        if (!fs::exists(copy)) replace_file(copy, bytes);
        if (read_file(copy, most_bytes) == bytes) return copy;
    }
}

fs::path home_folder() {
    return folder_from("HOME", ".");
}

fs::path config_folder() {
    return folder_from("XDG_CONFIG_HOME", home_folder() / ".config") / "reticle";
}

fs::path state_folder() {
    return folder_from("XDG_STATE_HOME", home_folder() / ".local" / "state") / "reticle";
}

}  // namespace reticle
