#include "app/screens/cut_break.hpp"

#include "app/screens/dialogs.hpp"
#include "app/screens/hand_dialogs.hpp"
#include "app/screens/parts.hpp"

namespace reticle::screens {
namespace {

struct Zeroing {
    std::string next_label;
    std::string advice;
    GridKey key;
};

Zeroing by_hand(const Context& context) {
    return {tr("Hold to zero Z here"),
            tr("Jog until it touches the top of the stock, and zero Z there."),
            {tr("Hold: zero Z here"), context.why_not_free(),
             [](Context& later) {
                 later.machine().set_zero(z_axis);
                 later.state.zeroes_by_plate = false;
             },
             true}};
}

Zeroing by_plate(const Context& context) {
    const std::string why_not = context.controller().features.probe
                                    ? context.why_not_free()
                                    : tr("This controller cannot probe.");
    return {tr("Hold to probe Z"),
            tr("Lay the plate on uncut stock, jog the tool over it, and clip it on."),
            {tr("Hold: probe the plate"), why_not,
             [](Context& later) {
                 later.state.zeroes_by_plate = true;
                 start_probing(later, &Station::probe_plate);
             },
             true}};
}

Zeroing by_setter(const Context& context) {
    const std::string why_not = context.now.setter
                                    ? context.why_not_free()
                                    : tr("The first tool was not measured on the tool setter.");
    return {tr("Hold to measure it"),
            tr("The machine takes it to the tool setter, and moves Z zero to suit."),
            {tr("Hold: measure on the tool setter"), why_not,
             [](Context& later) { later.station.measure_tool(later.press, true); }, true}};
}

std::vector<GridKey> zeroings(const Context& context) {
    std::vector<GridKey> keys{by_hand(context).key, by_plate(context).key, by_setter(context).key};
    if (context.job().phase == JobProgress::Phase::changing_tool && !context.job().tool_zeroed) {
        keys.push_back({tr("Hold: same length, go on"), context.why_not_free(),
                        [](Context& later) { later.station.continue_cut(later.press, true); },
                        true});
    }
    return keys;
}

void break_keys(Context& context, const Rect& area) {
    Row row(context, area, 2);
    if (row.tapped(tr("Go to…"), context.why_not_free())) context.state.dialog = go_to_dialog();
    if (row.tapped(tr("Zero Z…"), context.why_not_free()))
        context.state.dialog = key_grid(tr("Z zero for this tool"), zeroings);
}

std::string tool_in_rack(const Context& context) {
    const auto tool = std::ranges::find(context.now.rack, context.job().tool, &Tool::number);
    if (tool == context.now.rack.end()) return "";
    return (tool->diameter ? context.units().length(*tool->diameter, 2) + " " : "") + tool->name;
}

}  // namespace

std::string program_says(const Context& context) {
    if (!context.now.program) return "";
    const auto& prompts = context.now.program->prompts;
    const auto prompt = prompts.find(context.job().waiting_line);
    return prompt == prompts.end() ? "" : prompt->second;
}

void changing_tool(Context& context, const Areas& areas) {
    const bool zeroed = context.job().tool_zeroed;
    const Zeroing usual = context.now.setter              ? by_setter(context)
                          : context.state.zeroes_by_plate ? by_plate(context)
                                                          : by_hand(context);
    context.hint = zeroed ? tr("Z is zeroed. Stand clear: the spindle will start.")
                          : tr("The spindle is off. Change the tool.");
    Card card(context, areas.facts, tr("Put in tool {}", context.job().tool));
    const std::string which =
        tool_in_rack(context).empty() ? program_says(context) : tool_in_rack(context);
    if (!which.empty()) card.line(which, colour::accent);
    if (!zeroed) card.text(usual.advice, colour::text);
    card.text(tr("Then the machine lifts, and finds its own way back."));

    break_keys(context, areas.actions);
    if (machine_first(context, areas.next)) return;
    if (zeroed) {
        if (next_held(context, areas.next, tr("Hold to go on"), context.why_not_free()))
            context.station.continue_cut(context.press);
    } else if (next_held(context, areas.next, usual.next_label, usual.key.why_not)) {
        usual.key.act(context);
    }
}

void away(Context& context, const Areas& areas) {
    context.hint = tr("The spindle is off, and the job keeps its place.");
    Card card(context, areas.facts, tr("Out of the cut"));
    card.fact(tr("Finished to line"), std::to_string(context.job().finished_line));
    card.text(
        tr("Going back, the tool lifts, spins up, crosses, and feeds down where it left off."),
        colour::text);
    card.text(tr("If you change the tool, zero Z."));
    break_keys(context, areas.actions);
    if (machine_first(context, areas.next)) return;
    if (next_held(context, areas.next, tr("Hold to go back and cut"), context.why_not_free()))
        context.station.come_back(context.press);
}

}  // namespace reticle::screens
