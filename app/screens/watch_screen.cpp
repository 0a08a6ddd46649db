// Setting up the watch for lost steps, within Setup: cameras, targets, fixed points and the grid.
#include "app/screens/dialogs.hpp"
#include "app/screens/drift_dialog.hpp"
#include "app/screens/parts.hpp"
#include "app/screens/watch_picture.hpp"
#include "app/screens/watch_status.hpp"
#include "app/screens/watch_steps.hpp"

namespace reticle::screens {
namespace {

using Step = WatchState::Step;

const WatchCamera& shown_camera(const Context& context) {
    return watch_setup(context).cameras.at(context.state.watch.camera);
}

Action turn_to(Step step) {
    return [step](Context& context) { show_watcher(context, context.state.watch.camera, step); };
}

struct Task {
    std::string label;
    std::size_t camera = xy_camera;
    Step step = Step::overview;
};

/// The first thing that is still to be done for the cameras that have been chosen.
std::optional<Task> next_task(const WatchSetup& setup) {
    for (const std::size_t which : {xy_camera, z_camera}) {
        const WatchCamera& camera = setup.cameras.at(which);
        if (camera.address.empty()) continue;
        if (!camera.target) return Task{tr("Next: the target"), which, Step::target};
        if (!camera.landmark) return Task{tr("Next: a fixed point"), which, Step::landmark};
    }
    if (setup.calibrated() && (setup.has_z() || setup.cameras[z_camera].address.empty())) return {};
    return Task{tr("Next: the grid"), xy_camera, Step::field};
}

void lead_to_next_task(Context& context, const Rect& next, const std::string& why_not) {
    const std::optional<Task> task = next_task(watch_setup(context));
    const Task wanted = task.value_or(Task{tr("Done")});
    if (next_tapped(context, next, wanted.label, why_not))
        show_watcher(context, wanted.camera, wanted.step);
}

void tapping_step(Context& context, const Areas& areas) {
    const std::size_t which = context.state.watch.camera;
    const bool is_target = context.state.watch.step == Step::target;
    const WatchCamera& camera = shown_camera(context);
    if (const std::optional<Vec2> pixel = watch_picture(context, areas.main)) {
        is_target ? context.station.tap_target(which, *pixel)
                  : context.station.tap_landmark(which, *pixel);
    }
    const bool done = is_target ? camera.target.has_value() : camera.landmark.has_value();
    const std::string wanted = is_target ? tr("Tap the coloured dot in the picture.")
                                         : tr("Tap a fixed point in the picture.");
    context.hint = !done ? wanted
                   : is_target
                       ? tr("The dot, and little else, should be yellow. If not, tap again.")
                       : tr("The square is the fixed point. Tap again to move it.");
    Card card(context, areas.facts,
              is_target ? tr("Step 1 of 3: the target") : tr("Step 2 of 3: a fixed point"));
    card.text(!is_target ? tr("Choose a bolt or a label that never moves, and that nothing passes "
                              "in front of. It shows when the camera has been knocked.")
              : which == xy_camera
                  ? tr("Stick a bright dot on a plain patch of what moves in X and Y: the head, or "
                       "the table. The camera looks down on it.")
                  : tr("Stick a bright dot on a plain patch of what moves in Z. The camera looks "
                       "at it from the side."),
              colour::text);
    if (Row(context, areas.actions, 1).tapped(tr("Back"))) turn_to(Step::overview)(context);
    done ? lead_to_next_task(context, areas.next, "")
         : void(next_tapped(context, areas.next, tr("Next"), wanted));
}

Dialog size_dialog(const Context& context) {
    const Vec3 size = context.state.watch.field_size;
    return numbers(tr("The field that is watched"),
                   {length_field(context, tr("Along X"), size.x, 10, 5000),
                    length_field(context, tr("Along Y"), size.y, 10, 5000),
                    length_field(context, tr("Up from here"), size.z, 1, 1000)},
                   [](Context& later, const std::vector<double>& typed) {
                       later.state.watch.field_size = {typed[0], typed[1], typed[2]};
                   });
}

void field_step(Context& context, Areas areas) {
    WatchState& state = context.state.watch;
    if (context.now.activity.empty()) jog_pad(context, areas.main);
    watch_picture(context, areas.main);
    context.hint = tr("Jog to the middle of the work, as low as jobs reach.");
    const Units units = context.units();
    const Vec3 size = state.field_size;
    Card card(context, areas.facts, tr("Step 3 of 3: the grid"));
    card.line(
        units.number(size.x, 0) + " × " + units.number(size.y, 0) + " × " + units.length(size.z, 0),
        colour::text);
    card.text(tr("First take the tool out, or clear the table."), colour::amber);
    card.text(tr("The machine crosses the whole field, from this height upwards."));

    Row row(context, areas.actions, 2);
    if (row.tapped(tr("Size…"), context.why_busy())) context.state.dialog = size_dialog(context);
    const bool calibrated = context.now.profile.watch != state.old_setup && has_watch(context);
    if (row.tapped(tr("Back"), context.why_busy()) || calibrated) state.step = Step::overview;
    if (machine_first(context, areas.next)) return;
    if (!next_held(context, areas.next, tr("Hold to run the grid"), context.why_not_ready()))
        return;
    start_moving(context,
                 [size](Station& station, Press press) { station.calibrate_watch(press, size); });
}

std::vector<GridKey> more(const Context& context) {
    const std::size_t which = context.state.watch.camera;
    const WatchSetup& setup = watch_setup(context);
    const std::optional<Task> task = next_task(setup);
    const auto remove = [which](Context& later) {
        later.station.change_watch([&](WatchSetup& changed) {
            changed.cameras[z_camera] = {};  // it is of no use alone
            changed.cameras.at(which) = {};
        });
    };
    return {{tr("Tap the target again"), "", turn_to(Step::target)},
            {tr("Tap a fixed point again"), "", turn_to(Step::landmark)},
            {tr("Run the grid again"),
             task && task->step != Step::field ? tr("Tap each target and fixed point first.") : "",
             [](Context& later) {
                 if (has_watch(later))
                     later.state.watch.field_size = watch_setup(later).field.size();
                 turn_to(Step::field)(later);
             }},
            {tr("Choose another camera…"), "",
             [which](Context& later) { choose_watcher(later, which); }},
            {which == xy_camera ? tr("Hold: remove the watch") : tr("Hold: remove the Z camera"),
             "", remove, true}};
}

void result_card(Context& context, const Rect& area) {
    const WatchSetup& setup = watch_setup(context);
    const WatchCamera& camera = shown_camera(context);
    Card card(context, area,
              context.state.watch.camera == xy_camera ? tr("XY camera") : tr("Z camera"));
    if (!camera.calibration) {
        for (const auto& [name, done] : {std::pair{tr("Target"), camera.target.has_value()},
                                         {tr("Fixed point"), camera.landmark.has_value()},
                                         {tr("Grid"), false}})
            card.fact(name, done ? tr("Done") : tr("Not yet"), done ? colour::text : colour::amber);
        return;
    }
    const Units units = context.units();
    card.fact(tr("Worst miss"), units.length(camera.calibration->miss, 3));
    card.fact(tr("Noise"), units.length(camera.calibration->noise, 3));
    card.fact(tr("Lag"), fmt::format("{:.0f} ms", camera.calibration->lag * 1000));
    card.fact(tr("Proposed"), units.length(setup.proposed, 2));
    card.fact(tr("Threshold"), units.length(setup.threshold, 2));
}

void introduction(Context& context, Rect area) {
    ui::Canvas& canvas = context.ui.canvas;
    canvas.fill(area, colour::card);
    area = area.inset(32, 24);
    if (!context.station.props.empty() &&
        context.ui.button(area.cut_bottom(ui::target_size).cut_right(150), {tr("Simulate…")}))
        context.state.dialog = watch_props(context);
    canvas.text(area.cut_top(48), tr("Watching for lost steps"), {Font::title});
    for (const std::string& text :
         {tr("A fixed camera follows a coloured dot on the machine while it cuts. If the machine "
             "strays from its path, the job is held and can be corrected."),
          tr("Fix one camera firmly above the dot, for X and Y. A second, at the side, can watch "
             "Z."),
          tr("With only a head camera, a drift mark shows afterwards whether steps were lost.")})
        area.cut_top(canvas.paragraph(area, text, {Font::body, colour::quiet}), 16);
}

void tool_keys(Context& context, const Rect& area) {
    const std::string why_not =
        has_watch(context) ? context.why_busy() : tr("Set up the watch first.");
    Row row(context, area, 3);
    if (row.tapped(tr("Settings…"), why_not)) turn_to(Step::settings)(context);
    if (row.tapped(tr("Check-up…"), why_not)) {
        context.state.watch.old_check_up.reset();
        turn_to(Step::check_up)(context);
    }
    if (row.tapped(tr("Drift mark…"))) context.state.dialog = drift_dialog();
}

void overview(Context& context, Areas areas) {
    const WatchSetup& setup = watch_setup(context);
    const bool chosen = !setup.cameras[xy_camera].address.empty();
    tool_keys(context, areas.main.cut_bottom(ui::target_size));
    chosen ? void(watch_picture(context, areas.main)) : introduction(context, areas.main);
    result_card(context, areas.facts);

    Row row(context, areas.actions, 2);
    if (row.tapped(tr("More…"), chosen ? context.why_busy() : tr("Choose a camera first."))) {
        context.state.dialog = key_grid(
            context.state.watch.camera == xy_camera ? tr("XY camera") : tr("Z camera"), more);
    }
    if (row.tapped(tr("Back"))) context.state.page() = Page::usual;
    if (!chosen) {
        context.hint = tr("Plug in the camera that looks down on the machine.");
        if (next_tapped(context, areas.next, tr("Choose the XY camera"), context.why_busy()))
            choose_watcher(context, xy_camera);
    } else if (next_task(setup)) {
        context.hint = tr("The watch is not fully set up yet.");
        lead_to_next_task(context, areas.next, context.why_busy());
    } else {
        const watch::Report& report = *context.now.watch;
        context.hint = !setup.on            ? tr("The watch is switched off.")
                       : report.why.empty() ? tr("The watch is ready. The Cut screen shows it.")
                                            : report.why;
        if (next_tapped(context, areas.next, tr("Done"))) context.state.page() = Page::usual;
    }
}

}  // namespace

void watch_screen(Context& context, Areas areas) {
    WatchState& state = context.state.watch;
    if (shown_camera(context).address.empty()) show_watcher(context, xy_camera, Step::overview);
    if (context.job().under_way()) state.step = Step::overview;
    switch (state.step) {
        case Step::overview: return overview(context, areas);
        case Step::target:
        case Step::landmark: return tapping_step(context, areas);
        case Step::field: return field_step(context, areas);
        case Step::settings: return watch_settings_step(context, areas);
        case Step::check_up: return check_up_step(context, areas);
    }
}

}  // namespace reticle::screens
