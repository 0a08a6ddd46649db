#include "app/screens/drift_dialog.hpp"

#include <fmt/chrono.h>

#include "app/screens/dialogs.hpp"
#include "app/screens/parts.hpp"
#include "core/procedures/drift_check.hpp"

namespace reticle::screens {
namespace {

using Verdict = DriftLook::Verdict;

std::string when_of(const DriftLook& look) {
    const std::string step = look.when == DriftLook::When::before ? tr("Before the job")
                             : look.when == DriftLook::When::after
                                 ? tr("After the job")
                                 : tr("Before tool {}", look.tool);
    return fmt::format("{:%H:%M}  {}", fmt::localtime(static_cast<std::time_t>(look.time)), step);
}

std::pair<std::string, ui::Colour> verdict_of(const DriftLook& look) {
    switch (look.verdict) {
        case Verdict::first: return {tr("First look"), colour::quiet};
        case Verdict::steady: return {tr("No drift"), colour::green};
        case Verdict::drifted: return {tr("Drifted"), colour::red};
        default: return {tr("Not seen"), colour::amber};
    }
}

void draw_look(Context& context, Rect row, const DriftLook& look) {
    ui::Canvas& canvas = context.ui.canvas;
    row = row.inset(20, 0);
    const double width = row.width;
    canvas.text(row.cut_left(0.38 * width), when_of(look), {Font::body});
    const auto [verdict, tone] = verdict_of(look);
    canvas.text(row.cut_right(0.22 * width), verdict, {Font::strong, tone, ui::Align::right});
    if (look.verdict != Verdict::steady && look.verdict != Verdict::drifted) return;
    canvas.text(row.cut_left(0.19 * width), "X " + context.units().signed_length(look.drift.x, 2),
                {Font::body});
    canvas.text(row, "Y " + context.units().signed_length(look.drift.y, 2), {Font::body});
}

std::string advice(const Context& context, const DriftMark* drift) {
    if (!drift) {
        return tr(
            "Stick a dark dot of 3 to 8 mm on the table, clear of stock and chips, and jog "
            "the camera over it. Each job then looks at it before, between tools and after.");
    }
    const std::string place =
        context.units().point(drift->mark.centre - context.controller().offsets.origin.xy(), 1);
    if (!checks_drift(context.now)) {
        return tr(
            "The mark at {} is not looked at while watching is off, or a fixed camera "
            "watches.",
            place);
    }
    const std::shared_ptr<const DriftLog>& log = context.now.drift;
    if (log && !log->looks.empty() && log->looks.back().verdict == Verdict::not_seen)
        return tr("The drift mark was not seen, so drift is not known. {}",
                  log->looks.back().why_not);
    return tr(
        "Each job looks at the mark at {} before, between tools and after. The head moves by "
        "itself to do so.",
        place);
}

}  // namespace

Dialog drift_dialog() {
    return [scroll = 0.0](Context& context, Rect area) mutable {
        const bool open = dialog_heading(context, area, tr("Drift mark"));
        const std::shared_ptr<const WatchSetup>& setup = context.now.profile.watch;
        const DriftMark* drift = setup && setup->drift_mark ? &*setup->drift_mark : nullptr;

        Rect bottom = area.cut_bottom(ui::big_target_size, 16);
        if (next_held(context, bottom.cut_right(420, 16), tr("Hold to learn the mark"),
                      why_not_measure(context))) {
            context.station.learn_drift_mark(context.press);
        }
        if (Row(context, bottom.cut_left(420), 1)
                .held(tr("Hold to forget it"),
                      drift ? context.why_busy() : tr("No mark has been learnt."))) {
            context.station.change_watch([](WatchSetup& watch) { watch.drift_mark.reset(); });
        }

        context.ui.canvas.paragraph(area.cut_top(96, 8).inset(8, 8), advice(context, drift),
                                    {Font::body, colour::quiet});
        if (const std::shared_ptr<const DriftLog>& log = context.now.drift) {
            context.ui.list("looks", area, log->looks.size(), scroll,
                            [&](const Rect& row, std::size_t index) {
                                draw_look(context, row, log->looks[index]);
                            });
        }
        return open;
    };
}

}  // namespace reticle::screens
