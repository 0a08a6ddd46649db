#include "app/screens/preview.hpp"

namespace reticle::screens {

namespace {

constexpr std::size_t most_figures_drawn = 600;

/// From above a drilled hole has no length, so the toolpath does not show it.
void draw_figures(Context& context, const Rect& rect, const PlanView& view, bool lit) {
    std::size_t drawn = 0;
    for (const marking::Figure& figure : context.now.program->figures->all) {
        const Vec2 at = view.on_panel(figure.mark.centre);
        if (!rect.contains(at) || ++drawn > most_figures_drawn) continue;
        if (figure.is_hole()) view.dot(figure.mark.centre, 3, colour::accent);
        if (lit)
            view.dot(figure.mark.centre, figure.mark.size * 0.7 / view.mm_per_unit() + 9,
                     colour::accent.faded(0.28));
    }
}

}  // namespace

void program_preview(Context& context, const Rect& rect, const PreviewOptions& options) {
    const OpenProgram& open = *context.now.program;
    Box2 sheet = open.extent;  // so the view holds still while figures are left out
    for (const Mark& mark : open.program->marks) sheet.add(mark.centre);

    Framing& framing = context.state.preview;
    const PlanView view(context, rect, sheet.grown(4 + length(sheet.size()) * 0.14), framing);
    view.show("preview", {.path = open.outline, .shows_rapids = true});

    context.ui.canvas.push_clip(rect);
    view.crosshair({}, 14, colour::quiet);
    const std::optional<Vec2> tapped = view.follow_finger(framing);
    if (tapped && options.on_tap) options.on_tap(*tapped, view.mm_per_unit());
    if (open.arrangement == Arrangement{})
        draw_figures(context, rect, view, options.lights_figures);
    if (options.pin) view.pin(*options.pin);
    const std::vector<Mark>& marks = open.program->marks;
    for (std::size_t i = 0; i < marks.size(); ++i) {
        view.outline(marks[i].centre, marks[i], 0, colour::text);
        view.badge(marks[i].centre, marks[i], i,
                   options.lights_figures ? colour::text : colour::quiet);
    }
    view.scale_bar();
    context.ui.canvas.pop_clip();
    zoom_buttons(context, rect, framing);
}

}  // namespace reticle::screens
