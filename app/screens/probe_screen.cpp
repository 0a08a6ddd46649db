// Probe: a Z plate, a corner block, a tool setter, and a height map.
#include "app/screens/dialogs.hpp"
#include "app/screens/parts.hpp"
#include "app/screens/probe_pictures.hpp"

namespace reticle::screens {
namespace {

using Typed = const std::vector<double>&;

std::string why_not_probe(const Context& context, bool also_on_a_break) {
    std::string why_not = also_on_a_break ? context.why_not_free() : context.why_not_ready();
    if (why_not.empty() && !context.controller().features.probe)
        return tr("This controller cannot probe.");
    return why_not;
}

Card probe_card(Context& context, const Rect& area, const std::string& heading) {
    Card card(context, area, heading);
    const bool proven = context.now.machine.probe_proven;
    const bool closed = context.controller().probe_closed;
    card.fact(tr("Probe"),
              closed   ? tr("Touching")
              : proven ? tr("Tested")
                       : tr("Not tested"),
              closed || !proven ? colour::amber : colour::green);
    return card;
}

Dialog kit_dialog(const std::string& title, const std::vector<Field>& fields,
                  const std::vector<double ProbeKit::*>& members) {
    return numbers(title, fields, [members](Context& context, Typed typed) {
        context.station.change_profile([&](Profile& profile) {
            for (std::size_t i = 0; i < members.size(); ++i) profile.probe.*members[i] = typed[i];
        });
    });
}

Dialog moves_dialog(const Context& context) {
    const ProbeKit& kit = context.now.profile.probe;
    return kit_dialog(tr("How the probe moves"),
                      {length_field(context, tr("Furthest"), kit.reach, 1, 200),
                       feed_field(context, tr("Finding"), kit.fast, 1, 1000),
                       feed_field(context, tr("Measuring"), kit.slow, 1, 1000)},
                      {&ProbeKit::reach, &ProbeKit::fast, &ProbeKit::slow});
}

void plate(Context& context, const Areas& areas) {
    context.hint = tr("Lay the plate on the stock, jog the tool over it, and clip it on.");
    plate_picture(context, areas.main);
    probe_card(context, areas.facts, tr("Z plate"))
        .text(tr("The tool comes down as far as {}. Z zero goes under the plate.",
                 context.units().length(context.now.profile.probe.reach, 0)));
    Row row(context, areas.actions, 2);
    if (row.tapped(tr("Thickness…"))) {
        context.state.dialog = kit_dialog(
            tr("Z plate"),
            {length_field(context, tr("Thickness"), context.now.profile.probe.plate, 0, 200)},
            {&ProbeKit::plate});
    }
    if (row.tapped(tr("Speeds…"))) context.state.dialog = moves_dialog(context);
    if (machine_first(context, areas.next)) return;
    if (!next_held(context, areas.next, tr("Hold to probe Z"), why_not_probe(context, true)))
        return;
    context.state.zeroes_by_plate = true;
    start_probing(context, &Station::probe_plate);
}

Dialog block_dialog(const Context& context) {
    const ProbeKit& kit = context.now.profile.probe;
    const double diameter = context.state.corner.tool_diameter;
    const std::vector<Field> fields{
        length_field(context, tr("Tool diameter"),
                     diameter > 0 ? std::optional(diameter) : std::nullopt, 0.05, 100),
        length_field(context, tr("Block's top"), kit.block_top, 0, 200),
        length_field(context, tr("Block's wall"), kit.block_wall, 0, 200)};
    return numbers(tr("Corner block"), fields, [](Context& later, Typed typed) {
        later.state.corner.tool_diameter = typed[0];
        later.station.change_profile([&](Profile& profile) {
            profile.probe.block_top = typed[1];
            profile.probe.block_wall = typed[2];
        });
    });
}

void block(Context& context, const Areas& areas) {
    Corner& corner = context.state.corner;
    context.hint =
        tr("Jog the tool over the block, just inside the stock's corner, and clip it on.");
    block_picture(context, areas.main);
    Card card = probe_card(context, areas.facts, tr("Corner block"));
    const bool sized = corner.tool_diameter > 0;
    card.fact(tr("Tool diameter"),
              sized ? context.units().length(corner.tool_diameter, 3) : tr("Not given"),
              sized ? colour::text : colour::amber);
    card.text(tr("The tool goes {} out on two sides. Hold the block still.",
                 context.units().length(context.now.profile.probe.reach, 0)));
    Row row(context, areas.actions, 2);
    if (row.tapped(tr("Sizes…"))) context.state.dialog = block_dialog(context);
    if (row.tapped(tr("Another corner"))) corner.inward = {-corner.inward.y, corner.inward.x};
    if (machine_first(context, areas.next)) return;
    if (!sized) {
        if (next_tapped(context, areas.next, tr("Give the tool's diameter")))
            context.state.dialog = block_dialog(context);
    } else if (next_held(context, areas.next, tr("Hold to probe the corner"),
                         why_not_probe(context, false))) {
        context.state.zeroes_by_plate = true;
        start_probing(context, [corner](Station& station, Press press) {
            station.probe_corner(press, corner);
        });
    }
}

void setter(Context& context, const Areas& areas) {
    const bool placed = context.now.profile.probe.setter.has_value();
    const bool measured = context.now.setter.has_value();
    context.hint = !placed    ? tr("Jog the tool over the middle of the tool setter.")
                   : measured ? tr("Put in another tool, and measure it. Z zero moves to suit.")
                              : tr("Zero Z with the first tool, then measure it.");
    setter_picture(context, areas.main);
    Card card(context, areas.facts, tr("Tool length"));
    card.fact(tr("First tool"), measured ? tr("Measured") : tr("Not measured"),
              measured ? colour::green : colour::text);
    card.text(tr("Once the first tool is measured, each tool change finds its own Z zero."));

    const std::string why_not = context.controller().homed ? why_not_probe(context, measured)
                                                           : tr("Home the machine first.");
    Row row(context, areas.actions, placed ? 2 : 1);
    const std::string here = tr("Hold: the setter is here");
    bool set_here = placed && row.held(here, why_not);
    if (row.tapped(tr("Speeds…"))) context.state.dialog = moves_dialog(context);
    if (machine_first(context, areas.next)) return;
    set_here = set_here || (!placed && next_held(context, areas.next, here, why_not));
    if (set_here)
        context.station.change_profile(
            [&](Profile& profile) { profile.probe.setter = context.controller().position.xy(); });
    const std::string label =
        measured ? tr("Hold to measure a new tool") : tr("Hold to measure this tool");
    if (placed && next_held(context, areas.next, label, why_not))
        context.station.measure_tool(context.press, measured);
}

/// Refuses where there is nothing to lay it over.
Surface grid_for_job(const Context& context) {
    const StationSnapshot& now = context.now;
    if (!now.program) throw Refusal(tr("Open a program first."));
    if (!now.machine.setup.placed()) throw Refusal(tr("Find the marks first."));
    if (now.program->cut_extent.empty()) throw Refusal(tr("This program cuts nothing."));
    return grid_over(now.program->cut_extent, now.placement(), context.state.map_spacing);
}

void probed_surface(Context& context, const Areas& areas, const Surface& surface) {
    context.hint = tr("Jobs follow this height map until it is removed.");
    surface_picture(context, areas.main, surface, true);
    const auto [lowest, highest] = std::ranges::minmax(surface.map.heights);
    Card card(context, areas.facts, tr("Height map"));
    card.fact(tr("Points"), fmt::format("{} × {}", surface.map.columns, surface.map.rows));
    card.fact(tr("Highest"), context.units().signed_length(highest, 3));
    card.fact(tr("Lowest"), context.units().signed_length(lowest, 3));
    card.text(tr("For a new tool, zero Z anywhere within it."));
    if (Row(context, areas.actions, 1).held(tr("Hold to remove"), context.why_busy()))
        context.machine().set_surface({});
    if (!machine_first(context, areas.next)) lead_on(context, areas.next);
}

void surface(Context& context, const Areas& areas) {
    if (const auto& probed = context.now.machine.setup.surface)
        return probed_surface(context, areas, *probed);
    context.hint = tr("Zero Z on the board. Wire the probe to its copper and to the tool.");
    Card card = probe_card(context, areas.facts, tr("Height map"));
    std::string why_not = why_not_probe(context, false);
    std::optional<Surface> grid;
    try {
        grid = grid_for_job(context);
        surface_picture(context, areas.main, *grid, false);
        card.fact(tr("Points"), fmt::format("{} × {}", grid->map.columns, grid->map.rows));
    } catch (const Refusal& refusal) {
        why_not = refusal.told();
        context.ui.canvas.paragraph(areas.main.inset(40, 8), why_not,
                                    {Font::body, colour::quiet, ui::Align::centre}, true);
    }
    card.text(tr("The tool touches each point, and the cut then follows the surface."));

    Row row(context, areas.actions, 2);
    if (row.tapped(tr("Spacing…"))) {
        context.state.dialog =
            numbers(tr("Height map"),
                    {length_field(context, tr("Spacing"), context.state.map_spacing, 1, 500)},
                    [](Context& later, Typed typed) { later.state.map_spacing = typed[0]; });
    }
    if (row.tapped(tr("Speeds…"))) context.state.dialog = moves_dialog(context);
    if (machine_first(context, areas.next)) return;
    if (next_held(context, areas.next, tr("Hold to probe the surface"), why_not)) {
        start_probing(context, [grid](Station& station, Press press) {
            station.probe_surface(press, *grid);
        });
    }
}

}  // namespace

void probe_screen(Context& context, Areas areas) {
    jog_pad(context, areas.main);
    auto chosen = static_cast<std::size_t>(context.state.probed);
    context.ui.choice(areas.main.cut_top(ui::target_size),
                      {tr("Z plate"), tr("Corner block"), tr("Tool length"), tr("Height map")},
                      chosen);
    context.state.probed = static_cast<Probed>(chosen);
    context.ui.canvas.fill(areas.main, colour::card);
    constexpr std::array pages{plate, block, setter, surface};  // in the order of Probed
    pages.at(chosen)(context, areas);
}

}  // namespace reticle::screens
