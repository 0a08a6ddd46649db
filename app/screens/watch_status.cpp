#include "app/screens/watch_status.hpp"

#include "app/screens/parts.hpp"
#include "app/screens/watch_plot.hpp"
#include "core/machine/watch_setup.hpp"
#include "core/watch/coverage.hpp"

namespace reticle::screens {
namespace {

using Doing = watch::Report::State;

bool job_is_covered(Context& context) {
    const StationSnapshot& now = context.now;
    const bool is_to_cut = context.job().phase == JobProgress::Phase::none &&
                           now.plan_is_current() && now.machine.setup.placed() && now.plan->path;
    if (!is_to_cut) return true;
    WatchState& state = context.state.watch;
    if (const auto wanted = std::pair(now.plan, now.profile.watch); state.judged != wanted) {
        state.judged = wanted;
        state.covered = watch::covers(*now.profile.watch, *now.plan->path);
    }
    return state.covered;
}

/// All that is amiss; empty if nothing is.
std::string troubles(Context& context) {
    const watch::Report& report = *context.now.watch;
    std::string text;
    const auto add = [&](const std::string& more) { text += (text.empty() ? "" : " ") + more; };
    if (!context.now.profile.watch->on) {
        add(tr("The watch is switched off."));
    } else if (!job_is_covered(context)) {
        add(tr("Part of this job lies outside the watched field."));
    }
    if (report.state == Doing::not_watching) add(report.why);
    if (context.job().phase != JobProgress::Phase::none && !report.slips.empty()) {
        const std::uint32_t line = report.slips.back().line;
        add(report.slips.size() == 1
                ? tr("Steps were lost at line {}.", line)
                : tr("Steps were lost {} times, last at line {}.", report.slips.size(), line));
    }
    if (const Vec3 correction = context.now.machine.correction; correction != Vec3{}) {
        add(tr("Positions are corrected by {} until you home the machine.",
               context.units().length(length(correction), 2)));
    }
    return text;
}

void answer_keys(Context& context, Rect area, bool can_correct) {
    const std::string why_not =
        context.controller().state == State::pausing ? tr("The machine is still braking.") : "";
    const auto key = [&](std::size_t column, const std::string& label, const std::string& detail,
                         watch::Answer answer) {
        Rect place = area.column(column, 3);
        const Look look = answer == watch::Answer::correct ? Look::primary : Look::plain;
        if (context.ui.hold_button(place.cut_bottom(ui::big_target_size),
                                   {label, {}, look, why_not}))
            context.station.answer_watch(context.press, answer);
        context.ui.canvas.paragraph(place.inset(8, 0), detail,
                                    {Font::small, colour::quiet, ui::Align::centre}, true);
    };
    key(0, tr("Hold: go on as it is"), tr("Nothing is corrected."), watch::Answer::go_on);
    if (!can_correct) return;
    key(1, tr("Hold: cut again from the last good point"),
        tr("It lifts, corrects, and goes back to before the slip."), watch::Answer::redo);
    key(2, tr("Hold: correct and go on"),
        tr("It lifts, corrects, and comes down on the true path."), watch::Answer::correct);
}

}  // namespace

bool has_watch(const Context& context) {
    return context.now.profile.watch && context.now.profile.watch->calibrated();
}

std::string watch_word(const Context& context) {
    switch (context.now.watch->state) {
        case Doing::watching: return tr("Watching");
        case Doing::measuring: return tr("Measuring");
        case Doing::correcting: return tr("Correcting");
        case Doing::asking: return tr("Held");
        default: return tr("Not watching");
    }
}

void watch_strip(Context& context, Rect& area) {
    if (!has_watch(context)) return;
    ui::Canvas& canvas = context.ui.canvas;
    const watch::Report& report = *context.now.watch;
    const bool well = report.state == Doing::watching;
    const ui::Colour tone = well ? colour::green : colour::amber;
    const std::string word = watch_word(context);
    const std::string amiss = troubles(context);

    constexpr double icon_width = 52;
    const double word_width = canvas.width_of(word, Font::strong) + 20;
    const std::size_t lines =
        canvas.wrap(amiss, Font::small, area.width - word_width - 2 * icon_width).size();
    const double needed = static_cast<double>(lines) * (canvas.line_height(Font::small) + 1) + 6;
    Rect strip = area.cut_top(std::clamp(needed, ui::target_size, 2 * ui::target_size));

    Page& page = context.state.page();
    const bool open = page == Page::watch;
    if (context.ui.button(strip, {"", {}, Look::flat, "", "Watch"}))
        page = open ? Page::usual : Page::watch;
    if (!well) canvas.fill(strip, tone.faded(0.14));
    canvas.icon(strip.cut_left(icon_width, 0).centre(), well ? Icon::check : Icon::warning, tone,
                30);
    canvas.icon(strip.cut_right(icon_width, 0).centre(), open ? Icon::west : Icon::chevron,
                colour::text, 32);
    canvas.text(strip.cut_left(word_width, 0), word, {Font::strong, tone});
    if (!amiss.empty()) {
        canvas.paragraph(strip, amiss, {Font::small, colour::amber}, true);
    } else if (well) {
        const std::string most = context.units().length(report.threshold, 2);
        canvas.paragraph(strip,
                         report.axes.z ? tr("X, Y and Z, to within {}", most)
                                       : tr("X and Y, to within {}. Z is not watched.", most),
                         {Font::small, colour::quiet}, true);
    }
}

void held_by_watch(Context& context, const Areas& areas) {
    Card card(context, areas.facts, watch_word(context));
    card.text(context.now.watch->state == Doing::measuring
                  ? tr("The machine seems to be off its path. It is being measured at rest.")
                  : tr("Steps were lost. The tool lifts, and comes back down on the true path."),
              colour::text, Font::body);
    machine_first(context, areas.next);
}

void watch_question(Context& context, Rect area) {
    const watch::Question& question = *context.now.watch->question;
    ui::Canvas& canvas = context.ui.canvas;
    context.hint = tr("Choose how to go on, or press Stop.");
    canvas.fill(area, colour::card);
    area = area.inset(16, 16);

    Rect banner = area.cut_top(ui::target_size, 20);
    canvas.fill(banner, colour::amber);
    canvas.icon(banner.cut_left(80, 0).centre(), Icon::warning, colour::on_accent);
    canvas.text(banner, tr("The job is held"), {Font::title, colour::on_accent});

    answer_keys(context, area.cut_bottom(ui::big_target_size + 60), question.can_correct);
    error_plot(context, area.cut_right(area.column(2, 3).width, 24));
    area = area.inset(8, 0);
    const bool fits = canvas.fits(area, question.text, Font::title);
    canvas.paragraph(area, question.text, {fits ? Font::title : Font::body});
}

}  // namespace reticle::screens
