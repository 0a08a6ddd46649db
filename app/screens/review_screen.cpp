// Where every way of finding the piece ends: the placement, its uncertainty, and Confirm.
#include "app/screens/dialogs.hpp"
#include "app/screens/finding.hpp"
#include "app/screens/tiles.hpp"
#include "app/screens/work_view.hpp"
#include "core/procedures/conclude.hpp"

namespace reticle::screens {
namespace {

/// More than this shows in most work.
constexpr double large_uncertainty = 0.25;
constexpr double key_width = 132;

void marks_facts(const Context& context, Card& card, const align::Fit& fit) {
    const auto percent = [](double scale) { return with_sign(scale * 100 - 100, 2) + " %"; };
    if (fit.model == align::Model::affine) {
        card.fact(tr("Stretch"),
                  with_sign(fit.stretch().x * 100 - 100, 2) + ", " + percent(fit.stretch().y));
        card.fact(tr("Skew"), with_sign(fit.skew(), 2) + "°");
    } else {
        card.fact(tr("Stretch"),
                  fit.model == align::Model::shift ? tr("Not measured") : percent(fit.stretch().x));
        card.fact(tr("Skew"), tr("Not measured"));
    }
    // With no more marks than the fit needs, every residual is zero whatever the error.
    const std::size_t needed = fit.model == align::Model::affine ? 3 : 2;
    const Alignment& alignment = context.now.alignment;
    card.fact(alignment.warp ? tr("Path bent by") : tr("Worst mark"),
              alignment.matches().size() > needed ? context.units().length(fit.worst_residual(), 3)
                                                  : tr("No spare mark"));
}

void piece_facts(const Context& context, Card& card, const Piece& piece) {
    constexpr std::array instruments{for_tr("Head camera"), for_tr("Overhead"), for_tr("Scan"),
                                     for_tr("Probe"), for_tr("By eye")};
    const Units units = context.units();
    const Vec2 zero =
        context.now.alignment.fit->placement.shift - context.controller().offsets.origin.xy();
    card.fact(tr("Zero"), units.point(zero, 2));
    switch (piece.method) {
        case Method::rectangle:
            card.fact(tr("Size"),
                      units.number(piece.size.x, 2) + " × " + units.length(piece.size.y, 2));
            break;
        case Method::hole: card.fact(tr("Diameter"), units.length(piece.size.x, 2)); break;
        case Method::two_holes: card.fact(tr("Apart"), units.length(piece.size.x, 2)); break;
        case Method::by_eye: break;
        default: card.fact(tr("Edges stray"), units.length(piece.residual, 3));
    }
    card.fact(tr("Measured"),
              translated(instruments.at(static_cast<std::size_t>(piece.instrument))));
}

void facts(Context& context, const Rect& rect) {
    const Alignment& alignment = context.now.alignment;
    Card card(context, rect, tr("Alignment"));
    if (!alignment.fit)
        return card.text(tr("The camera centres on each mark in turn. The spindle stays off."));
    card.aside("±" + context.units().length(alignment.uncertainty, 2),
               alignment.uncertainty > large_uncertainty ? colour::amber : colour::text);
    card.fact(tr("Turned"), with_sign(alignment.fit->turn(), 2) + "°");
    if (alignment.pieces.empty()) {
        marks_facts(context, card, *alignment.fit);
    } else {
        piece_facts(context, card, alignment.pieces[alignment.piece]);
    }
    card.travel_fact();
}

void refine_by_probe(Context& context) {
    const auto probe = [](Context& later, const std::vector<double>& typed) {
        later.station.change_profile([&](Profile& profile) { profile.probe.tip = typed[0]; });
        const auto refine = [](Station& station, Press press) {
            station.refine(press, Instrument::probe);
        };

        start_probing(later, refine);
    };
    context.state.dialog =
        numbers(tr("Is Z zeroed with the probe in?"),
                {length_field(context, tr("Tip diameter"), context.now.profile.probe.tip, 0.1, 50)},
                probe, tr("Hold to probe"));
}

std::string why_not_probe(const Context& context) {
    if (!context.controller().features.probe) return tr("This controller cannot probe.");
    return context.controller().homed ? context.why_not_ready() : tr("Home the machine first.");
}

std::vector<GridKey> refiners(const Context& context) {
    const auto by_camera = [](Context& later) {
        start_measuring(
            later, [](Station& station, Press press) { station.refine(press, Instrument::head); });
    };
    return {{tr("With the head camera"), why_not_measure(context), by_camera},
            {tr("With the touch probe…"), why_not_probe(context), refine_by_probe}};
}

void save_placed(Context& context) {
    context.state.dialog = program_saver(&Station::save_placed);
}

std::vector<GridKey> more(const Context& context) {
    const std::string no_program = context.now.program ? "" : tr("Open a program first.");
    const auto or_else = [&](const std::string& why_not) {
        return no_program.empty() ? why_not : no_program;
    };
    return {{tr("Hold: set work zero on the job's zero"), context.why_not_ready(),
             [](Context& later) { later.station.zero_on_piece(later.press); }, true},
            {tr("Save the placed program…"), no_program, save_placed},
            {tr("Scan sheet"), or_else(why_not_measure(context)),
             [](Context& later) { start_measuring(later, &Station::scan_sheet); }},
            {name_of(Method::by_eye), no_program,
             [](Context& later) { later.state.page() = Page::drag; }},
            {tr("Other ways…"), "", [](Context& later) { later.state.dialog = ways_dialog(); }}};
}

/// Beside the tiles: the other ways that the job fits, and the other pieces.
void choices(Context& context, Rect& strip) {
    const Alignment& alignment = context.now.alignment;
    if (!alignment.fit) return;
    const auto key = [&](const std::string& label) {
        return context.ui.button(strip.cut_right(key_width),
                                 {label, {}, Look::plain, context.why_busy()});
    };
    if (turns_of(alignment) > 1 && key(tr("Turn it round"))) context.station.turn_round();
    if (alignment.pieces.size() > 1 && key(tr("Another piece")))
        context.station.choose_piece((alignment.piece + 1) % alignment.pieces.size());
}

void actions(Context& context, const Rect& area) {
    const Alignment& alignment = context.now.alignment;
    Row row(context, area, 3);
    if (alignment.pieces.empty()) {
        if (row.tapped(tr("Find again"), context.why_not_look())) find_marks_again(context);
    } else if (alignment.search.method == Method::by_eye) {
        if (row.tapped(tr("Drag again"), context.why_busy())) context.state.page() = Page::drag;
    } else if (row.tapped(tr("Refine…"), context.why_not_ready())) {
        context.state.dialog = key_grid(tr("Measure the edges from close to"), refiners);
    }
    if (row.tapped(tr("More…"), context.why_busy()))
        context.state.dialog = key_grid(tr("With this placement"), more);
    if (row.tapped(tr("Start over"), context.why_busy())) start_over(context);
}

void next_step(Context& context, const Rect& next) {
    if (machine_first(context, next)) return;
    if (!context.now.program) {
        context.hint = tr("With no program open, the piece can give the work zero.");
        if (next_held(context, next, tr("Hold to zero X and Y"), context.why_not_ready()))
            context.station.zero_on_piece(context.press);
    } else if (!context.now.profile.drives()) {
        context.hint = tr("Check the blue line, then save the program for the machine.");
        if (next_tapped(context, next, tr("Save the program"), context.why_busy()))
            save_placed(context);
    } else if (context.now.machine.confirmed || context.job().under_way()) {
        context.hint = tr("The placement is confirmed.");
        lead_to(context, next, tr("Next: cut"), Screen::cut);
    } else {
        confirm_button(context, next);
    }
}

}  // namespace

void review_screen(Context& context, Areas areas) {
    const Alignment& alignment = context.now.alignment;
    if (alignment.search.method != Method::by_eye) {
        Rect strip = areas.main.cut_bottom(areas.main.height > 620 ? 172 : 150);
        choices(context, strip);
        alignment_tiles(context, strip);
    }
    work_view(context, areas.main, {.warnings = alignment.warnings});
    facts(context, areas.facts);
    actions(context, areas.actions);
    next_step(context, areas.next);
}

}  // namespace reticle::screens
