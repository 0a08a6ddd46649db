// The watched folder, where programs arrive over the shop's network.
#pragma once

#include <map>
#include <mutex>
#include <optional>

#include "core/shop/listing.hpp"
#include "core/shop/polled.hpp"

namespace reticle {

class Arrivals {
public:
    explicit Arrivals(std::filesystem::path folder) : folder_(std::move(folder)) {}

    /// The files that are new or changed, each once, when it is whole. What the first look finds
    /// is not new, and nor is what comes back after the share was away.
    std::vector<std::filesystem::path> look(double now);

private:
    std::filesystem::path folder_;
    Lister lister_;
    /// Size and time of writing: a share that is mounted again may number its files anew.
    std::map<std::filesystem::path, std::pair<std::uintmax_t, double>> known_;
    bool has_looked_ = false;
};

/// Any thread may call these, and none waits.
class Inbox {
public:
    /// An empty path stops the watch.
    void watch(const std::filesystem::path& folder);

    /// A sentence on what has arrived since the last call; empty if nothing has.
    std::string take_news();
    /// Whether anything has arrived since the last call.
    bool take_unseen();

private:
    struct Tally {
        std::size_t count = 0;
        std::filesystem::path last;
    };
    Tally tally() const;

    std::mutex mutex_;
    std::filesystem::path folder_;
    std::optional<Polled<Tally>> polled_;
    std::size_t told_ = 0;
    std::size_t seen_ = 0;
};

}  // namespace reticle
