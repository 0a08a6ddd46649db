#include "app/screens/tiles.hpp"

#include <fmt/core.h>

#include "app/screens/plan_view.hpp"
#include "app/screens/work_view.hpp"

namespace reticle::screens {
namespace {

constexpr double least_width = 100;
constexpr double foot_height = 48;

/// Draws the card and its two lines, and returns the place for the picture.
Rect tile(Context& context, Rect rect, const std::string& name, const std::string& value,
          ui::Colour tone) {
    ui::Canvas& canvas = context.ui.canvas;
    canvas.fill(rect, colour::card);
    rect = rect.inset(6, 6);
    const Rect foot = rect.cut_bottom(foot_height, 4);
    canvas.text(foot.row(0, 2), name, {Font::small, colour::text, ui::Align::centre});
    canvas.text(foot.row(1, 2), value, {Font::small, tone, ui::Align::centre});
    return rect;
}

void mark_tile(Context& context, const Rect& rect, std::size_t index) {
    const Alignment& alignment = context.now.alignment;
    const std::optional<FoundMark>& found = alignment.found[index];
    const std::string value = !found            ? tr("Not yet")
                              : found->left_out ? tr("Left out")
                              : alignment.fit
                                  ? context.units().length(alignment.fit->residuals[index], 3)
                                  : tr("Found");
    const std::string name = tr("Mark {}", index + 1);
    const bool by_hand = found && found->by_hand;
    const Rect picture = tile(context, rect, by_hand ? tr("{}, by hand", index + 1) : name, value,
                              !found                       ? colour::quiet
                              : by_hand || found->left_out ? colour::amber
                                                           : colour::green);
    if (!found) return context.ui.canvas.fill(picture, colour::backdrop);

    const Mark& mark = alignment.marks[index];
    const PlanView view(context, picture, Box2{found->table, found->table}.grown(mark.size * 0.85));
    view.show(name, {.pictures = {{found->view}}});
    view.outline(found->table, mark, found->turn.value_or(0), colour::accent);
    view.crosshair(found->table, std::min(picture.width, picture.height) * 0.42, colour::accent);
}

void cut_line_tile(Context& context, const Rect& rect, std::size_t index) {
    const View& seen = context.now.cut_line_views[index];
    const std::string name = tr("Cut line {}", index + 1);
    const Rect picture = tile(context, rect, name, tr("Tap to see"), colour::quiet);
    const PlanView view(context, picture,
                        Box2{seen.centre, seen.centre}.grown(seen.optics.view_radius() * 0.6));
    view.show(name, {.pictures = {{seen}}, .path = job_scene(context).path});
}

void edge_tile(Context& context, const Rect& rect, const Piece& piece, std::size_t index) {
    const View& seen = piece.close_ups[index];
    const std::string name = tr("Edge {}", index + 1);
    const Rect picture = tile(context, rect, name, tr("Tap to see"), colour::quiet);
    const PlanView view(context, picture,
                        Box2{seen.centre, seen.centre}.grown(seen.optics.view_radius() * 0.5));
    view.show(name, {.pictures = {{seen}}});
    context.ui.canvas.push_clip(picture);
    view.edges(piece, colour::green);
    context.ui.canvas.pop_clip();
}

void show_large(Context& context, const View& view) {
    context.state.view = ViewMode::table;
    context.state.close_up = view;
    context.state.framing() = {};
}

std::optional<std::size_t> strip(Context& context, const Rect& rect, std::size_t count,
                                 const ui::Ui::RowPainter& paint) {
    const double width = std::clamp(rect.column(0, count).width, least_width, 200.0);
    return context.ui.strip("Tiles", rect, count, width, context.state.tile_scroll, paint);
}

}  // namespace

void alignment_tiles(Context& context, const Rect& rect) {
    const Alignment& alignment = context.now.alignment;
    if (!alignment.pieces.empty()) {
        const Piece& piece = alignment.pieces[alignment.piece];
        const auto tapped =
            strip(context, rect, piece.close_ups.size(),
                  [&](const Rect& item, std::size_t i) { edge_tile(context, item, piece, i); });
        if (tapped) show_large(context, piece.close_ups[*tapped]);
        return;
    }
    const std::size_t marks = alignment.marks.size();
    const std::size_t count = marks + context.now.cut_line_views.size();
    const auto tapped = strip(context, rect, count, [&](const Rect& item, std::size_t i) {
        if (i < marks) return mark_tile(context, item, i);
        cut_line_tile(context, item, i - marks);
    });
    if (!tapped || (*tapped < marks && !alignment.found[*tapped])) return;
    show_large(context, *tapped < marks ? alignment.found[*tapped]->view
                                        : context.now.cut_line_views[*tapped - marks]);
}

}  // namespace reticle::screens
