// What the watch takes for a slip, and what it does about one.
#include "app/screens/dialogs.hpp"
#include "app/screens/parts.hpp"
#include "app/screens/sheet.hpp"
#include "app/screens/watch_picture.hpp"
#include "app/screens/watch_plot.hpp"
#include "app/screens/watch_steps.hpp"

namespace reticle::screens {
namespace {

template <class Value>
Action setting(Value WatchSetup::* member, Value value) {
    return [=](Context& context) {
        context.station.change_watch([&](WatchSetup& setup) { setup.*member = value; });
    };
}

template <class Value>
Dialog number_dialog(const std::string& title, const Field& field, Value WatchSetup::* member) {
    return numbers(title, {field}, [member](Context& context, const std::vector<double>& typed) {
        setting(member, static_cast<Value>(typed[0]))(context);
    });
}

std::string name_of(OnSlip choice) {
    return choice == OnSlip::stop      ? tr("Stop and ask")
           : choice == OnSlip::correct ? tr("Correct and go on")
                                       : tr("Correct and cut again");
}

Dialog slip_dialog() {
    const auto row = [](OnSlip choice, const std::string& detail) {
        return Option{name_of(choice), detail, setting(&WatchSetup::on_slip, choice)};
    };
    return options(tr("On a slip"), {row(OnSlip::stop, tr("The job waits for you")),
                                     row(OnSlip::correct, tr("From where it was held")),
                                     row(OnSlip::redo, tr("From the last good point"))});
}

Dialog blindness_dialog() {
    return options(tr("When not watching"),
                   {{tr("Keep cutting"), tr("Steps lost meanwhile are seen later"),
                     setting(&WatchSetup::cuts_unwatched, true)},
                    {tr("Hold the job"), tr("The job waits for you"),
                     setting(&WatchSetup::cuts_unwatched, false)}});
}

void draw_sheet(Context& context, const Rect& area) {
    const WatchSetup& setup = watch_setup(context);
    const Units units = context.units();
    Dialog& dialog = context.state.dialog;
    Sheet sheet(context, area, 3);
    if (sheet.tapped(tr("The watch"), setup.on ? tr("Switched on") : tr("Switched off")))
        setting(&WatchSetup::on, !setup.on)(context);
    if (sheet.tapped(tr("Threshold"), units.length(setup.threshold, 3))) {
        dialog = number_dialog(tr("The grid proposed {}", units.length(setup.proposed, 3)),
                               length_field(context, tr("Threshold"), setup.threshold, 0.005, 10),
                               &WatchSetup::threshold);
    }
    if (sheet.tapped(tr("When not watching"),
                     setup.cuts_unwatched ? tr("Keep cutting") : tr("Hold the job")))
        dialog = blindness_dialog();
    if (sheet.tapped(tr("On a slip"), name_of(setup.on_slip))) dialog = slip_dialog();
    if (sheet.tapped(tr("Largest correction"), units.length(setup.largest_correction, 2))) {
        dialog =
            number_dialog(tr("A larger slip is asked about"),
                          length_field(context, tr("At most"), setup.largest_correction, 0, 20),
                          &WatchSetup::largest_correction);
    }
    if (sheet.tapped(tr("Most corrections"), tr("{} in one job", setup.most_corrections))) {
        dialog = number_dialog(tr("Further slips are asked about"),
                               {tr("At most"), setup.most_corrections, 0, 100, true},
                               &WatchSetup::most_corrections);
    }
}

}  // namespace

void watch_settings_step(Context& context, Areas areas) {
    context.hint = tr("Choose what the watch does when steps are lost.");
    draw_sheet(context, areas.main.cut_top(3 * 88));
    error_plot(context, areas.main);
    Card card(context, areas.facts, tr("Threshold"));
    card.text(tr("A lasting error beyond it holds the job. Below what the grid proposed, sound "
                 "jobs may be held too."),
              colour::text);
    if (!context.controller().features.corrections)
        card.text(tr("This controller cannot be corrected in mid-job."), colour::amber);
    const WatchSetup& setup = watch_setup(context);
    if (Row(context, areas.actions, 1)
            .tapped(tr("Use the proposed threshold"),
                    setup.threshold == setup.proposed ? tr("That is the one in use.") : ""))
        setting(&WatchSetup::threshold, setup.proposed)(context);
    if (next_tapped(context, areas.next, tr("Done"))) context.state.watch.step = {};
}

}  // namespace reticle::screens
