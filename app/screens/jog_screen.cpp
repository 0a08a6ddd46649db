// Jog: move by hand, home, and set the zero.
#include <fmt/core.h>

#include "app/screens/dialogs.hpp"
#include "app/screens/parts.hpp"
#include "app/screens/work_view.hpp"

namespace reticle::screens {
namespace {

Dialog work_systems_dialog(const Offsets& offsets) {
    std::vector<Option> rows;
    for (int system = 0; system < 6; ++system) {
        const Vec3 origin = offsets.origin_of(system);
        rows.push_back(
            {fmt::format("G{}{}", 54 + system, system == offsets.active ? tr(", active") : ""),
             tr("Zero at machine X{:.3f} Y{:.3f} Z{:.3f}", origin.x, origin.y, origin.z),
             [system](Context& context) { context.machine().select_work_system(system); }});
    }
    return options(tr("Work system"), std::move(rows));
}

void machine_card(Context& context, Rect area) {
    const ControllerStatus& controller = context.controller();
    const bool locked = controller.state == State::alarm;
    ui::Ui& ui = context.ui;
    const Rect keys = area.inset(ui::gap, ui::gap);

    const std::string why_not_home = !controller.can_home
                                         ? tr("Homing is switched off in the controller ($22).")
                                     : locked ? ""
                                              : context.why_not_ready();
    if (ui.hold_button(keys.row(0, 2).column(0, 2),
                       {tr("Hold: home"), Icon::home, Look::plain, why_not_home})) {
        context.machine().home(context.press);
    }
    if (ui.button(
            keys.row(0, 2).column(1, 2),
            {tr("Unlock"), {}, Look::plain, locked ? "" : tr("The machine is not locked.")})) {
        context.machine().unlock();
    }
    const std::string system = tr("Work system: G{}", 54 + controller.offsets.active);
    if (ui.button(keys.row(1, 2),
                  {system, {}, Look::plain, context.why_not_ready(), "Work system"})) {
        context.state.dialog = work_systems_dialog(controller.offsets);
    }
}

}  // namespace

void jog_screen(Context& context, Areas areas) {
    jog_pad(context, areas.main);
    work_view(context, areas.main, {.tap_centres = true});
    machine_card(context, areas.facts);

    // Held, because a brushed zero would silently spoil the next cut.
    const std::string why_not = context.why_not_ready();
    if (context.ui.hold_button(areas.actions.column(0, 2),
                               {tr("Hold: zero XY"), {}, Look::plain, why_not})) {
        context.machine().set_zero(xy_axes);
    }
    if (context.ui.hold_button(areas.actions.column(1, 2),
                               {tr("Hold: zero Z"), {}, Look::plain, why_not})) {
        context.machine().set_zero(z_axis);
    }

    context.hint = tr("Touch the tool to the top of the stock, and zero Z there.");
    if (machine_first(context, areas.next)) return;
    const StationSnapshot& now = context.now;
    if (!now.program) return lead_to(context, areas.next, tr("Next: open a program"), Screen::job);
    const bool placed = now.machine.setup.placed();
    lead_to(context, areas.next, placed ? tr("Next: cut") : tr("Next: align"),
            placed ? Screen::cut : Screen::align);
}

}  // namespace reticle::screens
