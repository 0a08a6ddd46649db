#include "core/shop/listing.hpp"

#include <algorithm>
#include <tuple>

#include "core/base/text.hpp"

namespace reticle {
namespace fs = std::filesystem;

Listing Lister::folder(const fs::path& path, double now) {
    std::vector<std::tuple<bool, std::string, fs::path>> by_name;
    std::error_code error;
    fs::directory_iterator each(path, error);
    for (; each != fs::directory_iterator() && by_name.size() < most_listed;
         each.increment(error)) {
        if (has_temporary_name(each->path())) continue;
        std::error_code gone;
        by_name.emplace_back(!each->is_directory(gone),
                             lower_case(each->path().filename().string()), each->path());
    }
    std::ranges::sort(by_name);
    std::vector<fs::path> paths;
    paths.reserve(by_name.size());
    for (auto& named : by_name) paths.push_back(std::move(std::get<fs::path>(named)));

    Listing listing = files(paths, now);

    listing.error = error;
    listing.is_cut_short = each != fs::directory_iterator();
    return listing;
}

Listing Lister::files(const std::vector<fs::path>& paths, double now) {
    Listing listing;
    std::map<fs::path, CopyWatch> still_there;
    for (const fs::path& path : paths) {
        std::error_code gone;
        if (const std::optional<Stamp> stamp = stamp_of(path)) {
            CopyWatch& watch = still_there[path] = watches_[path];
            listing.entries.push_back({path, false, watch.is_whole(path, *stamp, now), *stamp});
        } else if (fs::is_directory(path, gone)) {
            listing.entries.push_back({path, true});
        }
    }
    watches_ = std::move(still_there);
    return listing;
}

void put_newest_first(Listing& listing) {
    std::ranges::sort(listing.entries, {}, [](const Listed& entry) {
        return std::tuple(!entry.is_folder, -entry.stamp.changed,
                          std::string_view(entry.path.native()));
    });
}

}  // namespace reticle
