// Align: find the marks, or choose another way to find the piece.
#include "app/screens/dialogs.hpp"
#include "app/screens/finding.hpp"
#include "app/screens/parts.hpp"
#include "app/screens/work_view.hpp"

namespace reticle::screens {
namespace {

void find(Context& context, bool only_next) {
    find_marks(context, only_next ? Marks::one : Marks::all);
}

void other_ways(Context& context, Row& row) {
    if (row.tapped(tr("Other ways…"), context.why_busy())) context.state.dialog = ways_dialog();
}

void first_mark(Context& context, const Areas& areas) {
    const std::vector<Mark>& marks = context.now.alignment.marks;
    context.hint = tr("Jog until mark 1 is in the picture, then find the marks.");
    Card card(context, areas.facts, tr("Alignment"));
    card.text(tr("Mark 1 is the {:g} mm {} at X{:g} Y{:g} of the program.", marks[0].size,
                 marks[0].shape == MarkShape::circle ? tr("circle") : tr("square"),
                 marks[0].centre.x, marks[0].centre.y),
              colour::text);
    const bool on_table = context.now.stock.zero_on_table;
    if (on_table) thickness_fact(context, card);
    if (!on_table)
        card.text(
            tr("Z zero must be on top of the stock: the camera goes to its height from there."));

    Row row(context, areas.actions, 3);
    if (row.tapped(tr("Stock…"), context.why_busy())) context.state.dialog = stock_dialog(context);
    if (row.tapped(tr("Step by step"), why_not_measure(context))) find(context, true);
    other_ways(context, row);
    if (machine_first(context, areas.next) || (on_table && thickness_first(context, areas.next)))
        return;
    if (!context.now.profile.calibration)
        return lead_to(context, areas.next, tr("Calibrate the camera"), Screen::setup);
    const bool known = !context.now.marks_were.empty();
    if (known) context.hint = tr("The camera will start where mark 1 was last time.");
    if (!next_tapped(context, areas.next, tr("Find the marks"), why_not_measure(context))) return;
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
                  {tr("Take it here"), {}, Look::plain, why_not_measure(context)})) {
        start_measuring(context, &Station::take_mark_at_crosshair);
    }
    if (ui.button(areas.actions.column(1, 2),
                  {tr("Start over"), {}, Look::plain, context.why_busy()}))
        start_over(context);
    if (machine_first(context, areas.next)) return;
    const std::string label = tr("Find mark {}", index + 1);
    if (ui.button(areas.next, {label, {}, Look::primary, why_not_measure(context)}))
        find(context, true);
}

void marks_from_above(Context& context, const Areas& areas) {
    context.hint = tr("Lay the sheet anywhere that the overhead camera sees.");
    Card card(context, areas.facts, tr("Alignment"));
    thickness_fact(context, card);
    card.text(tr("The head parks, and the overhead camera finds all {} marks.",
                 context.now.alignment.marks.size()));
    Row row(context, areas.actions, 2);
    if (row.tapped(tr("Stock…"), context.why_busy())) context.state.dialog = stock_dialog(context);
    other_ways(context, row);
    if (machine_first(context, areas.next) || thickness_first(context, areas.next)) return;
    if (next_tapped(context, areas.next, tr("Find the marks"), context.why_not_look()))
        find_marks(context, Marks::from_above);
}

void without_fit(Context& context, const Areas& areas) {
    const std::optional<std::size_t> dissenter = context.now.alignment.dissenter;
    context.hint = tr("The marks were found, but give no placement to cut by.");
    Card(context, areas.facts, tr("Alignment"))
        .text(dissenter ? tr("Mark {} disagrees with the rest. Look at it. If it is only damaged, "
                             "go without it.",
                             *dissenter + 1)
                        : tr("Check that this is the right sheet and that it lies flat, and the "
                             "material on the Setup screen."));
    Row row(context, areas.actions, dissenter ? 2 : 1);
    if (dissenter && row.held(tr("Hold: go without it"), context.why_busy()))
        context.station.leave_out_mark(*dissenter);
    if (row.tapped(tr("Start over"), context.why_busy())) start_over(context);
    if (machine_first(context, areas.next)) return;
    if (next_tapped(context, areas.next, tr("Find again"), context.why_not_look()))
        find_marks_again(context);
}

void without_marks(Context& context, const Areas& areas) {
    const bool open = context.now.program != nullptr;
    const bool at_zero = open && context.now.machine.setup.placed();
    context.hint = !open ? tr("Open a program first.")
                   : context.now.machine.setup.placement
                       ? tr("The job lies where it did when it was last cut.")
                   : at_zero ? tr("This program has no marks, so it is cut from work zero.")
                             : tr("The piece has not been found yet.");
    Card card(context, areas.facts, tr("Alignment"));
    card.text(
        tr("The camera can find the piece by a corner, its holes or its outline, however it lies."),
        colour::text);
    card.text(tr("For printed marks, see Marks on the Job screen."));
    if (Row(context, areas.actions, 1).tapped(tr("Find the piece…"), context.why_busy()))
        context.state.dialog = ways_dialog();
    if (machine_first(context, areas.next)) return;
    if (!open || at_zero) return lead_on(context, areas.next);
    if (next_tapped(context, areas.next, tr("Choose how to find it"), context.why_busy()))
        context.state.dialog = ways_dialog();
}

}  // namespace

void align_screen(Context& context, Areas areas) {
    const StationSnapshot& now = context.now;
    const Alignment& alignment = now.alignment;
    Page& page = context.state.page();
    if (context.job().under_way() || (page == Page::find && alignment.fit)) page = Page::usual;
    if (page == Page::find) return find_screen(context, areas);
    if (page == Page::drag) return drag_screen(context, areas);
    const bool finding_all = !now.activity.empty() && now.finding_all;
    if (alignment.fit || finding_all) return review_screen(context, areas);

    const std::optional<std::size_t> next = alignment.next();
    const bool by_steps = next && (now.by_steps || !alignment.matches().empty());
    const bool from_above = now.sees_from_above() && !by_steps && !context.state.find.jogs_to_marks;
    if (!from_above) jog_pad(context, areas.main);
    work_view(context, areas.main,
              {.tap_centres = true,
               .ghost = by_steps ? std::optional(alignment.marks[*next]) : std::nullopt});
    if (alignment.marks.empty()) return without_marks(context, areas);
    if (!next) return without_fit(context, areas);
    if (by_steps) return next_mark(context, areas, *next);
    from_above ? marks_from_above(context, areas) : first_mark(context, areas);
}

}  // namespace reticle::screens
