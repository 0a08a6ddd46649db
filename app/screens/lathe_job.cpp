// Job and Cut, on a lathe: nothing is placed, and nothing is taken up midway.
#include <fmt/format.h>

#include "app/screens/lathe_screens.hpp"
#include "app/screens/lathe_view.hpp"
#include "app/screens/parts.hpp"
#include "app/screens/plan_view.hpp"
#include "app/screens/tool_picture.hpp"
#include "core/base/text.hpp"
#include "core/machine/lathe_plan.hpp"
#include "core/machine/tool_offsets.hpp"

namespace reticle::screens {
namespace {

void extent_facts(Context& context, Card& card) {
    const Box3& bounds = context.now.program->summary.bounds;
    card.fact(tr("Nearest the chuck"),
              "Z " + context.units().signed_length(bounds.empty() ? 0 : bounds.min.z, 2));
    const std::vector<int>& tools = context.now.program->summary.tools;
    card.fact(tr("Tools"),
              tools.empty() ? tr("Not named") : fmt::format("{}", fmt::join(tools, ", ")));
}

Dialog bar_dialog(Context& context) {
    return numbers(tr("The bar, for the picture"),
                   {length_field(context, tr("Diameter"), bar_diameter(context), 1, 2000)},
                   [](Context& later, const std::vector<double>& typed) {
                       set_bar_diameter(later, typed[0]);
                   });
}

/// Why the next press would be refused, while there is still time to jog.
std::string why_not_set_off(const Context& context) {
    const MachineSnapshot& machine = context.now.machine;
    const std::optional<Refusal> refusal =
        machine.next_route ? not_clear_of_work(*machine.next_route, machine.setup) : std::nullopt;
    return refusal ? refusal->told() : "";
}

}  // namespace

void lathe_job(Context& context, const Areas& areas) {
    const StationSnapshot& now = context.now;
    const bool refused = now.plan_is_current() && now.plan->refusal;
    if (refused && now.plan->beyond_the_machine && !now.plan->program) {
        context.ui.canvas.fill(areas.main, colour::card);
        warning_plate(context, areas.main.inset(40, 120), now.plan->refusal->told());
    } else {
        lathe_preview(context, areas.main);
    }
    Card card(context, areas.facts, tr("Program"));
    card.fact(tr("Bar shown"), "Ø " + context.units().length(bar_diameter(context), 1));
    extent_facts(context, card);
    card.fact(tr("Time"), now.plan && now.plan->program ? clock_time(now.plan->seconds()) : "…");
    card.travel_fact();
    if (context.ui.button(areas.actions.column(1, 2), {tr("Bar…")}))
        context.state.dialog = bar_dialog(context);
    context.hint =
        refused ? now.plan->refusal->told() : tr("Chuck the bar, and set work Z on its face.");
    if (!machine_first(context, areas.next))
        lead_to(context, areas.next, tr("Next: cut"), Screen::cut);
}

void lathe_before_cut(Context& context, const Areas& areas) {
    const StationSnapshot& now = context.now;
    Card card(context, areas.facts, now.machine.confirmed ? tr("Confirmed") : tr("To confirm"));
    const std::optional<int> first = now.plan ? now.plan->first_tool : std::nullopt;
    if (now.program) {
        card.fact(tr("First tool"), first ? std::to_string(*first) : tr("Not named"));
        extent_facts(context, card);
        card.fact(tr("Machine Z of zero"),
                  context.units().number(context.controller().offsets.origin.z, 2));
        card.travel_fact();
    }
    if (Row(context, areas.actions, 1).tapped(tr("Tools and offsets")))
        context.state.screen = Screen::probe;
    if (machine_first(context, areas.next)) return;
    if (!now.program) return lead_to(context, areas.next, tr("Next: open a program"), Screen::job);
    if (first && first != tool_in(now.machine) && !now.plan->refusal) {
        context.hint = tr("This job starts with tool {}. Put it in, and say so.", *first);
        if (next_tapped(context, areas.next, tr("Tool {} is in", *first), context.why_not_ready()))
            context.machine().name_tool(*first);
    } else if (!now.machine.confirmed) {
        confirm_button(context, areas.next);
        context.hint = or_refusal(
            context, tr("Check the tool, work zero, and that the cut ends short of the jaws."));
    } else {
        const std::string unclear = why_not_set_off(context);
        context.hint = unclear.empty()
                           ? tr("Chuck key out, and stand clear. The spindle will start.")
                           : unclear;
        if (next_held(context, areas.next, tr("Hold to cut"),
                      unclear.empty() ? context.why_not_ready() : unclear))
            context.machine().start_cut(context.press);
    }
}

void lathe_tool_change(Context& context, const Areas& areas) {
    const std::string unclear = why_not_set_off(context);
    context.hint = unclear.empty() ? tr("The spindle is off. Change the tool.") : unclear;
    Card card(context, areas.facts, tr("Put in tool {}", context.job().tool));
    const auto tool = std::ranges::find(context.now.rack, context.job().tool, &Tool::number);
    if (tool != context.now.rack.end())
        card.line(shape_words(*tool, context.units()), colour::accent);
    card.text(tr("Its offsets are known, so nothing is zeroed. Jog away if you need room."),
              colour::text);
    card.text(tr("Going on, it moves in X first, and then in Z."));
    if (machine_first(context, areas.next)) return;
    if (next_held(context, areas.next, tr("Hold to go on"),
                  unclear.empty() ? context.why_not_free() : unclear))
        context.machine().continue_cut(context.press);
}

void lathe_after_cut(Context& context, const Areas& areas) {
    if (!machine_first(context, areas.next) &&
        next_tapped(context, areas.next, tr("Next part"), context.why_not_ready()))
        context.machine().dismiss_job();
}

}  // namespace reticle::screens
