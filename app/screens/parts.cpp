#include "app/screens/parts.hpp"

#include <fmt/format.h>

#include "app/screens/dialogs.hpp"
#include "app/screens/watch_status.hpp"
#include "core/machine/pendant_setup.hpp"

namespace reticle::screens {
namespace {

std::string why_not_confirm(const Context& context) {
    const StationSnapshot& now = context.now;
    if (!now.program) return tr("Open a program first.");
    if (!context.why_not_ready().empty()) return context.why_not_ready();
    if (!now.machine.setup.placed()) return tr("Find the piece first.");
    if (!now.plan_is_current()) return tr("The job is still being checked.");
    return now.plan->refusal ? now.plan->refusal->told() : "";
}

}  // namespace

Card::Card(Context& context, Rect area, std::string_view heading)
    : context_(context),
      area_(area.inset(20, 8)),
      line_(std::min(area_.height / 6, 46.0)),
      heading_(area_.cut_top(line_, 0)) {
    context.ui.canvas.text(heading_, heading, {Font::strong});
}

void Card::aside(std::string_view text, ui::Colour tone) {
    context_.ui.canvas.text(heading_, text, {Font::strong, tone, ui::Align::right});
}

void Card::fact(std::string_view name, std::string_view value, ui::Colour tone) {
    context_.ui.fact(area_, line_, name, value, tone);
}

void Card::keyed_fact(ui::Colour key, std::string_view name, std::string_view value) {
    Rect line = area_.cut_top(line_, 0);
    context_.ui.canvas.disc(line.cut_left(16, 10).centre(), 8, key);
    context_.ui.fact(line, line_, name, value);
}

void Card::text(std::string_view text, ui::Colour tone, Font font) {
    area_.cut_top(context_.ui.canvas.paragraph(area_, text, {font, tone}), 8);
}

void Card::line(std::string_view text, ui::Colour tone) {
    context_.ui.canvas.text(area_.cut_top(28, 4), text, {Font::body, tone});
}

void Card::travel_fact() {
    const StationSnapshot& now = context_.now;
    if (!now.plan_is_current() || !now.machine.setup.placed())
        return fact(tr("Inside travel"), "…", colour::quiet);
    if (now.plan->refusal) return fact(tr("Can be cut"), tr("No"), colour::amber);
    const bool known = context_.controller().homed && context_.controller().travel;
    fact(tr("Inside travel"), known ? tr("Yes") : tr("Not known"),
         known ? colour::text : colour::amber);
}

bool machine_first(Context& context, Rect next) {
    const ControllerStatus& controller = context.controller();
    ui::Ui& ui = context.ui;
    if (context.watch_at_work()) {
        context.hint = tr("The watch has held the job. Stand clear: it may go on by itself.");
        next_tapped(context, next, watch_word(context) + "…", tr("Pause and Stop are at the top."));
    } else if (controller.state == State::paused || controller.state == State::pausing) {
        const std::string why_not =
            controller.state == State::pausing ? tr("The machine is still braking.") : "";
        context.hint = tr("Paused. Resume, or press Stop.");
        if (ui.hold_button(next, {tr("Hold to resume"), {}, Look::primary, why_not}))
            context.machine().resume(context.press);
    } else if (controller.state == State::alarm && controller.can_home && !controller.homed &&
               !context.job().under_way()) {
        if (ui.hold_button(next, {tr("Hold to home"), {}, Look::primary}))
            context.machine().home(context.press);
    } else if (controller.state == State::alarm) {
        if (ui.button(next, {tr("Unlock the machine"), {}, Look::primary}))
            context.machine().unlock();
    } else if (controller.state == State::offline && context.now.profile.drives() &&
               context.state.screen != Screen::setup) {
        if (!lead_to_lesson(context, next))
            lead_to(context, next, tr("Choose the controller"), Screen::setup);
    } else {
        return false;
    }
    return true;
}

bool lead_to_lesson(Context& context, Rect next) {
    const ControllerStatus& controller = context.controller();
    if (!controller.pendant_view || (controller.pendant && controller.pendant->baud)) return false;
    lead_to(context, next, tr("Next: learn the pendant"), Screen::console);
    return true;
}

void lead_to(Context& context, Rect next, const std::string& label, Screen screen,
             const std::string& why_not) {
    if (next_tapped(context, next, label, why_not)) context.state.screen = screen;
}

void lead_on(Context& context, Rect next) {
    const StationSnapshot& now = context.now;
    if (!now.program) return lead_to(context, next, tr("Next: open a program"), Screen::job);
    const bool placed = now.machine.setup.placed() || context.job().under_way();
    lead_to(context, next, placed ? tr("Next: cut") : tr("Next: align"),
            placed ? Screen::cut : Screen::align);
}

std::string or_refusal(const Context& context, const std::string& hint) {
    const StationSnapshot& now = context.now;
    const bool refused = now.plan_is_current() && now.machine.setup.placed() && now.plan->refusal;
    return refused ? now.plan->refusal->told() : hint;
}

void confirm_button(Context& context, Rect next) {
    const std::string why_not = why_not_confirm(context);
    const std::shared_ptr<const JobPlan> plan = context.now.plan;
    if (context.now.plan_is_current() && plan->refusal) {
        context.hint = plan->refusal->told();
    } else if (context.now.stock.zero_on_table) {
        context.hint = tr("Check the blue line, the tool, and that Z zero is on the table.");
    } else if (plan) {
        context.hint =
            plan->first_tool
                ? tr("Check the blue line, that tool {} is in, and that Z zero is on the stock.",
                     *plan->first_tool)
                : tr("Check the blue line, the tool, and that Z zero is on the stock.");
    }
    if (!context.ui.hold_button(next, {tr("Hold to confirm"), {}, Look::primary, why_not})) return;

    const auto confirm = [plan](Context& later) {
        later.machine().confirm(plan);
        later.state.screen = Screen::cut;
    };
    std::vector<std::string> cautions = plan->cautions;
    if (const std::string found = context.now.verdict.caution(); !found.empty())
        cautions.insert(cautions.begin(), found);
    if (cautions.empty()) return confirm(context);
    context.state.dialog =
        question(tr("Cut all the same?"), fmt::format("{}", fmt::join(cautions, "\n\n")),
                 tr("Hold to accept"), confirm);
}

void start_moving(Context& context, const std::function<void(Station&, Press)>& start) {
    const ControllerStatus& controller = context.controller();
    if ((controller.homed && controller.travel) || !context.now.profile.drives() ||
        context.state.accepted_unhomed == controller.epoch) {
        return start(context.station, context.press);
    }
    const std::string why =
        controller.homed
            ? tr("The machine's travel is not set, so Reticle cannot know that these moves stay "
                 "inside it. Stay by the Stop button.")
            : tr("The machine is not homed, so Reticle cannot know that these moves stay inside "
                 "its travel and clear of the clamps. Stay by the Stop button.");
    context.state.dialog = question(tr("Move all the same?"), why, tr("Hold to accept"),
                                    [start, epoch = controller.epoch](Context& later) {
                                        later.state.accepted_unhomed = epoch;
                                        start(later.station, later.press);
                                    });
}

void vouch_for_zero(Context& context, const std::string& why,
                    const std::function<void(Context&)>& then) {
    const double zero = context.controller().offsets.origin.z;
    if (context.state.vouched_z_zero == zero) return then(context);
    context.state.dialog =
        question(context.now.stock.zero_on_table && context.state.screen != Screen::setup
                     ? tr("Is Z zero on the table, with this tool?")
                     : tr("Is Z zero on top of this stock, with this tool?"),
                 why, tr("Hold to go on"), [then, zero](Context& later) {
                     later.state.vouched_z_zero = zero;
                     then(later);
                 });
}

void start_measuring(Context& context, const std::function<void(Station&, Press)>& start) {
    constexpr double long_descent = 3;
    const std::optional<Calibration> calibration = context.now.calibration();
    const double descent =
        calibration ? context.controller().work_position().z - calibration->height : 0;
    if (descent < long_descent) return start_moving(context, start);
    vouch_for_zero(
        context,
        tr("The tool will come down {}, to {} above Z zero, where the camera looks from.",
           context.units().length(descent, 0), context.units().length(calibration->height, 1)),
        [start](Context& later) { start_moving(later, start); });
}

void start_probing(Context& context, const std::function<void(Station&, Press)>& start) {
    if (context.now.machine.probe_proven) return start(context.station, context.press);
    context.state.dialog = [start](Context& later, Rect area) {
        if (later.now.machine.probe_proven) {
            later.ui.remark = tr("The probe works. Put it in place, and hold the button again.");
            return false;
        }
        return question(tr("Test the probe first"),
                        tr("Clip its wire to the tool, and touch the two together. If the wire is "
                           "off or broken, nothing stops the tool."),
                        tr("Hold to probe untested"),
                        [start](Context& now) { start(now.station, now.press); })(later, area);
    };
}

std::string why_not_measure(const Context& context) {
    if (!context.why_not_ready().empty()) return context.why_not_ready();
    if (!context.now.camera) return tr("Choose a camera on the Setup screen first.");
    if (context.now.draft) return tr("Finish or cancel the calibration on the Setup screen first.");
    return context.now.profile.calibration ? ""
                                           : tr("Calibrate the camera on the Setup screen first.");
}

bool next_tapped(Context& context, Rect next, const std::string& label,
                 const std::string& why_not) {
    return context.ui.button(next, {label, {}, Look::primary, why_not});
}

bool next_held(Context& context, Rect next, const std::string& label, const std::string& why_not) {
    return context.ui.hold_button(next, {label, {}, Look::primary, why_not});
}

}  // namespace reticle::screens
