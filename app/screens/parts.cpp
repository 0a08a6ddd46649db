#include "app/screens/parts.hpp"

#include <fmt/format.h>

#include "app/screens/dialogs.hpp"

namespace reticle::screens {
namespace {

std::string why_not_confirm(const Context& context) {
    const StationSnapshot& now = context.now;
    if (!now.program) return tr("Open a program first.");
    if (!context.why_not_ready().empty()) return context.why_not_ready();
    if (!now.machine.setup.placed()) return tr("Find the marks first.");
    if (!now.plan_is_current()) return tr("The job is still being checked.");
    return now.plan->refusal ? now.plan->refusal->told() : "";
}

}  // namespace

Card::Card(Context& context, Rect area, std::string_view heading)
    : context_(context), area_(area.inset(20, 8)), line_(std::min(area_.height / 6, 46.0)) {
    context.ui.canvas.text(area_.cut_top(line_, 0), heading, {Font::strong});
}

void Card::fact(std::string_view name, std::string_view value, ui::Colour tone) {
    context_.ui.fact(area_, line_, name, value, tone);
}

void Card::text(std::string_view text, ui::Colour tone) {
    area_.cut_top(context_.ui.canvas.paragraph(area_, text, {Font::small, tone}), 8);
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
    if (controller.state == State::paused || controller.state == State::pausing) {
        const std::string why_not =
            controller.state == State::pausing ? tr("The machine is still braking.") : "";
        context.hint = tr("Paused. Resume, or press Stop.");
        if (ui.hold_button(next, {tr("Hold to resume"), {}, Look::primary, why_not}))
            context.machine().resume(context.press);
    } else if (controller.state == State::alarm && controller.can_home) {
        if (ui.hold_button(next, {tr("Hold to home"), {}, Look::primary}))
            context.machine().home(context.press);
    } else if (controller.state == State::alarm) {
        if (ui.button(next, {tr("Unlock the machine"), {}, Look::primary}))
            context.machine().unlock();
    } else if (controller.state == State::offline && context.state.screen != Screen::setup) {
        lead_to(context, next, tr("Choose the controller"), Screen::setup);
    } else {
        return false;
    }
    return true;
}

void lead_to(Context& context, Rect next, const std::string& label, Screen screen,
             const std::string& why_not) {
    if (context.ui.button(next, {label, {}, Look::primary, why_not})) context.state.screen = screen;
}

void confirm_button(Context& context, Rect next) {
    const std::string why_not = why_not_confirm(context);
    const std::shared_ptr<const JobPlan> plan = context.now.plan;
    if (context.now.plan_is_current() && plan->refusal) {
        context.hint = plan->refusal->told();
    } else if (plan) {
        context.hint =
            tr("Check the blue line, {}, and that Z zero is on the stock.",
               plan->first_tool ? tr("that tool {} is in", *plan->first_tool) : tr("the tool"));
    }
    if (!context.ui.hold_button(next, {tr("Hold to confirm"), {}, Look::primary, why_not})) return;

    const auto confirm = [plan](Context& later) {
        later.machine().confirm(plan);
        later.state.screen = Screen::cut;
    };
    if (plan->cautions.empty()) return confirm(context);
    context.state.dialog =
        question(tr("Cut all the same?"), fmt::format("{}", fmt::join(plan->cautions, "\n\n")),
                 tr("Hold to accept"), confirm);
}

void start_looking(Context& context, const std::function<void(Station&, Press)>& start) {
    const ControllerStatus& controller = context.controller();
    if (controller.homed || context.state.accepted_unhomed == controller.epoch) {
        return start(context.station, context.press);
    }
    context.state.dialog =
        question(tr("Move all the same?"),
                 tr("The machine is not homed, so Reticle cannot know that the camera's moves stay "
                    "inside its "
                    "travel and clear of the clamps. Stay by the Stop button."),
                 tr("Hold to accept"), [start, epoch = controller.epoch](Context& later) {
                     later.state.accepted_unhomed = epoch;
                     start(later.station, later.press);
                 });
}

void start_measuring(Context& context, const std::function<void(Station&, Press)>& start) {
    constexpr double long_descent = 3;
    const std::optional<Calibration> calibration = context.now.calibration();
    const double descent =
        calibration ? context.controller().work_position().z - calibration->height : 0;
    const double zero = context.controller().offsets.origin.z;
    if (descent < long_descent || context.state.vouched_z_zero == zero)
        return start_looking(context, start);
    context.state.dialog = question(tr("Is Z zero on top of this stock, with this tool?"),
                                    tr("The tool will come down {:.0f} mm, to {:.1f} mm "
                                       "above Z zero, where the camera looks from.",
                                       descent, calibration->height),
                                    tr("Hold to go on"), [start, zero](Context& later) {
                                        later.state.vouched_z_zero = zero;
                                        start_looking(later, start);
                                    });
}

std::string with_sign(double value, int decimals) {
    std::string digits = fmt::format("{:.{}f}", std::abs(value), decimals);
    if (digits.find_first_of("123456789") == std::string::npos) return digits;
    return (value < 0 ? "−" : "+") + digits;
}

}  // namespace reticle::screens
