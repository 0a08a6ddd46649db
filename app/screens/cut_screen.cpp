// Cut: start the job, follow it, change tools, and see how it ended.
#include <fmt/core.h>

#include "app/screens/cut_break.hpp"
#include "app/screens/dialogs.hpp"
#include "app/screens/hand_dialogs.hpp"
#include "app/screens/overrides.hpp"
#include "app/screens/parts.hpp"
#include "app/screens/watch_status.hpp"
#include "app/screens/watch_view.hpp"
#include "app/screens/work_view.hpp"
#include "core/base/text.hpp"

namespace reticle::screens {
namespace {

using Phase = JobProgress::Phase;

void progress_bar(Context& context, Rect rect) {
    const JobProgress& job = context.job();
    ui::Canvas& canvas = context.ui.canvas;
    canvas.fill(rect, colour::card);
    rect = rect.inset(20, 8);
    context.ui.bar(rect.cut_bottom(20, 6).inset(0, 3), job.fraction);
    const std::string left = job.under_way() ? tr("{} left", clock_time(job.seconds_left))
                             : job.plan      ? tr("Ran for {}", clock_time(job.seconds_run))
                             : context.now.plan
                                 ? tr("About {}", clock_time(context.now.plan->seconds()))
                                 : "";
    canvas.text(rect, fmt::format("{:.0f} %", std::floor(job.fraction * 100)), {Font::title});
    canvas.text(rect, left, {Font::title, colour::quiet, ui::Align::right});
}

std::vector<GridKey> dry_runs(const Context& context) {
    const std::string why_not = context.why_not_ready();
    const auto trace = [](Context& later) { start_moving(later, &Station::trace_outline); };
    const auto follow = [](Context& later) {
        start_measuring(later, &Station::follow_with_camera);
    };
    return {
        {tr("Hold: trace the outline in the air"), why_not, trace, true},
        {tr("Hold: follow the path with the camera"),
         context.now.profile.calibration ? why_not
                                         : tr("Calibrate the camera on the Setup screen first."),
         follow, true}};
}

void what_is_confirmed(Context& context, const Rect& area) {
    const StationSnapshot& now = context.now;
    const JobSetup& setup = now.machine.setup;
    Card card(context, area, now.machine.confirmed ? tr("Confirmed") : tr("To confirm"));
    if (!now.program) return;
    if (setup.start) {
        card.fact(tr("Starts at line"), std::to_string(setup.start->at.line), colour::amber);
    } else {
        card.fact(tr("Placed"), setup.placement  ? tr("By camera")
                                : setup.placed() ? tr("At work zero")
                                                 : tr("Not yet"));
    }
    card.fact(tr("Tool"), now.plan && now.plan->first_tool ? std::to_string(*now.plan->first_tool)
                                                           : tr("Not named"));
    if (setup.surface) {
        card.fact(tr("Height map"), tr("In use"), colour::amber);
    } else {
        card.fact(tr("Machine Z of zero"),
                  context.units().number(context.controller().offsets.origin.z, 2));
    }
    const Box3& bounds = now.program->summary.bounds;
    card.fact(tr("Lowest Z"), context.units().signed_length(bounds.empty() ? 0 : bounds.min.z, 2));
    card.travel_fact();
}

void before(Context& context, const Areas& areas) {
    const StationSnapshot& now = context.now;
    what_is_confirmed(context, areas.facts);
    const bool unfinished = now.unfinished && now.program &&
                            now.unfinished->fingerprint == now.program->fingerprint() &&
                            !now.machine.setup.start;
    Row row(context, areas.actions, unfinished ? 3 : 2);
    if (unfinished &&
        context.ui.button(row.next(), {tr("Carry on"), {}, Look::chosen, context.why_not_ready()}))
        context.station.carry_on();
    const std::string why_not = now.program ? context.why_busy() : tr("Open a program first.");
    if (row.tapped(tr("Start at…"), why_not)) context.state.page() = Page::start;
    if (row.tapped(tr("Dry run…"), why_not))
        context.state.dialog = key_grid(tr("With the spindle off"), dry_runs);

    if (machine_first(context, areas.next)) return;
    if (!now.program) return lead_to(context, areas.next, tr("Next: open a program"), Screen::job);
    if (!now.machine.setup.placed()) {
        context.hint = tr("The piece has not been found yet.");
        return lead_to(context, areas.next, tr("Next: align"), Screen::align);
    }
    if (!now.machine.confirmed) return confirm_button(context, areas.next);
    context.hint = context.controller().abilities.laser == true
                       ? tr("Goggles on. The laser will fire.")
                       : tr("Stand clear. The spindle will start.");
    if (context.ui.hold_button(areas.next,
                               {tr("Hold to cut"), {}, Look::primary, context.why_not_ready()})) {
        context.station.start_cut(context.press);
    }
}

void cutting_card(Context& context, const Rect& area) {
    const JobProgress& job = context.job();
    const ControllerStatus& controller = context.controller();
    if (job.at_program_pause) {
        Card card(context, area, tr("The program waits"));
        card.fact(tr("At line"), std::to_string(job.waiting_line));
        if (controller.spindle_on && controller.abilities.laser != true)
            card.text(tr("The spindle is still turning."), colour::amber, Font::strong);
        return card.text(program_says(context), colour::accent, Font::body);
    }
    Card card(context, area, tr("Cutting"));
    card.fact(tr("Feed"), context.units().feed(controller.feed));
    if (controller.abilities.laser == true) {
        card.fact(tr("Beam"), fmt::format("{:.0f} %", 100 * controller.rpm /
                                                          std::max(controller.full_power, 1.0)));
    } else {
        card.fact(tr("Spindle"), fmt::format("{:.0f} rpm", controller.rpm));
    }
    card.fact(tr("Sent to line"), std::to_string(job.sent_line));
    card.fact(tr("Accepted to line"), std::to_string(job.acknowledged_line));
    card.fact(tr("Finished to line"), std::to_string(job.finished_line));
}

void cutting(Context& context, const Areas& areas) {
    context.hint = tr("Stay by the machine.");
    cutting_card(context, areas.facts);
    const bool paused = context.controller().state == State::paused;
    if (Row(context, areas.actions, 1)
            .held(tr("Hold: lift out, and jog away"), paused ? "" : tr("Pause the job first."))) {
        context.station.step_away(context.press);
    }
    if (!machine_first(context, areas.next))
        next_tapped(context, areas.next, tr("Cutting…"), tr("Pause and Stop are at the top."));
}

/// Of several like pieces, those that are still to be cut after this one.
std::size_t pieces_left(const Alignment& alignment) {
    std::size_t left = 0;
    for (std::size_t i = 0; i < alignment.pieces.size(); ++i)
        left += i != alignment.piece && !alignment.is_cut(alignment.pieces[i]) ? 1 : 0;
    return left;
}

void next_sheet(Context& context) {
    const Alignment& alignment = context.now.alignment;
    const bool by_shape = !alignment.pieces.empty();
    context.state.view = alignment.began_above() || (by_shape && context.now.sees_from_above())
                             ? ViewMode::above
                             : ViewMode::camera;
    if (by_shape && pieces_left(alignment) == 0) {
        context.state.find = {alignment.search.method};
        context.state.show(Screen::align,
                           alignment.search.method == Method::by_eye ? Page::drag : Page::find);
        return context.station.next_sheet(context.press);
    }
    if (!by_shape && (alignment.marks.empty() || context.now.machine.setup.ignore_marks))
        return context.station.next_sheet(context.press);
    context.state.show(Screen::align);
    // Z zero is the one that has just been cut with, unless the first tool may be back in.
    context.state.vouched_z_zero.reset();
    if (!context.now.machine.setup.zeroed_for)
        context.state.vouched_z_zero = context.controller().offsets.origin.z;
    start_measuring(context, by_shape ? &Station::next_piece : &Station::next_sheet);
}

void ended(Context& context, const Areas& areas) {
    const JobProgress& job = context.job();
    const bool done = job.phase == Phase::done;
    context.hint = done ? tr("The job is done. Wait for the spindle to stand still.")
                        : tr("The job was not finished.");
    Card card(context, areas.facts, done ? tr("Done") : job.failure ? tr("Failed") : tr("Stopped"));
    card.fact(tr("Finished to line"), std::to_string(job.finished_line));
    if (done) card.fact(tr("Time"), clock_time(job.seconds_run));
    if (const std::size_t slips = context.now.watch->slips.size(); slips > 0)
        card.aside(slips == 1 ? tr("1 slip") : tr("{} slips", slips), colour::amber);
    if (job.failure) card.text(job.failure->told(), colour::amber);
    if (!done && context.controller().trusted && context.controller().state == State::idle)
        card.text(tr("The machine kept its position."));

    const std::string why_not = context.why_not_ready();
    Row row(context, areas.actions, 2);
    if (row.tapped(tr("Cut this piece again"))) context.machine().dismiss_job();
    if (done && row.tapped(tr("Go to…"), why_not)) context.state.dialog = go_to_dialog();
    if (!done && row.held(tr("Hold: next sheet"), why_not)) next_sheet(context);
    if (machine_first(context, areas.next)) return;
    if (done) {
        const std::size_t left = pieces_left(context.now.alignment);
        if (next_tapped(context, areas.next,
                        left > 0 ? tr("Next piece, of {} more", left) : tr("Next sheet"), why_not))
            next_sheet(context);
    } else if (!context.controller().trusted && context.controller().can_home) {
        if (next_held(context, areas.next, tr("Hold to home"), why_not))
            context.machine().home(context.press);
    } else if (next_tapped(context, areas.next, tr("Carry on"), why_not)) {
        context.station.carry_on();
    }
}

void main_area(Context& context, Rect area) {
    const JobProgress& job = context.job();
    // A correction passes through a break, but not one in which the operator may jog.
    if (job.on_break() && !context.watch_at_work()) {
        jog_pad(context, area);
    } else {
        watch_strip(context, area);
        if (context.state.page() == Page::watch) return watch_view(context, area);
        progress_bar(context, area.cut_bottom(84));
        if (job.under_way() || context.now.machine.confirmed) override_keys(context, area);
    }
    const bool to_confirm = job.phase == Phase::none && context.now.alignment.fit;
    work_view(
        context, area,
        {.warnings = to_confirm ? context.now.alignment.warnings : std::vector<std::string>{}});
}

}  // namespace

void cut_screen(Context& context, Areas areas) {
    const JobProgress& job = context.job();
    Page& page = context.state.page();
    const bool can_start = context.now.program && job.phase == Phase::none;
    if (page == Page::watch ? !has_watch(context) : !can_start) page = Page::usual;
    if (page == Page::start) return start_screen(context, areas);

    main_area(context, areas.main);
    if (context.watch_at_work()) return held_by_watch(context, areas);
    switch (job.phase) {
        case Phase::none: return before(context, areas);
        case Phase::cutting: return cutting(context, areas);
        case Phase::changing_tool: return changing_tool(context, areas);
        case Phase::away: return away(context, areas);
        default: return ended(context, areas);
    }
}

}  // namespace reticle::screens
