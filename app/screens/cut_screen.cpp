// Cut: start the job, follow it, change tools, and see how it ended.
#include <fmt/core.h>

#include "app/screens/parts.hpp"
#include "app/screens/work_view.hpp"
#include "core/base/text.hpp"

namespace reticle::screens {
namespace {

using Phase = JobProgress::Phase;

void progress_bar(Context& context, Rect rect) {
    const JobProgress& job = context.job();
    ui::Canvas& canvas = context.ui.canvas;
    canvas.fill(rect, colour::card);
    rect = rect.inset(20, 12);
    context.ui.bar(rect.cut_bottom(20, 6).inset(0, 3), job.fraction);
    const std::string left = job.under_way()    ? clock_time(job.seconds_left) + " left"
                             : job.plan         ? "Ran for " + clock_time(job.seconds_run)
                             : context.now.plan ? "About " + clock_time(context.now.plan->seconds())
                                                : "";
    canvas.text(rect, fmt::format("{:.0f} %", std::floor(job.fraction * 100)), {Font::title});
    canvas.text(rect, left, {Font::title, colour::quiet, ui::Align::right});
}

void before(Context& context, const Areas& areas) {
    const StationSnapshot& now = context.now;
    Card card(context, areas.facts, now.machine.confirmed ? "Confirmed" : "To confirm");
    if (now.program) {
        const JobSetup& setup = now.machine.setup;
        card.fact("Placed", setup.placement  ? "By camera"
                            : setup.placed() ? "At work zero"
                                             : "Not yet");
        card.fact("Tool", now.plan && now.plan->first_tool ? std::to_string(*now.plan->first_tool)
                                                           : "Not named");
        card.fact("Z zero",
                  fmt::format("Machine {}", with_sign(context.controller().offsets.origin.z, 2)));
        card.fact(
            "Lowest Z",
            with_sign(now.program->summary.bounds.empty() ? 0 : now.program->summary.bounds.min.z,
                      2) +
                " mm");
        card.travel_fact();
    }
    if (context.ui.button(areas.actions, {"Jog, or set the zero"}))
        context.state.screen = Screen::jog;

    if (machine_first(context, areas.next)) return;
    if (!now.program) return lead_to(context, areas.next, "Next: open a program", Screen::job);
    if (!now.machine.setup.placed()) {
        context.hint = "The camera has not found the marks yet.";
        return lead_to(context, areas.next, "Next: align", Screen::align);
    }
    if (!now.machine.confirmed) return confirm_button(context, areas.next);
    context.hint = context.controller().abilities.laser == true
                       ? "Goggles on. The laser will fire."
                       : "Stand clear. The spindle will start.";
    if (context.ui.hold_button(areas.next,
                               {"Hold to cut", {}, Look::primary, context.why_not_ready()})) {
        context.machine().start_cut(context.press);
    }
}

void cutting(Context& context, const Areas& areas) {
    const JobProgress& job = context.job();
    const ControllerStatus& controller = context.controller();
    context.hint = "Stay by the machine.";
    Card card(context, areas.facts, "Cutting");
    card.fact("Feed", fmt::format("{:.0f} mm/min", controller.feed));
    if (controller.abilities.laser == true) {
        card.fact("Beam", fmt::format("{:.0f} %",
                                      100 * controller.rpm / std::max(controller.full_power, 1.0)));
    } else {
        card.fact("Spindle", fmt::format("{:.0f} rpm", controller.rpm));
    }
    card.fact("Sent to line", std::to_string(job.sent_line));
    card.fact("Accepted to line", std::to_string(job.acknowledged_line));
    card.fact("Finished to line", std::to_string(job.finished_line));
    if (machine_first(context, areas.next)) return;
    context.ui.button(areas.next,
                      {"Cutting…", {}, Look::primary, "Pause and Stop are at the top."});
}

void changing_tool(Context& context, const Areas& areas) {
    const bool zeroed = context.job().tool_zeroed;
    context.hint = zeroed ? "Z is zeroed. Stand clear: the spindle will start."
                          : "The spindle is off. Change the tool.";
    Card card(context, areas.facts, fmt::format("Put in tool {}", context.job().tool));
    card.text("Jog until it touches the top of the stock, and zero Z there.", colour::text);
    card.text("Then the machine lifts, and finds its own way back.");

    const auto held = [&](const Rect& rect, const char* label, Look look) {
        return context.ui.hold_button(rect, {label, {}, look, why_not_idle(context.controller())});
    };
    Machine& machine = context.machine();
    if (zeroed && held(areas.actions, "Hold: zero Z again", Look::plain)) machine.set_zero(z_axis);
    if (!zeroed && held(areas.actions, "Hold: same length, go on", Look::plain))
        machine.continue_cut(context.press, true);
    if (machine_first(context, areas.next)) return;
    if (zeroed && held(areas.next, "Hold to go on", Look::primary))
        machine.continue_cut(context.press);
    if (!zeroed && held(areas.next, "Hold to zero Z here", Look::primary)) machine.set_zero(z_axis);
}

void ended(Context& context, const Areas& areas) {
    const JobProgress& job = context.job();
    const bool done = job.phase == Phase::done;
    context.hint = done ? "The job is done. Wait for the spindle to stand still."
                        : "The job was not finished.";
    Card card(context, areas.facts, done ? "Done" : job.failure ? "Failed" : "Stopped");
    card.fact("Finished to line", std::to_string(job.finished_line));
    if (done) card.fact("Time", clock_time(job.seconds_run));
    if (job.failure) card.text(job.failure->told(), colour::amber);
    if (!done && context.controller().trusted && context.controller().state == State::idle)
        card.text("The machine kept its position.");

    if (context.ui.button(areas.actions, {"Cut this piece again"})) context.machine().dismiss_job();
    if (machine_first(context, areas.next)) return;
    if (!context.ui.button(areas.next, {"Next piece", {}, Look::primary})) return;
    context.station.forget_alignment();
    context.state.view = ViewMode::camera;
    context.state.screen = context.now.alignment.marks.empty() ? Screen::jog : Screen::align;
}

}  // namespace

void cut_screen(Context& context, Areas areas) {
    const Phase phase = context.job().phase;
    if (phase == Phase::changing_tool) {
        jog_pad(context, areas.main);
    } else {
        progress_bar(context, areas.main.cut_bottom(ui::big_target_size));
    }
    const bool to_confirm = phase == Phase::none && context.now.alignment.fit;
    work_view(
        context, areas.main,
        {.warnings = to_confirm ? context.now.alignment.warnings : std::vector<std::string>{}});
    switch (phase) {
        case Phase::none: return before(context, areas);
        case Phase::cutting: return cutting(context, areas);
        case Phase::changing_tool: return changing_tool(context, areas);
        default: return ended(context, areas);
    }
}

}  // namespace reticle::screens
