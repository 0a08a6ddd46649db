#include "app/screens/preview.hpp"

#include "app/screens/work_view.hpp"

namespace reticle::screens {

void program_preview(Context& context, const Rect& rect,
                     const std::function<void(const PlanView&, std::optional<Vec2>)>& overlay) {
    const OpenProgram& open = *context.now.program;
    Box2 sheet = open.extent;  // so the view holds still while figures are left out
    for (const Mark& mark : open.program->marks) sheet.add(mark.centre);
    sheet = sheet.grown(sheet_margin);
    Framing& framing = context.state.preview;
    const PlanView view(context, rect, sheet.grown(length(sheet.size()) * 0.1), framing);
    view.show("preview", {.path = open.outline, .shows_rapids = true});

    context.ui.canvas.push_clip(rect);
    view.crosshair({}, 14, colour::quiet);
    const std::optional<Vec2> tapped = view.follow_finger(framing);
    if (overlay) overlay(view, tapped);
    const std::vector<Mark>& marks = open.program->marks;
    for (std::size_t i = 0; i < marks.size(); ++i) {
        view.outline(marks[i].centre, marks[i], 0, colour::text);
        view.badge(marks[i].centre, marks[i], i, overlay ? colour::text : colour::quiet);
    }
    view.scale_bar();
    context.ui.canvas.pop_clip();
    zoom_buttons(context, rect, framing);
}

}  // namespace reticle::screens
