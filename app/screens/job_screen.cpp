// Job: open a program, and see what it is.
#include <fmt/format.h>

#include "app/screens/dialogs.hpp"
#include "app/screens/parts.hpp"
#include "app/screens/plan_view.hpp"
#include "app/screens/work_view.hpp"
#include "core/base/files.hpp"
#include "core/base/text.hpp"

namespace reticle::screens {
namespace {

/// The program in its own frame, whatever the placement.
void preview(Context& context, const Rect& rect, const OpenProgram& open) {
    const Box2 sheet = sheet_of(open);
    Framing& framing = context.state.preview;
    const PlanView view(context, rect, sheet.grown(length(sheet.size()) * 0.1), framing);
    view.show("preview", {.path = open.outline, .shows_rapids = true});

    context.ui.canvas.push_clip(rect);
    view.crosshair({}, 14, colour::quiet);
    const std::vector<Mark>& marks = open.program->marks;
    for (std::size_t i = 0; i < marks.size(); ++i) {
        view.outline(marks[i].centre, marks[i], 0, colour::text);
        view.badge(marks[i].centre, marks[i], i, colour::quiet);
    }
    view.scale_bar();
    context.ui.canvas.pop_clip();

    const ui::Contact contact = context.ui.touch.contact("View", rect);
    framing.pan = framing.pan + Vec2{-contact.step.x, contact.step.y} * view.mm_per_unit();
    zoom_buttons(context, rect, framing);
}

void facts(Context& context, const Rect& rect, const OpenProgram& open) {
    const gcode::Summary& summary = open.summary;
    const Box3 bounds = summary.bounds.empty() ? Box3{{}, {}} : summary.bounds;
    Card card(context, rect, "Program");
    card.fact("Size", fmt::format("{:.1f} × {:.1f} mm", bounds.size().x, bounds.size().y));
    card.fact("Lowest Z", with_sign(bounds.min.z, 2) + " mm");
    card.fact("Time", context.now.plan ? clock_time(context.now.plan->seconds()) : "…");
    card.fact("Tools", summary.tools.empty() ? "Not named"
                                             : fmt::format("{}", fmt::join(summary.tools, ", ")));
    card.fact("Marks",
              open.program->marks.empty() ? "None" : std::to_string(open.program->marks.size()));
}

void warnings_button(Context& context, const Rect& rect,
                     const std::vector<gcode::Warning>& warnings) {
    const std::string label = warnings.empty()       ? "No warnings"
                              : warnings.size() == 1 ? "1 warning"
                                                     : fmt::format("{} warnings", warnings.size());
    const Button button{label, warnings.empty() ? Icon::none : Icon::warning, Look::plain,
                        warnings.empty() ? "Reticle had to assume nothing about this program." : "",
                        "Warnings"};
    if (!context.ui.button(rect, button)) return;
    std::vector<Option> rows;
    rows.reserve(warnings.size());
    for (const gcode::Warning& warning : warnings) rows.push_back({warning.told()});
    context.state.dialog = options("What Reticle assumed", std::move(rows));
}

void browse(Context& context) {
    context.state.preview = {};
    context.state.dialog =
        file_browser(context.state.folder.empty() ? home_folder() : context.state.folder);
}

}  // namespace

void job_screen(Context& context, Areas areas) {
    const StationSnapshot& now = context.now;
    ui::Ui& ui = context.ui;
    if (!now.program || !now.opening.empty()) {
        context.hint = now.opening.empty() ? "Open a program to begin." : "Reading the program…";
        ui.canvas.fill(areas.main, colour::card);
        ui.canvas.text(areas.main.inset(40, 0),
                       now.opening.empty() ? "No program is open" : "Opening " + now.opening,
                       {Font::title, colour::quiet, ui::Align::centre});
        Card(context, areas.facts, "Program")
            .text("Reticle reads the G-code that your CAM software saves.");
        const std::string why_not =
            now.opening.empty() ? context.why_busy() : "A program is being read.";
        if (!machine_first(context, areas.next) &&
            ui.button(areas.next, {"Open a program", {}, Look::primary, why_not}))
            browse(context);
        if (ui.button(areas.actions, {"Open…", {}, Look::plain, why_not})) browse(context);
        return;
    }

    const gcode::Program& program = *now.program->program;
    preview(context, areas.main, *now.program);
    facts(context, areas.facts, *now.program);
    if (ui.button(areas.actions.column(0, 2), {"Open…", {}, Look::plain, context.why_busy()}))
        browse(context);
    warnings_button(context, areas.actions.column(1, 2), program.warnings);

    context.hint = program.marks.empty()
                       ? "This program has no marks, so it is cut from work zero."
                       : "Lay the sheet on the table, any way round, and clamp it.";
    if (machine_first(context, areas.next)) return;
    const bool to_align = !program.marks.empty() && !context.job().under_way();
    lead_to(context, areas.next, to_align ? "Next: align" : "Next: cut",
            to_align ? Screen::align : Screen::cut);
}

}  // namespace reticle::screens
