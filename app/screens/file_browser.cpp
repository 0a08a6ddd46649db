// Choosing a program by touch.
#include <utility>

#include "app/screens/dialogs.hpp"
#include "app/screens/file_rows.hpp"
#include "app/wiring/simulated_shop.hpp"
#include "core/base/files.hpp"
#include "core/gcode/limits.hpp"
#include "core/shop/sticks.hpp"

namespace reticle::screens {
namespace {

namespace fs = std::filesystem;

constexpr double up_width = 130;
constexpr double watch_width = 250;

bool is_within(const fs::path& path, const fs::path& folder) {
    return std::ranges::mismatch(folder, path).in1 == folder.end();
}

class Browser {
public:
    using Pick = std::function<void(Context&, const fs::path&)>;

    explicit Browser(fs::path folder, std::string hint = "", Pick pick = {})
        : folder_(std::move(folder)), hint_(std::move(hint)), pick_(std::move(pick)) {}

    bool operator()(Context& context, Rect area) {
        if (!listing_) {
            const bool has_news = !pick_ && context.host.inbox().take_unseen();
            show_folder(context, has_news ? context.preferences.watched_folder : folder_);
        }
        context.hint = pick_ ? hint_ : tr("Tap a program to open it. Drag the list to scroll.");
        const Rect tools = Rect(area).cut_top(ui::target_size);
        const double spare = shows_ == Shows::folder ? up_width + watch_width + 3 * ui::gap : 0;
        if (!dialog_heading(context, area, title(context, area.width - spare - 180), spare)) {
            return false;
        }
        if (shows_ == Shows::folder) folder_tools(context, tools);
        return places(context, area.cut_left(150, 20)) && list(context, area);
    }

private:
    enum class Shows : std::uint8_t { folder, recent, sticks };

    void show(Shows what, std::function<Listing()> look) {
        shows_ = what;
        listing_.emplace(std::move(look));
        shown_.reset();
        scroll_ = 0;
    }

    void show_folder(Context& context, const fs::path& folder) {
        context.state.folder = folder_ = folder;
        const bool is_watched = folder_ == context.preferences.watched_folder;
        show(Shows::folder, [folder = folder_, is_watched, lister = Lister()]() mutable {
            Listing listing = lister.folder(folder, calendar_seconds());
            if (is_watched) put_newest_first(listing);
            return listing;
        });
    }

    void show_recent(const Context& context) {
        show(Shows::recent,
             [paths = context.preferences.recent_files, lister = Lister()]() mutable {
                 return lister.files(paths, calendar_seconds());
             });
    }

    void show_sticks(Context& context) {
        const auto sticks = sticks_.latest();
        if (sticks && sticks->size() == 1) return show_folder(context, sticks->front());
        show(Shows::sticks, [] { return Lister().files(mounted_sticks(), 0); });
    }

    bool is_on_stick() const {
        const auto sticks = sticks_.latest();
        return shows_ == Shows::folder && sticks &&
               std::ranges::any_of(*sticks,
                                   [&](const auto& top) { return is_within(folder_, top); });
    }

    /// As much of the end of the path as fits.
    std::string title(const Context& context, double room) const {
        if (shows_ == Shows::recent) return tr("Recent programs");
        if (shows_ == Shows::sticks) return tr("USB sticks");
        std::string text = folder_;
        for (std::size_t cut = 0; context.ui.canvas.width_of(text, Font::title) > room;) {
            cut = folder_.native().find('/', cut + 1);
            if (cut == std::string::npos) break;
            text = "…" + folder_.native().substr(cut);
        }
        return text;
    }

    void folder_tools(Context& context, Rect area) {
        const bool is_watched = folder_ == context.preferences.watched_folder;
        const Button watch{is_watched ? tr("Stop watching") : tr("Watch this folder"),
                           {},
                           is_watched ? Look::chosen : Look::plain,
                           "",
                           "Watch"};
        if (context.ui.button(area.cut_right(watch_width), watch)) {
            context.host.change_preferences(
                [&](Preferences& all) { all.watched_folder = is_watched ? "" : folder_; });
        }
        const std::string at_top = folder_.has_relative_path() ? "" : tr("This is the top folder.");
        if (context.ui.button(area.cut_right(up_width), {tr("Up"), {}, Look::plain, at_top})) {
            show_folder(context, folder_.parent_path());
        }
    }

    /// Returns false once a program has been chosen.
    bool places(Context& context, const Rect& area) {
        std::size_t index = 0;
        const auto place = [&](const std::string& label, bool is_here,
                               const std::string& why_not = "") {
            return context.ui.button(area.row(index++, 5),
                                     {label, {}, is_here ? Look::chosen : Look::plain, why_not});
        };
        const auto is_at = [&](const fs::path& folder) {
            return shows_ == Shows::folder && folder_ == folder;
        };
        const fs::path& watched = context.preferences.watched_folder;
        const std::string none =
            watched.empty()
                ? tr("Go to the folder where programs arrive, and tap Watch this folder.")
                : "";
        if (place(tr("Recent"), shows_ == Shows::recent)) show_recent(context);
        if (place(tr("Watched folder"), is_at(watched), none)) show_folder(context, watched);
        if (place(tr("USB stick"), shows_ == Shows::sticks || is_on_stick())) show_sticks(context);
        if (place(tr("Home folder"), is_at(home_folder()))) show_folder(context, home_folder());
        if (pick_ || !place(tr("Sample"), false)) return true;
        context.station.open_program(std::string(sample_name), sample_text);
        return false;
    }

    std::string why_empty() const {
        if (!shown_) return tr("Reading the folder…");
        if (shows_ == Shows::recent) return tr("The programs that you open will be listed here.");
        if (shows_ == Shows::sticks)
            return tr("No USB stick is in. Put one in, and wait a moment.");
        if (!shown_->error) return tr("This folder is empty.");
        return tr("This folder cannot be read: {}.", shown_->error.message());
    }

    /// Returns false once a program has been chosen.
    bool list(Context& context, const Rect& area) {
        // An arrival must not move the rows under a finger.
        const bool was_touched = std::exchange(is_touched_, context.ui.touch.pointer().down);
        if (!was_touched && !is_touched_) shown_ = listing_->latest();
        context.is_changing = context.is_changing || !shown_;
        if (!shown_ || shown_->entries.empty()) {
            context.ui.canvas.paragraph(area, why_empty(),
                                        {Font::body, colour::quiet, ui::Align::centre}, true);
            return true;
        }
        if (shown_->is_cut_short) {
            context.hint = tr("Only {} of this folder's files are listed.", most_listed);
        }
        const std::vector<Listed>& entries = shown_->entries;
        const auto tapped =
            context.ui.list("Files", area, entries.size(), scroll_, [&](Rect row, std::size_t i) {
                Listed entry = entries[i];
                entry.is_whole = entry.is_whole || (pick_ && entry.stamp.bytes > 0);
                rows_.draw(context, row, entry, shows_ == Shows::recent, !pick_);
            });
        return !tapped || !choose(context, Listed(entries[*tapped]));
    }

    /// Returns whether it opened a program.
    bool choose(Context& context, const Listed& entry) {
        if (entry.is_folder) {
            show_folder(context, entry.path);
            return false;
        }
        // Only a program shows by its last bytes that it is whole. Other readers tell for
        // themselves.
        if (!entry.is_whole && !pick_) {
            context.ui.remark = tr("That file is still being copied, or its copy was broken off.");
            return false;
        }
        if (pick_) {
            pick_(context, entry.path);
            return true;
        }
        context.station.open_file(entry.path, [entry] {
            return read_whole_file(entry.path, gcode::most_file_bytes, entry.stamp);
        });
        context.host.change_preferences(
            [&](Preferences& all) { remember(all.recent_files, entry.path); });
        return true;
    }

    Shows shows_ = Shows::folder;
    fs::path folder_;
    std::string hint_;
    Pick pick_;
    Polled<std::vector<fs::path>> sticks_{mounted_sticks};
    std::optional<Polled<Listing>> listing_;
    std::shared_ptr<const Listing> shown_;
    FileRows rows_;
    double scroll_ = 0;
    bool is_touched_ = false;
};

}  // namespace

Dialog file_browser(const fs::path& folder) {
    return Browser(folder);
}

Dialog file_picker(const fs::path& folder, std::string hint, Browser::Pick pick) {
    return Browser(folder.empty() ? home_folder() : folder, std::move(hint), std::move(pick));
}

}  // namespace reticle::screens
