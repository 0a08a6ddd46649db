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
    const std::string left = job.under_way() ? clock_time(job.seconds_left) + " left"
                             : job.plan      ? tr("Ran for ") + clock_time(job.seconds_run)
                             : context.now.plan
                                 ? tr("About ") + clock_time(context.now.plan->seconds())
                                 : "";
    canvas.text(rect, fmt::format("{:.0f} %", std::floor(job.fraction * 100)), {Font::title});
    canvas.text(rect, left, {Font::title, colour::quiet, ui::Align::right});
}

void before(Context& context, const Areas& areas) {
    const StationSnapshot& now = context.now;
    Card card(context, areas.facts, now.machine.confirmed ? tr("Confirmed") : tr("To confirm"));
    if (now.program) {
        const JobSetup& setup = now.machine.setup;
        card.fact(tr("Placed"), setup.placement  ? tr("By camera")
                                : setup.placed() ? tr("At work zero")
                                                 : tr("Not yet"));
        card.fact(tr("Tool"), now.plan && now.plan->first_tool
                                  ? std::to_string(*now.plan->first_tool)
                                  : tr("Not named"));
        card.fact(tr("Z zero"),
                  tr("Machine {}", with_sign(context.controller().offsets.origin.z, 2)));
        card.fact(
            tr("Lowest Z"),
            with_sign(now.program->summary.bounds.empty() ? 0 : now.program->summary.bounds.min.z,
                      2) +
                " mm");
        card.travel_fact();
    }
    if (context.ui.button(areas.actions, {tr("Jog, or set the zero")}))
        context.state.screen = Screen::jog;

    if (machine_first(context, areas.next)) return;
    if (!now.program) return lead_to(context, areas.next, tr("Next: open a program"), Screen::job);
    if (!now.machine.setup.placed()) {
        context.hint = tr("The camera has not found the marks yet.");
        return lead_to(context, areas.next, tr("Next: align"), Screen::align);
    }
    if (!now.machine.confirmed) return confirm_button(context, areas.next);
    context.hint = context.controller().abilities.laser == true
                       ? tr("Goggles on. The laser will fire.")
                       : tr("Stand clear. The spindle will start.");
    if (context.ui.hold_button(areas.next,
                               {tr("Hold to cut"), {}, Look::primary, context.why_not_ready()})) {
        context.machine().start_cut(context.press);
    }
}

void cutting(Context& context, const Areas& areas) {
    const JobProgress& job = context.job();
    const ControllerStatus& controller = context.controller();
    context.hint = tr("Stay by the machine.");
    Card card(context, areas.facts, tr("Cutting"));
    card.fact(tr("Feed"), fmt::format("{:.0f} mm/min", controller.feed));
    if (controller.abilities.laser == true) {
        card.fact(tr("Beam"), fmt::format("{:.0f} %", 100 * controller.rpm /
                                                          std::max(controller.full_power, 1.0)));
    } else {
        card.fact(tr("Spindle"), fmt::format("{:.0f} rpm", controller.rpm));
    }
    card.fact(tr("Sent to line"), std::to_string(job.sent_line));
    card.fact(tr("Accepted to line"), std::to_string(job.acknowledged_line));
    card.fact(tr("Finished to line"), std::to_string(job.finished_line));
    if (machine_first(context, areas.next)) return;
    context.ui.button(areas.next,
                      {tr("Cutting…"), {}, Look::primary, tr("Pause and Stop are at the top.")});
}

void changing_tool(Context& context, const Areas& areas) {
    const bool zeroed = context.job().tool_zeroed;
    context.hint = zeroed ? tr("Z is zeroed. Stand clear: the spindle will start.")
                          : tr("The spindle is off. Change the tool.");
    Card card(context, areas.facts, tr("Put in tool {}", context.job().tool));
    card.text(tr("Jog until it touches the top of the stock, and zero Z there."), colour::text);
    card.text(tr("Then the machine lifts, and finds its own way back."));

    const auto held = [&](const Rect& rect, const std::string& label, Look look) {
        return context.ui.hold_button(rect, {label, {}, look, why_not_idle(context.controller())});
    };
    Machine& machine = context.machine();
    if (zeroed && held(areas.actions, tr("Hold: zero Z again"), Look::plain))
        machine.set_zero(z_axis);
    if (!zeroed && held(areas.actions, tr("Hold: same length, go on"), Look::plain))
        machine.continue_cut(context.press, true);
    if (machine_first(context, areas.next)) return;
    if (zeroed && held(areas.next, tr("Hold to go on"), Look::primary))
        machine.continue_cut(context.press);
    if (!zeroed && held(areas.next, tr("Hold to zero Z here"), Look::primary))
        machine.set_zero(z_axis);
}

void ended(Context& context, const Areas& areas) {
    const JobProgress& job = context.job();
    const bool done = job.phase == Phase::done;
    context.hint = done ? tr("The job is done. Wait for the spindle to stand still.")
                        : tr("The job was not finished.");
    Card card(context, areas.facts, done ? tr("Done") : job.failure ? tr("Failed") : tr("Stopped"));
    card.fact(tr("Finished to line"), std::to_string(job.finished_line));
    if (done) card.fact(tr("Time"), clock_time(job.seconds_run));
    if (job.failure) card.text(job.failure->told(), colour::amber);
    if (!done && context.controller().trusted && context.controller().state == State::idle)
        card.text(tr("The machine kept its position."));

    if (context.ui.button(areas.actions, {tr("Cut this piece again")}))
        context.machine().dismiss_job();
    if (machine_first(context, areas.next)) return;
    if (!context.ui.button(areas.next, {tr("Next piece"), {}, Look::primary})) return;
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
