// Choosing where the cut starts, within Cut.
#include "app/screens/dialogs.hpp"
#include "app/screens/parts.hpp"
#include "app/screens/preview.hpp"

namespace reticle::screens {

void start_screen(Context& context, Areas areas) {
    const StationSnapshot& now = context.now;
    const std::optional<Start>& start = now.machine.setup.start;
    context.hint = tr("Tap the path where the cut should start, or type a line.");
    program_preview(context, areas.main,
                    {.on_tap = [&](Vec2 at, double) { context.station.start_near(at); },
                     .pin = start ? std::optional(now.start_point) : std::nullopt});

    Card card(context, areas.facts, tr("Start"));
    card.fact(tr("At line"), start ? std::to_string(start->at.line) : tr("The first"));
    if (now.plan_is_current() && now.plan->refusal) {
        card.text(now.plan->refusal->told(), colour::amber);
    } else {
        card.text(
            tr("The tool lifts, spins up, crosses and feeds down. A tap chooses the first pass "
               "over that place."));
    }

    Row row(context, areas.actions, 2);
    if (row.tapped(tr("Type a line…"))) {
        const Field line{
            tr("Line"), {}, 1, std::max(1.0, 1.0 * now.program->program->last_line), true};
        context.state.dialog =
            numbers(tr("Start at a line of the file"), {line},
                    [](Context& later, const std::vector<double>& typed) {
                        later.station.start_from_line(static_cast<std::uint32_t>(typed[0]));
                    });
    }
    if (row.tapped(tr("From the beginning"))) context.machine().start_from({});
    if (next_tapped(context, areas.next, tr("Done"))) context.state.page() = Page::usual;
}

}  // namespace reticle::screens
