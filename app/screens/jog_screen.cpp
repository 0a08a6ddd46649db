// Jog: move by hand, home, and set the zero.
#include "app/screens/hand_dialogs.hpp"
#include "app/screens/macros.hpp"
#include "app/screens/parts.hpp"
#include "app/screens/work_view.hpp"

namespace reticle::screens {
namespace {

void homing_keys(Context& context, Row row) {
    const ControllerStatus& controller = context.controller();
    const bool locked = controller.state == State::alarm;
    const std::string why_not_home = !controller.can_home
                                         ? tr("Homing is switched off in the controller.")
                                     : locked ? ""
                                              : context.why_not_ready();
    if (row.held(tr("Hold: home"), why_not_home)) context.machine().home(context.press);
    if (locked) {
        if (row.tapped(tr("Unlock"))) context.machine().unlock();
    } else if (row.tapped(tr("Go to…"), context.why_not_free())) {
        context.state.dialog = go_to_dialog();
    }
}

void machine_keys(Context& context, const Rect& area) {
    const ControllerStatus& controller = context.controller();
    context.ui.canvas.fill(area.inset(-1, -1), colour::backdrop, 0);
    homing_keys(context, Row(context, area.row(0, 3), 2));

    Row outputs(context, area.row(1, 3), 2);
    const bool on = controller.spindle_on || controller.coolant.on();
    const std::string label = controller.spindle_on ? tr("Spindle is on")
                              : on                  ? tr("Coolant is on")
                                                    : tr("Spindle, coolant…");
    if (context.ui.button(
            outputs.next(),
            {.label = label, .look = on ? Look::chosen : Look::plain, .id = "Spindle"}))
        context.state.dialog = spindle_dialog();
    if (outputs.tapped(tr("Macros…"))) context.state.dialog = macros_dialog();

    Row frames(context, area.row(2, 3), 2);
    const std::string why_not = controller.abilities.work_systems
                                    ? context.why_not_ready()
                                    : tr("This controller has one work system.");
    if (context.ui.button(frames.next(), {fmt::format("G{}…", 54 + controller.offsets.active),
                                          {},
                                          Look::plain,
                                          why_not,
                                          "Work system"})) {
        context.state.dialog = work_systems_dialog(context);
    }
    if (frames.tapped(context.units().inches ? tr("Use mm") : tr("Use inches"))) {
        context.host.change_preferences([](Preferences& panel) { panel.inches = !panel.inches; });
    }
}

}  // namespace

void jog_screen(Context& context, Areas areas) {
    jog_pad(context, areas.main);
    work_view(context, areas.main);
    machine_keys(context, areas.facts);

    // Held, because a brushed zero would silently spoil the next cut.
    Row zeros(context, areas.actions, 2);
    if (zeros.held(tr("Hold: zero XY"), context.why_not_ready()))
        context.machine().set_zero(xy_axes);
    if (zeros.held(tr("Hold: zero Z"), context.why_not_free())) {
        context.machine().set_zero(z_axis);
        context.state.zeroes_by_plate = false;
    }

    context.hint = tr("Touch the tool to the top of the stock, and zero Z there.");
    if (!machine_first(context, areas.next)) lead_on(context, areas.next);
}

}  // namespace reticle::screens
