// Job: open a program, and see what it is.
#include <fmt/format.h>

#include "app/screens/dialogs.hpp"
#include "app/screens/parts.hpp"
#include "app/screens/preview.hpp"
#include "app/screens/stock_dialog.hpp"
#include "app/screens/warnings.hpp"
#include "core/base/files.hpp"
#include "core/base/text.hpp"

namespace reticle::screens {
namespace {

void facts(Context& context, const Rect& rect, const OpenProgram& open) {
    const gcode::Summary& summary = open.summary;
    const Box3 bounds = summary.bounds.empty() ? Box3{{}, {}} : summary.bounds;
    Card card(context, rect, tr("Program"));
    card.fact(tr("Size"), context.units().area(bounds.size().xy()));
    card.fact(tr("Lowest Z"), context.units().signed_length(bounds.min.z, 2));
    card.fact(tr("Time"), context.now.plan && context.now.plan->program
                              ? clock_time(context.now.plan->seconds())
                              : "…");
    card.fact(tr("Tools"), summary.tools.empty()
                               ? tr("Not named")
                               : fmt::format("{}", fmt::join(summary.tools, ", ")));
    card.fact(tr("Marks"), open.program->marks.empty()
                               ? tr("None")
                               : std::to_string(open.program->marks.size()));
}

std::vector<std::string> warnings_of(const gcode::Program& program) {
    std::vector<std::string> warnings(program.warnings.size());
    std::ranges::transform(program.warnings, warnings.begin(), &gcode::Warning::told);
    return warnings;
}

/// Leads to the cut in 3D, and says what the check in the background has found.
void stock_button(Context& context, Rect view) {
    using State = stock::Verdict::State;
    const StationSnapshot& now = context.now;
    const stock::Verdict& verdict = now.verdict;
    view = view.inset(ui::gap, ui::gap);
    if (!now.program->program->warnings.empty()) view.cut_top(ui::target_size);
    Rect rect = view.cut_top(ui::target_size).cut_right(210);
    if (context.ui.button(rect, {"", {}, Look::plain, "", "The cut in 3D"}))
        context.state.dialog = stock_dialog(now.program->program, now.rack, {}, now.blank());

    const bool checked = verdict.state == State::checked;
    const std::string found = checked ? fault_count(verdict.faults ? verdict.faults->count : 0)
                              : verdict.state == State::checking ? tr("Checking…")
                                                                 : tr("Not checked");
    const ui::Colour tone = verdict.faults ? colour::amber
                            : checked      ? colour::green
                                           : colour::quiet;
    const Icon icon = verdict.faults ? Icon::warning : checked ? Icon::check : Icon::play;
    ui::Canvas& canvas = context.ui.canvas;
    canvas.icon(rect.cut_left(52, 0).centre(), icon, tone, 30);
    rect = rect.inset(0, 10);
    canvas.text(rect.cut_top(28, 0), tr("The cut in 3D"));
    canvas.text(rect, found, {Font::small, tone});
}

void open_button(Context& context, const Rect& rect, const std::string& label, Look look) {
    if (!context.ui.button(rect, {label, {}, look, context.why_busy()})) return;
    context.state.preview = {};
    context.state.dialog =
        file_browser(context.state.folder.empty() ? home_folder() : context.state.folder);
}

void opening(Context& context, const Areas& areas, const Opening& file) {
    context.hint = tr("Reading the program…");
    context.is_changing = true;
    ui::Canvas& canvas = context.ui.canvas;
    canvas.fill(areas.main, colour::card);
    Rect middle = areas.main.inset(80, areas.main.height / 2 - 40);
    canvas.text(middle.cut_top(56), file.name, {Font::title, colour::text, ui::Align::centre});
    context.ui.bar(middle, file.fraction);
    Card(context, areas.facts, tr("Opening"))
        .fact(tr("Read"), fmt::format("{:.0f} %", file.fraction * 100));
    if (context.ui.button(areas.next, {tr("Cancel")})) context.station.cancel_opening();
}

/// A card headed by a warning sign and the file's name. Returns the room under those.
Rect warning_page(Context& context, const Rect& main, std::string_view name) {
    ui::Canvas& canvas = context.ui.canvas;
    canvas.fill(main, colour::card);
    Rect text = main.inset(40, 32);
    Rect heading = text.cut_top(56, 16);
    canvas.icon(heading.cut_left(44, 12).centre(), Icon::warning, colour::amber);
    canvas.text(heading, name, {Font::title});
    return text;
}

void not_opened(Context& context, const Areas& areas, const OpeningFailure& failure) {
    context.hint = tr("That file was not opened.");
    const Rect text = warning_page(context, areas.main, failure.name);
    context.ui.canvas.paragraph(text, failure.why, {Font::strong, colour::amber});
    Card(context, areas.facts, tr("Not opened"))
        .text(
            tr("Mend the line, or post the program again. If Setup can settle it, the file is read "
               "again from there."));
    if (context.ui.button(areas.actions, {tr("Back")})) context.station.cancel_opening();
    open_button(context, areas.next, tr("Open a program"), Look::primary);
}

void nothing_open(Context& context, const Areas& areas) {
    context.hint = tr("Open a program to begin.");
    context.ui.canvas.fill(areas.main, colour::card);
    context.ui.canvas.text(areas.main, tr("No program is open"),
                           {Font::title, colour::quiet, ui::Align::centre});
    Card(context, areas.facts, tr("Program"))
        .text(tr("Reticle reads the G-code that your CAM software saves."));
    open_button(context, areas.actions, tr("Open…"), Look::plain);
    if (!machine_first(context, areas.next))
        open_button(context, areas.next, tr("Open a program"), Look::primary);
}

void unfinished(Context& context, const Areas& areas, const Journal& journal) {
    context.hint = tr("The last job was not finished.");
    const Rect text = warning_page(context, areas.main, journal.name);
    context.ui.canvas.paragraph(
        text,
        journal.marks.empty()
            ? tr("If the piece is still clamped where it was, the job can carry on. Home the "
                 "machine, and check the tool and the zero. Nothing is cut until you confirm.")
            : tr("If the piece is still on the table, the job can carry on. Home the machine, and "
                 "the camera finds the marks again. Nothing is cut until you confirm."),
        {Font::strong});
    Card card(context, areas.facts, tr("Not finished"));
    card.fact(tr("Finished to line"), std::to_string(journal.finished_line));

    const ControllerStatus& controller = context.controller();
    const bool to_home = controller.can_home && !controller.homed;
    Row row(context, areas.actions, to_home ? 2 : 1);
    if (row.held(tr("Hold: give it up"))) context.station.give_up_unfinished();
    bool carry_on = to_home && row.tapped(tr("Go on unhomed"), context.why_not_ready());
    if (machine_first(context, areas.next)) return;
    if (to_home && next_held(context, areas.next, tr("Hold to home"), context.why_not_ready()))
        context.machine().home(context.press);
    carry_on = carry_on || (!to_home && next_tapped(context, areas.next, tr("Carry on"),
                                                    context.why_not_ready()));
    if (carry_on) context.station.carry_on();
}

/// A first start shows the simulator, and says how to get from there to a machine.
void invite_to_guide(Context& context, Rect view) {
    if (context.preferences.guided || !context.simulated) return;
    const Rect key = view.inset(ui::gap, ui::gap).cut_top(ui::target_size).cut_left(300);
    if (context.ui.button(key,
                          {tr("Set up a real machine…"), {}, Look::chosen, context.why_busy()})) {
        context.state.guide = {};
        context.state.show(Screen::setup, Page::guide);
    }
}

}  // namespace

void job_screen(Context& context, Areas areas) {
    const StationSnapshot& now = context.now;
    if (now.opening) return opening(context, areas, *now.opening);
    if (now.not_opened) return not_opened(context, areas, *now.not_opened);
    if (now.offers_unfinished && now.unfinished) return unfinished(context, areas, *now.unfinished);
    if (!now.program) return nothing_open(context, areas);
    if (!context.why_busy().empty()) context.state.page() = Page::usual;
    if (context.state.page() == Page::marks) return marks_screen(context, areas);
    if (context.state.page() == Page::arrange) return arrange_screen(context, areas);
    if (context.state.page() == Page::clamps) return clamps_screen(context, areas);

    const gcode::Program& program = *now.program->program;
    program_preview(
        context, areas.main,
        {.pin = now.machine.setup.start ? std::optional(now.start_point) : std::nullopt});
    invite_to_guide(context, areas.main);
    warnings_button(context, areas.main, warnings_of(program));
    stock_button(context, areas.main);
    facts(context, areas.facts, *now.program);
    Row row(context, areas.actions, 3);
    open_button(context, row.next(), tr("Open…"), Look::plain);
    const bool arranged = now.program->arrangement != Arrangement{};
    if (row.tapped(tr("Marks…"), arranged ? tr("Marks are chosen on the job as it was drawn. Put "
                                               "it back first, under Arrange.")
                                          : context.why_busy()))
        context.state.page() = Page::marks;
    if (row.tapped(tr("Arrange…"), context.why_busy())) context.state.page() = Page::arrange;

    context.hint = program.marks.empty()
                       ? tr("No marks: it is cut from work zero, unless you choose some.")
                       : tr("Lay the sheet on the table, any way round, and clamp it.");
    if (now.machine.setup.start)
        context.hint = tr("The cut will start at line {}.", now.machine.setup.start->at.line);
    if (now.verdict.faults) context.hint = now.verdict.faults->listed.front().told();
    // Better said now than after the sheet has been clamped and aligned.
    if (now.plan_is_current() && now.plan->beyond_the_machine) {
        warning_plate(context, areas.main.inset(170, ui::gap).cut_bottom(ui::big_target_size),
                      now.plan->refusal->told());
    }
    if (machine_first(context, areas.next)) return;
    const bool to_align = !program.marks.empty() && !context.job().under_way();
    lead_to(context, areas.next, to_align ? tr("Next: align") : tr("Next: cut"),
            to_align ? Screen::align : Screen::cut);
}

}  // namespace reticle::screens
