// The three steps of calibrating the head camera, within Setup.

#include "app/screens/parts.hpp"
#include "app/screens/work_view.hpp"

namespace reticle::screens {
namespace {

void measure_step(Context& context, const Areas& areas) {
    context.hint = tr("Put the crosshair on any printed circle or square.");
    Card card(context, areas.facts, tr("Step 1 of 3: a mark"));
    card.text(
        tr("Set Z zero on the stock, then lift until the picture is sharp. The camera will always "
           "look from this height."),
        colour::text);
    card.text(tr("The machine moves about 10 mm each way."));
    if (machine_first(context, areas.next)) return;
    if (context.ui.button(areas.next,
                          {tr("Measure the mark"), {}, Look::primary, context.why_not_ready()})) {
        start_moving(context, &Station::learn_optics);
    }
}

void dot_step(Context& context, const Areas& areas) {
    context.hint = tr("Jog the tool, not the camera, over a bare spot of scrap.");
    Card card(context, areas.facts, tr("Step 2 of 3: a dot"));
    const bool laser = context.controller().abilities.laser == true;
    card.text(laser ? tr("Use stock that scorches, as thick as the mark's.")
                    : tr("Use a small cutter or a V-bit, and stock as thick as the mark's."),
              colour::text);
    card.text(laser ? tr("The laser will come down to Z zero, and fire at {:g} %.", dot_power * 100)
                    : tr("The spindle will start, and plunge {:g} mm below Z zero.", dot_depth),
              colour::amber);
    if (machine_first(context, areas.next)) return;
    if (context.ui.hold_button(
            areas.next, {tr("Hold to make the dot"), {}, Look::primary, context.why_not_ready()})) {
        start_measuring(context, &Station::make_dot);
    }
}

void offset_step(Context& context, const Areas& areas) {
    context.hint = tr("Jog until the dot is in the middle of the picture.");
    Card card(context, areas.facts, tr("Step 3 of 3: the offset"));
    card.text(tr("Brush the chips off the dot first."), colour::text);
    card.text(
        tr("If it is too ragged to be found, put the crosshair exactly on it and take it there."));
    const auto find = [&](bool at_crosshair) {
        start_measuring(context, [at_crosshair](Station& station, Press press) {
            station.find_dot(press, at_crosshair);
        });
    };
    if (context.ui.hold_button(
            areas.actions, {tr("Hold: take it here"), {}, Look::plain, context.why_not_ready()}))
        find(true);
    if (machine_first(context, areas.next)) return;
    if (context.ui.button(areas.next,
                          {tr("Find the dot"), {}, Look::primary, context.why_not_ready()}))
        find(false);
}

void doubt_step(Context& context, const Areas& areas, const Calibration& fresh) {
    context.hint = tr("Is the crosshair on the dot that was just made?");
    const Vec2 old = context.now.profile.calibration.value_or(fresh).offset;
    Card card(context, areas.facts, tr("Has the camera moved?"));
    card.text(tr("The offset differs from the last one by {:.1f} mm, and every cut will "
                 "move by as much.",
                 length(fresh.offset - old)),
              colour::amber);
    card.text(tr("If the camera has not moved, cancel, and calibrate on clean scrap."));
    if (context.ui.hold_button(areas.next,
                               {tr("Hold to save it"), {}, Look::primary, context.why_busy()}))
        context.station.save_calibration(fresh);
}

}  // namespace

void begin_calibrating(Context& context) {
    context.state.show(Screen::setup, Page::calibrate);
    context.state.view = ViewMode::camera;
    context.state.calibration_before = context.now.calibrations;
}

void calibrate_screen(Context& context, Areas areas) {
    const std::optional<CalibrationDraft>& draft = context.now.draft;
    jog_pad(context, areas.main);
    work_view(context, areas.main, {.tap_centres = draft.has_value()});

    const Rect cancel =
        areas.actions.cut_left(draft && draft->dot && !draft->doubtful ? 168 : areas.actions.width);
    const bool cancelled =
        context.ui.button(cancel, {tr("Cancel"), {}, Look::plain, context.why_busy()});
    if (cancelled) context.station.abandon_calibration();
    if (cancelled || context.now.calibrations != context.state.calibration_before)
        context.state.page() = Page::usual;

    if (!draft) return measure_step(context, areas);
    if (!draft->dot) return dot_step(context, areas);
    if (draft->doubtful) return doubt_step(context, areas, *draft->doubtful);
    offset_step(context, areas);
}

}  // namespace reticle::screens
