#include "app/screens/dialogs.hpp"

#include "app/widgets/keyboard.hpp"

namespace reticle::screens {

bool dialog_heading(Context& context, Rect& area, std::string_view title, double spare) {
    Rect heading = area.cut_top(ui::target_size, 12);
    const bool back = context.ui.button(heading.cut_left(150, 20), {tr("Back")});
    heading.width -= spare;
    context.ui.canvas.text(heading, title, {Font::title});
    return !back;
}

Dialog question(std::string title, std::string text, std::string accept_label, Action accept) {
    return [title = std::move(title), text = std::move(text), label = std::move(accept_label),
            accept = std::move(accept)](Context& context, Rect area) {
        const bool open = dialog_heading(context, area, title);
        const bool accepted = context.ui.hold_button(
            area.cut_bottom(ui::big_target_size).cut_right(344), {label, {}, Look::primary});
        area = area.inset(0, 24);
        context.ui.canvas.icon(area.cut_left(150, 20).cut_top(48).centre(), Icon::warning,
                               colour::amber);
        context.ui.canvas.paragraph(area.cut_left(860), text, {Font::title});
        if (accepted) accept(context);
        return open && !accepted;
    };
}

Dialog options(std::string title, std::vector<Option> list) {
    return live_options(std::move(title),
                        [list = std::move(list)](const Context&) { return list; });
}

Dialog live_options(std::string title, std::function<std::vector<Option>(const Context&)> rows) {
    return [title = std::move(title), rows = std::move(rows), scroll = 0.0](Context& context,
                                                                            Rect area) mutable {
        const std::vector<Option> list = rows(context);
        const bool open = dialog_heading(context, area, title);
        ui::Canvas& canvas = context.ui.canvas;
        const auto tapped =
            context.ui.list("Options", area, list.size(), scroll, [&](Rect row, std::size_t i) {
                row = row.inset(20, 4);
                const Option& option = list[i];
                canvas.text(row.cut_right(std::min(canvas.width_of(option.detail, Font::small),
                                                   row.width / 2)),
                            option.detail, {Font::small, colour::quiet, ui::Align::right});
                canvas.paragraph(row, option.label, {}, true);
            });
        if (!tapped || !list[*tapped].choose) return open;
        list[*tapped].choose(context);
        return false;
    };
}

Dialog key_grid(std::string title, std::function<std::vector<GridKey>(const Context&)> keys) {
    return [title = std::move(title), keys = std::move(keys)](Context& context, Rect area) {
        bool open = dialog_heading(context, area, title);
        const std::vector<GridKey> list = keys(context);
        for (std::size_t i = 0; i < list.size(); ++i) {
            const GridKey& key = list[i];
            const Rect rect = area.row(i / 3, 3).column(i % 3, 3);
            const Button button{key.picture ? "" : key.label,
                                {},
                                key.chosen ? Look::chosen : Look::plain,
                                key.why_not,
                                key.label};
            const bool chosen =
                key.held ? context.ui.hold_button(rect, button) : context.ui.button(rect, button);
            if (key.picture) {
                Rect face = rect.inset(16, 8);
                key.picture(context, face.cut_left(140, 16));
                context.ui.canvas.paragraph(
                    face, key.label,
                    {Font::strong, key.why_not.empty() ? colour::text : colour::disabled}, true);
            }
            if (!chosen) continue;
            key.act(context);
            open = open && !key.closes;
        }
        return open;
    };
}

Dialog typing(std::string title, std::string start,
              std::function<void(Context&, const std::string&)> done, bool capitals) {
    return [title = std::move(title), typed = ui::Typing{std::move(start), capitals},
            done = std::move(done)](Context& context, Rect area) mutable {
        constexpr double done_width = 200;
        const Rect done_rect = Rect(area).cut_top(ui::target_size).cut_right(done_width);
        const bool open = dialog_heading(context, area, title, done_width);
        context.is_typing = true;
        ui::keyboard(context.ui, area, typed);
        const std::string& text = typed.text;
        const std::string why_not = text.empty() ? tr("Type something first.") : "";
        if (!context.ui.button(done_rect, {tr("Done"), {}, Look::primary, why_not})) return open;
        done(context, text);
        return false;
    };
}

}  // namespace reticle::screens
