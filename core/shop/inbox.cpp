#include "core/shop/inbox.hpp"

#include <utility>

#include "core/base/words.hpp"

namespace reticle {
namespace fs = std::filesystem;

std::vector<fs::path> Arrivals::look(double now) {
    const Listing listing = lister_.folder(folder_, now);
    if (listing.error) return {};
    const bool is_first = !std::exchange(has_looked_, true);
    if (known_.size() > 4 * most_listed) {
        std::erase_if(known_, [](const auto& file) { return !stamp_of(file.first); });
    }

    std::vector<fs::path> arrived;
    for (const Listed& entry : listing.entries) {
        if (entry.is_folder || (!entry.is_whole && !is_first)) continue;
        const std::pair version(entry.stamp.bytes, entry.stamp.modified);
        if (std::exchange(known_[entry.path], version) != version && !is_first) {
            arrived.push_back(entry.path);
        }
    }
    return arrived;
}

void Inbox::watch(const fs::path& folder) {
    const std::scoped_lock lock(mutex_);
    if (std::exchange(folder_, folder) == folder) return;
    told_ = seen_ = 0;
    polled_.reset();
    if (folder.empty()) return;
    polled_.emplace([arrivals = Arrivals(folder), so_far = Tally{}]() mutable {
        for (const fs::path& file : arrivals.look(calendar_seconds())) {
            so_far = {so_far.count + 1, file};
        }
        return so_far;
    });
}

Inbox::Tally Inbox::tally() const {
    const auto latest = polled_ ? polled_->latest() : nullptr;
    return latest ? *latest : Tally{};
}

std::string Inbox::take_news() {
    const std::scoped_lock lock(mutex_);
    const Tally now = tally();
    const std::size_t count = now.count - std::exchange(told_, now.count);
    if (count == 0) return "";
    if (count > 1) return tr("{} files have arrived in the watched folder.", count);
    return tr("{} has arrived in the watched folder.", now.last.filename().string());
}

bool Inbox::take_unseen() {
    const std::scoped_lock lock(mutex_);
    const std::size_t count = tally().count;
    return std::exchange(seen_, count) != count;
}

}  // namespace reticle
