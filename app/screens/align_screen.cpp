// Align: find the marks, look at the result, confirm.
#include <fmt/format.h>

#include "app/screens/dialogs.hpp"
#include "app/screens/parts.hpp"
#include "app/screens/tiles.hpp"
#include "app/screens/work_view.hpp"

namespace reticle::screens {
namespace {

std::string why_not_find(const Context& context) {
    if (!context.why_not_ready().empty()) return context.why_not_ready();
    if (!context.now.camera) return tr("Choose a camera on the Setup screen first.");
    if (context.now.draft) return tr("Finish or cancel the calibration on the Setup screen first.");
    return context.now.profile.calibration ? ""
                                           : tr("Calibrate the camera on the Setup screen first.");
}

void find(Context& context, bool only_next) {
    context.state.view = ViewMode::camera;
    start_measuring(context, [only_next](Station& station, Press press) {
        station.find_marks(press, only_next);
    });
}

void start_over(Context& context) {
    context.station.forget_alignment();
    context.state.view = ViewMode::camera;
}

void show_fit(Context& context, const Rect& rect, const align::Fit& fit) {
    Card card(context, rect, tr("Alignment"));
    const auto percent = [](double scale) { return with_sign(scale * 100 - 100, 2) + " %"; };
    card.fact(tr("Turned"), with_sign(fit.turn(), 2) + "°");
    if (fit.model == align::Model::affine) {
        card.fact(tr("Stretch"), fmt::format("{}, {}", with_sign(fit.stretch().x * 100 - 100, 2),
                                             percent(fit.stretch().y)));
        card.fact(tr("Skew"), with_sign(fit.skew(), 2) + "°");
    } else {
        card.fact(tr("Stretch"),
                  fit.model == align::Model::shift ? tr("Not measured") : percent(fit.stretch().x));
        card.fact(tr("Skew"), tr("Not measured"));
    }
    // With no more marks than the fit needs, every residual is zero whatever the error.
    const std::size_t needed = fit.model == align::Model::affine ? 3 : 2;
    card.fact(tr("Worst mark"), fit.residuals.size() > needed
                                    ? context.units().length(fit.worst_residual(), 3)
                                    : tr("No spare mark"));
    card.travel_fact();
}

void review(Context& context, Areas areas) {
    const Alignment& alignment = context.now.alignment;
    alignment_tiles(context, areas.main.cut_bottom(areas.main.height > 620 ? 172 : 150));
    work_view(context, areas.main, {.warnings = alignment.warnings});
    if (alignment.fit) {
        show_fit(context, areas.facts, *alignment.fit);
    } else {
        Card(context, areas.facts, tr("Alignment"))
            .text(tr("The camera centres on each mark in turn. The spindle stays off."));
    }

    ui::Ui& ui = context.ui;
    if (ui.button(areas.actions.column(0, 3),
                  {tr("Find again"), {}, Look::plain, why_not_find(context)}))
        find(context, false);
    if (ui.button(areas.actions.column(1, 3),
                  {tr("Scan sheet"), {}, Look::plain, why_not_find(context)})) {
        start_measuring(context, &Station::scan_sheet);
    }
    if (ui.button(areas.actions.column(2, 3),
                  {tr("Start over"), {}, Look::plain, context.why_busy()}))
        start_over(context);

    if (machine_first(context, areas.next)) return;
    if (context.now.machine.confirmed || context.job().under_way()) {
        context.hint = tr("The placement is confirmed.");
        return lead_to(context, areas.next, tr("Next: cut"), Screen::cut);
    }
    confirm_button(context, areas.next);
}

void first_mark(Context& context, const Areas& areas) {
    const std::vector<Mark>& marks = context.now.alignment.marks;
    context.hint = tr("Jog until mark 1 is in the picture, then find the marks.");
    Card card(context, areas.facts, tr("Alignment"));
    card.text(tr("Mark 1 is the {:g} mm {} at X{:g} Y{:g} of the program.", marks[0].size,
                 marks[0].shape == MarkShape::circle ? tr("circle") : tr("square"),
                 marks[0].centre.x, marks[0].centre.y),
              colour::text);
    card.text(tr("Z zero must be on top of the stock: the camera goes to its height from there."));

    ui::Ui& ui = context.ui;
    if (ui.button(areas.actions.column(0, 2),
                  {tr("Step by step"), {}, Look::plain, why_not_find(context)}))
        find(context, true);
    if (ui.button(areas.actions.column(1, 2),
                  {tr("Skip marks"), {}, Look::plain, context.why_busy()})) {
        context.state.dialog = question(tr("Cut without the camera?"),
                                        tr("The program will be cut from work zero, square to the "
                                           "machine, wherever the print lies."),
                                        tr("Hold to accept"), [](Context& later) {
                                            later.station.forget_alignment(true);
                                            later.state.screen = Screen::cut;
                                        });
    }
    if (machine_first(context, areas.next)) return;
    if (!context.now.profile.calibration)
        return lead_to(context, areas.next, tr("Calibrate the camera"), Screen::setup);
    const bool known = !context.now.marks_were.empty();
    if (known) context.hint = tr("The camera will start where mark 1 was last time.");
    if (!next_tapped(context, areas.next, tr("Find the marks"), why_not_find(context))) return;
    if (!known) return find(context, false);
    context.state.view = ViewMode::camera;
    start_measuring(context, &Station::find_marks_again);
}

void next_mark(Context& context, const Areas& areas, std::size_t index) {
    const Alignment& alignment = context.now.alignment;
    context.hint = tr("{} of {} marks found.", alignment.matches().size(), alignment.marks.size());
    Card card(context, areas.facts, tr("Mark {}", index + 1));
    card.text(
        tr("If it is damaged, tap its middle on the picture, and jog until the outline fits it."),
        colour::text);
    card.text(tr("Then take it where it is."));

    ui::Ui& ui = context.ui;
    if (ui.button(areas.actions.column(0, 2),
                  {tr("Take it here"), {}, Look::plain, why_not_find(context)})) {
        start_measuring(context, &Station::take_mark_at_crosshair);
    }
    if (ui.button(areas.actions.column(1, 2),
                  {tr("Start over"), {}, Look::plain, context.why_busy()}))
        start_over(context);
    if (machine_first(context, areas.next)) return;
    const std::string label = tr("Find mark {}", index + 1);
    if (ui.button(areas.next, {label, {}, Look::primary, why_not_find(context)}))
        find(context, true);
}

void without_fit(Context& context, const Areas& areas) {
    context.hint = tr("The marks were found, but give no placement to cut by.");
    Card(context, areas.facts, tr("Alignment"))
        .text(
            tr("Check that this is the right sheet and that it lies flat, and the material on the "
               "Setup screen."));
    if (context.ui.button(areas.actions, {tr("Start over"), {}, Look::plain, context.why_busy()}))
        start_over(context);
    if (machine_first(context, areas.next)) return;
    if (context.ui.button(areas.next, {tr("Find again"), {}, Look::primary, why_not_find(context)}))
        find(context, false);
}

void without_marks(Context& context, const Areas& areas) {
    const bool open = context.now.program != nullptr;
    context.hint = open ? tr("This program has no marks, so it is cut from work zero.")
                        : tr("Open a program first.");
    Card(context, areas.facts, tr("Alignment"))
        .text(tr(
            "A mark is a comment in the program: (MARK X10 Y10 D4) for a 4 mm circle, or S4 for a "
            "square."));
    if (machine_first(context, areas.next)) return;
    lead_to(context, areas.next, open ? tr("Next: cut") : tr("Next: open a program"),
            open ? Screen::cut : Screen::job);
}

}  // namespace

void align_screen(Context& context, Areas areas) {
    const StationSnapshot& now = context.now;
    const Alignment& alignment = now.alignment;
    const bool finding_all = !now.activity.empty() && now.finding_all;
    if (alignment.fit || finding_all) return review(context, areas);

    const std::optional<std::size_t> next = alignment.next();
    const bool by_steps = next && (now.by_steps || !alignment.matches().empty());
    jog_pad(context, areas.main);
    work_view(context, areas.main,
              {.tap_centres = true,
               .ghost = by_steps ? std::optional(alignment.marks[*next]) : std::nullopt});
    if (alignment.marks.empty()) return without_marks(context, areas);
    if (!next) return without_fit(context, areas);
    if (by_steps) return next_mark(context, areas, *next);
    first_mark(context, areas);
}

}  // namespace reticle::screens
