#include "core/shop/whole_file.hpp"

#include <algorithm>
#include <array>
#include <chrono>
#include <csignal>
#include <thread>

#include <fcntl.h>
#include <linux/magic.h>
#include <sys/stat.h>
#include <sys/vfs.h>
#include <unistd.h>

#include "core/base/files.hpp"
#include "core/base/refusal.hpp"
#include "core/base/text.hpp"

namespace reticle {
namespace fs = std::filesystem;
namespace {

constexpr double quiet_seconds = 2;
/// For a file that stops in the middle of a line: more likely a stalled copy than a whole file.
constexpr double stalled_seconds = 60;
/// More zeros in a row than any text has, even in UTF-32.
constexpr std::string_view unwritten{"\0\0\0\0\0\0\0\0", 8};

double seconds_of(const timespec& time) {
    return static_cast<double>(time.tv_sec) + static_cast<double>(time.tv_nsec) * 1e-9;
}

class OpenFile {
public:
    explicit OpenFile(const fs::path& path)
        : number_(open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK)) {}
    ~OpenFile() {
        if (number_ >= 0) close(number_);
    }
    OpenFile(const OpenFile&) = delete;
    OpenFile& operator=(const OpenFile&) = delete;

    /// On another computer, whose clock and writers are not seen from here.
    bool is_remote() const {
        constexpr std::array<std::uint32_t, 6> remote{NFS_SUPER_MAGIC,  SMB_SUPER_MAGIC,
                                                      CIFS_SUPER_MAGIC, SMB2_SUPER_MAGIC,
                                                      FUSE_SUPER_MAGIC, V9FS_MAGIC};
        struct statfs system{};
        return fstatfs(number_, &system) == 0 &&
               std::ranges::count(remote, static_cast<std::uint32_t>(system.f_type)) > 0;
    }

    /// The kernel gives no read lease on a file that is open for writing. Only its owner may ask.
    bool has_writer() const {
        if (is_remote()) return false;
        fcntl(number_, F_SETSIG, SIGURG);  // a broken lease would send SIGIO, which kills
        if (fcntl(number_, F_SETLEASE, F_RDLCK) != 0) return errno == EAGAIN;
        fcntl(number_, F_SETLEASE, F_UNLCK);
        return false;
    }

    /// Empty if it cannot be read.
    std::string tail(std::uintmax_t size) const {
        std::string bytes(std::min<std::uintmax_t>(size, 64), '\0');
        const auto count =
            pread(number_, bytes.data(), bytes.size(), static_cast<off_t>(size - bytes.size()));
        bytes.resize(count < 0 ? 0 : static_cast<std::size_t>(count));
        return bytes;
    }

private:
    int number_;
};

bool ends_cleanly(std::string tail) {
    std::erase_if(tail, [](char c) { return c == '\0' || c == ' '; });
    tail = lower_case(tail);
    return std::ranges::any_of(std::array{"\n", "\r", "\x1A", "%", "m2", "m02", "m30"},
                               [&](const char* ending) { return tail.ends_with(ending); });
}

[[noreturn]] void refuse_part(const fs::path& path) {
    throw Refusal(
        tr("{} is still being copied, or its copy was broken off. Wait, or copy it again.",
           path.filename().string()));
}

Stamp wait_until_whole(const fs::path& path) {
    CopyWatch watch;
    for (int tenths = 0; tenths < 10 * quiet_seconds + 5; ++tenths) {
        const std::optional<Stamp> stamp = stamp_of(path);
        if (!stamp) throw Refusal(tr("{} is no longer there.", path.filename().string()));
        if (watch.is_whole(path, *stamp, calendar_seconds())) return *stamp;
        std::this_thread::sleep_for(std::chrono::milliseconds(100));
    }
    refuse_part(path);
}

}  // namespace

std::optional<Stamp> stamp_of(const fs::path& path) {
    struct stat facts{};
    if (stat(path.c_str(), &facts) != 0 || !S_ISREG(facts.st_mode)) return std::nullopt;
    return Stamp{static_cast<std::uintmax_t>(facts.st_size), facts.st_ino,
                 seconds_of(facts.st_mtim), seconds_of(facts.st_ctim)};
}

double calendar_seconds() {
    return std::chrono::duration<double>(std::chrono::system_clock::now().time_since_epoch())
        .count();
}

bool has_temporary_name(const fs::path& path) {
    constexpr std::array endings{".part",     ".partial",    ".filepart", ".tmp", ".temp",
                                 ".download", ".crdownload", ".!sync",    ".!ut", "~"};
    const std::string name = lower_case(path.filename().string());
    return name.starts_with('.') || name.starts_with('~') ||
           std::ranges::any_of(endings, [&](const char* each) { return name.ends_with(each); });
}

bool CopyWatch::is_whole(const fs::path& path, const Stamp& stamp, double now) {
    if (stamp_ != stamp || now < first_seen_) {
        stamp_ = stamp;
        first_seen_ = now;
        is_whole_ = false;
    }
    if (is_whole_) return true;
    if (stamp.bytes == 0 || has_temporary_name(path)) return false;

    const OpenFile file(path);
    const double watched = now - first_seen_;
    const double quiet = std::max(watched, now - std::max(stamp.changed, stamp.modified));
    if ((file.is_remote() ? watched : quiet) < quiet_seconds || file.has_writer()) return false;
    // Windows gives a copy its whole size first, and fills it in afterwards.
    const std::string tail = file.tail(stamp.bytes);
    is_whole_ = !tail.ends_with(unwritten) && (ends_cleanly(tail) || quiet >= stalled_seconds);
    return is_whole_;
}

std::string read_whole_file(const fs::path& path, std::size_t most_bytes,
                            const std::optional<Stamp>& found_whole) {
    const bool is_known = found_whole && found_whole == stamp_of(path);
    const Stamp before = is_known ? *found_whole : wait_until_whole(path);
    std::string bytes = read_file(path, most_bytes);
    if (stamp_of(path) != before || bytes.size() != before.bytes || OpenFile(path).has_writer()) {
        refuse_part(path);
    }
    // A copy may also be filled in out of order. A file that is binary from the start is no copy's
    // fault, and the reader has the words for it.
    const std::size_t hole = bytes.find(unwritten);
    if (hole != std::string::npos && (hole == 0 || hole >= 512)) refuse_part(path);
    return bytes;
}

}  // namespace reticle
