#include "app/screens/file_rows.hpp"

#include <fmt/chrono.h>

namespace reticle::screens {
namespace {

constexpr std::size_t most_pictures = 200;

void draw_strokes(const ui::Canvas& canvas, const Rect& plate, const Thumbnail& thumbnail) {
    const Vec2 corner = plate.centre() - Thumbnail::frame / 2;
    for (const auto& [from, to] : thumbnail.strokes) {
        if (length(to - from) < 1) {
            canvas.fill({corner.x + to.x - 1, corner.y + to.y - 1, 2, 2}, colour::accent, 0);
        } else {
            canvas.line(corner + from, corner + to, colour::accent, 1.2);
        }
    }
}

std::string size_and_date(const Stamp& stamp) {
    const auto bytes = static_cast<double>(stamp.bytes);
    std::string text = bytes < 1e6 ? fmt::format("{:.0f} kB", std::ceil(bytes / 1e3))
                                   : fmt::format("{:.1f} MB", bytes / 1e6);
    // A stick may hold any date at all.
    if (stamp.modified <= 0 || stamp.modified > 1e10) return text;
    return fmt::format("{} · {:%Y-%m-%d %H:%M}", text,
                       fmt::localtime(static_cast<std::time_t>(stamp.modified)));
}

std::string verdict(const Units& units, const Listed& file, const Thumbnail* thumbnail) {
    if (!file.is_whole) return file.stamp.bytes == 0 ? tr("Empty") : tr("Not all here yet");
    if (thumbnail == nullptr) return "";
    if (thumbnail->strokes.empty()) return thumbnail->remark;
    return units.area(thumbnail->size);
}

}  // namespace

void FileRows::draw(Context& context, Rect row, const Listed& entry, bool with_folder,
                    bool as_program) {
    ui::Canvas& canvas = context.ui.canvas;
    const std::string name = entry.path.filename();
    const Rect plate = row.cut_left(Thumbnail::frame.x + 16, 12).inset(3, 3);
    if (entry.is_folder) {
        canvas.icon(plate.centre(), Icon::folder, colour::accent, 38);
        canvas.icon(row.cut_right(64).centre(), Icon::chevron, colour::quiet, 34);
        return canvas.text(row, name);
    }

    const Thumbnail* picture = entry.is_whole && as_program ? thumbnail(context, entry) : nullptr;
    if (picture != nullptr && !picture->strokes.empty()) {
        canvas.fill(plate, colour::backdrop, 6);
        draw_strokes(canvas, plate, *picture);
    } else {
        canvas.icon(plate.centre(), Icon::file, colour::disabled, 34);
    }
    canvas.text(row.cut_right(300).inset(16, 0), verdict(context.units(), entry, picture),
                {Font::small, entry.is_whole ? colour::quiet : colour::amber, ui::Align::right});
    row = row.inset(0, 6);
    canvas.text(row.cut_top(32, 0), name,
                {Font::body, entry.is_whole ? colour::text : colour::quiet});
    const std::string folder =
        with_folder ? " · " + entry.path.parent_path().filename().string() : "";
    canvas.text(row, size_and_date(entry.stamp) + folder, {Font::small, colour::quiet});
}

const Thumbnail* FileRows::thumbnail(Context& context, const Listed& file) {
    const auto found = pictures_.find(file.path);
    const bool is_started = found != pictures_.end() && found->second.stamp == file.stamp;
    if (is_started && is_ready(found->second.thumbnail)) return &found->second.thumbnail.get();

    context.is_changing = true;
    if (is_started || (latest_.valid() && !is_ready(latest_))) return nullptr;
    if (pictures_.size() >= most_pictures) pictures_.clear();
    latest_ = in_background([file, options = read_options(context.now.profile, context.now.rack)] {
        return thumbnail_of(file, options);
    });
    pictures_[file.path] = {file.stamp, latest_};
    return nullptr;
}

}  // namespace reticle::screens
