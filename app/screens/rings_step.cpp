// Tying an overhead camera to the axes: marking out the scrap, cutting the rings, finding them.
#include <random>

#include "app/screens/dialogs.hpp"
#include "app/screens/finding.hpp"
#include "app/screens/overhead_steps.hpp"
#include "core/gcode/adapt.hpp"
#include "core/gcode/save.hpp"
#include "core/procedures/tie.hpp"

namespace reticle::screens {
namespace {

using Step = OverheadState::Step;
using Typed = const std::vector<double>&;

/// Typed in work coordinates.
Dialog area_dialog(const Context& context) {
    const auto field = [&](const std::string& name) {
        return length_field(context, name, {}, -9999, 9999);
    };
    return numbers(tr("The part of the scrap that may be cut"),
                   {field("X1"), field("Y1"), field("X2"), field("Y2")},
                   [](Context& later, Typed typed) {
                       const Vec2 zero = later.controller().offsets.origin.xy();
                       later.state.overhead.corners = {zero + Vec2{typed[0], typed[1]},
                                                       zero + Vec2{typed[2], typed[3]}};
                   });
}

void save_rings(Context& context, const Rings& rings) {
    context.state.overhead.rings_made = true;
    context.state.dialog = program_saver(
        [rings, height = context.now.profile.safe_height](
            Station& station, const std::filesystem::path& folder, gcode::Dialect dialect) {
            station.save_as(folder / "rings.nc", [=](const std::filesystem::path& path) {
                gcode::save(path,
                            std::make_shared<const gcode::Program>(
                                gcode::adapt(ring_program(rings, height), dialect)),
                            dialect);
            });
        });
}

void mark_out_scrap(Context& context, const Areas& areas, Card& card) {
    OverheadState& state = context.state.overhead;
    const bool drives = context.now.profile.drives();
    card.text(tr("Clamp down scrap that fills the picture, with a face that shows a cut: painted, "
                 "or with paper glued on."),
              colour::text);
    if (state.corners.size() == 2) {
        context.hint = tr("Measure the scrap's thickness.");
        if (!next_tapped(context, areas.next, tr("Give the thickness"))) return;
        context.state.dialog = numbers(
            tr("From the table to the top face, spacers included"),
            {length_field(context, tr("Thickness"), {}, 0, 300)},
            [](Context& later, Typed typed) { later.state.overhead.scrap = Stock{typed[0]}; });
    } else if (!drives) {
        context.hint = tr("Say where it lies, in the machine's work coordinates.");
        if (next_tapped(context, areas.next, tr("Type…")))
            context.state.dialog = area_dialog(context);
    } else {
        context.hint = state.corners.empty() ? tr("Jog the tool over one corner of the scrap.")
                                             : tr("Jog the tool over the opposite corner.");
        if (next_tapped(context, areas.next, tr("Corner {} is here", state.corners.size() + 1),
                        context.why_not_ready()))
            state.corners.push_back(context.controller().position.xy());
    }
}

}  // namespace

void begin_rings(Context& context) {
    context.state.overhead = {.camera = context.state.overhead.camera,
                              .step = Step::rings,
                              .seed = std::random_device()(),
                              .tie_before = settings(context).tie};
}

void rings_step(Context& context, Areas areas) {
    OverheadState& state = context.state.overhead;
    const bool drives = context.now.profile.drives();
    if (drives && !state.scrap) jog_pad(context, areas.main);
    show_picture(context, areas.main);
    Card card(context, areas.facts, tr("Step 2 of 3: the axes"));
    Row row(context, areas.actions, 2);
    if (!state.scrap &&
        row.tapped(tr("Type…"),
                   drives && !context.controller().homed ? tr("Home the machine first.") : ""))
        context.state.dialog = area_dialog(context);
    if (state.scrap &&
        row.tapped(state.rings_made ? tr("Cut again") : tr("Start over"), context.why_busy())) {
        if (!std::exchange(state.rings_made, false)) return begin_rings(context);
    }
    if (row.tapped(tr("Cancel"), context.why_busy()) || settings(context).tie != state.tie_before)
        state.step = Step::overview;
    if (machine_first(context, areas.next)) return;
    if (drives && !context.controller().homed) {
        if (next_held(context, areas.next, tr("Hold to home"), context.why_not_ready()))
            context.machine().home(context.press);
        return;
    }
    if (!state.scrap) return mark_out_scrap(context, areas, card);

    const Rings rings{
        {lowest(state.corners[0], state.corners[1]), highest(state.corners[0], state.corners[1])},
        *state.scrap,
        state.seed};
    card.fact(tr("Scrap"), context.units().area(rings.area.size()));
    if (state.rings_made) {
        context.hint = tr("Brush the rings clean, and do not move the scrap.");
        card.text(drives ? tr("The head parks first, out of the picture.")
                         : tr("Run the program, then move the head out of the picture."));
        if (!next_tapped(context, areas.next, tr("Find the rings"), context.why_not_look())) return;
        start_moving(context, [rings, camera = state.camera](Station& station, Press press) {
            station.tie_to_rings(press, camera, rings);
        });
        return;
    }
    context.hint = tr("Fit a small cutter, and zero Z on top of the scrap.");
    card.text(
        context.controller().abilities.laser == true
            ? tr("The laser will come down to Z zero, and fire at {:g} %.", dot_power * 100)
            : tr("The spindle will start, and cut 15 rings {:g} mm below Z zero.", ring_depth),
        colour::amber);
    const std::string unknown_power =
        context.now.profile.laser == true
            ? tr("A laser's rings need a controller, to know its power.")
            : "";
    if (!drives && next_tapped(context, areas.next, tr("Save the program"), unknown_power))
        save_rings(context, rings);
    if (drives &&
        next_held(context, areas.next, tr("Hold to cut the rings"), context.why_not_ready())) {
        context.state.vouched_z_zero.reset();  // it may have been for other stock
        vouch_for_zero(context,
                       tr("The rings are cut from Z zero, which must be on top of the scrap."),
                       [rings](Context& later) {
                           later.station.cut_rings(later.press, rings);
                           later.state.overhead.rings_made = true;
                       });
    }
}

}  // namespace reticle::screens
