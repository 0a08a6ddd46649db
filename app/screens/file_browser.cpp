// Choosing a program by touch.

#include <fmt/core.h>

#include "app/screens/dialogs.hpp"
#include "app/wiring/simulated_shop.hpp"
#include "core/base/files.hpp"
#include "core/base/text.hpp"

namespace reticle::screens {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t most_entries = 5000;

struct Entry {
    fs::path path;
    bool is_folder = false;
    std::uintmax_t bytes = 0;
};

struct Listing {
    std::vector<Entry> entries;
    std::string trouble;
};

/// Folders first, then by name. A program may have any extension, so every file is offered.
Listing list_folder(const fs::path& folder) {
    Listing listing;
    std::error_code error;
    for (fs::directory_iterator each(folder, error), end; each != end; each.increment(error)) {
        if (listing.entries.size() == most_entries) break;
        std::error_code unreadable;
        const bool is_folder = each->is_directory(unreadable);
        if (each->path().filename().string().starts_with('.')) continue;
        if (!is_folder && !each->is_regular_file(unreadable)) continue;
        listing.entries.push_back(
            {each->path(), is_folder, is_folder ? 0 : each->file_size(unreadable)});
    }
    std::ranges::sort(listing.entries, {}, [](const Entry& entry) {
        return std::pair(!entry.is_folder, lower_case(entry.path.filename().string()));
    });
    if (listing.entries.empty())
        listing.trouble = error ? error.message() : tr("This folder is empty.");
    return listing;
}

void draw_entry(ui::Canvas& canvas, Rect row, const Entry& entry) {
    canvas.icon(row.cut_left(72, 0).centre(), entry.is_folder ? Icon::folder : Icon::file,
                entry.is_folder ? colour::accent : colour::quiet, 34);
    const std::string size =
        entry.is_folder ? "" : fmt::format("{} kB", (entry.bytes + 999) / 1000);
    canvas.text(row.cut_right(180).inset(20, 0), size,
                {Font::small, colour::quiet, ui::Align::right});
    canvas.text(row, entry.path.filename().string());
}

/// Returns false once a program has been chosen.
bool draw_places(Context& context, Rect area, const fs::path& folder) {
    const auto place = [&](const Button& button) {
        return context.ui.button(area.cut_top(ui::big_target_size), button);
    };
    const std::string at_top = folder == folder.root_path() ? tr("This is the top folder.") : "";
    if (place({"Up", Icon::north, Look::plain, at_top}))
        context.state.dialog = file_browser(folder.parent_path());
    if (place({tr("Home"), Icon::home})) context.state.dialog = file_browser(home_folder());
    if (place({tr("USB sticks"), Icon::folder})) context.state.dialog = file_browser("/media");
    if (!place({tr("Sample"), Icon::file})) return true;
    context.station.open_program(std::string(sample_name), sample_text);
    return false;
}

}  // namespace

Dialog file_browser(const fs::path& folder) {
    const auto listing =
        in_background([folder] { return list_folder(folder); });  // a share may hang
    return [folder, listing, scroll = 0.0](Context& context, Rect area) mutable {
        context.state.folder = folder;
        context.hint = tr("Tap a program to open it. Drag the list to scroll.");
        if (!dialog_heading(context, area, folder.string())) return false;
        if (!draw_places(context, area.cut_left(150, 20), folder)) return false;

        const bool ready = is_ready(listing);
        context.ui.canvas.text(area, ready ? listing.get().trouble : tr("Reading the folder…"),
                               {Font::body, colour::quiet, ui::Align::centre});
        if (!ready) return true;
        const std::vector<Entry>& entries = listing.get().entries;
        const auto tapped = context.ui.list(
            "Files", area, entries.size(), scroll,
            [&](Rect row, std::size_t i) { draw_entry(context.ui.canvas, row, entries[i]); });
        if (!tapped) return true;
        if (entries[*tapped].is_folder) {
            context.state.dialog = file_browser(entries[*tapped].path);
        } else {
            context.station.open_file(entries[*tapped].path);
        }
        return false;
    };
}

}  // namespace reticle::screens
