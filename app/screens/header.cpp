#include "app/screens/header.hpp"

#include <fmt/core.h>

#include "app/screens/watch_status.hpp"

namespace reticle::screens {
namespace {

ui::Colour lamp_for(State state) {
    switch (state) {
        case State::offline:
        case State::alarm: return colour::red;
        case State::connecting:
        case State::pausing:
        case State::paused:
        case State::stopping: return colour::amber;
        default: return colour::green;
    }
}

/// A procedure or a job is one thing to the operator, though the controller rests between moves.
std::string word_for(const Context& context) {
    const State state = context.controller().state;
    const bool ordinary = state == State::idle || state == State::busy || state == State::running;
    if (!context.now.profile.drives()) return tr("Files only");
    if (context.watch_at_work()) return watch_word(context);
    if (ordinary && !context.now.activity.empty())
        return context.now.looking ? tr("Looking") : tr("Working");
    if (ordinary && context.job().phase == JobProgress::Phase::cutting) return tr("Cutting");
    if (ordinary && context.job().under_way()) return tr("Waiting");
    return name_of(state);
}

void draw_state(Context& context, Rect area) {
    ui::Canvas& canvas = context.ui.canvas;
    canvas.fill(area, colour::key, area.height / 2);
    canvas.disc(
        {area.x + 24, area.centre().y}, 8,
        context.now.profile.drives() ? lamp_for(context.controller().state) : colour::quiet);
    area.cut_left(40, 0);
    const std::string word = word_for(context);
    canvas.text(
        area, word,
        {canvas.width_of(word, Font::strong) < area.width - 8 ? Font::strong : Font::small});
}

/// Cut from the right of `area`.
void draw_standing(Context& context, Rect& area) {
    const ControllerStatus& controller = context.controller();
    const bool corrected = context.now.machine.correction != Vec3{};
    std::string homing = corrected            ? tr("Corrected")
                         : controller.homed   ? tr("Homed")
                         : controller.trusted ? tr("Not homed")
                                              : tr("Lost");
    // Which work system a running job is in is not known until it rests.
    const bool roams =
        context.job().phase == JobProgress::Phase::cutting && context.job().plan->several_systems;
    if (!roams) homing += fmt::format(" · G{}", 54 + controller.offsets.active);
    std::vector<std::pair<std::string, ui::Colour>> lines{
        {homing, controller.homed && !corrected ? colour::quiet : colour::amber}};
    // At rest, the machine looks safe to reach into.
    if (controller.spindle_on && controller.state != State::running &&
        controller.abilities.laser != true) {
        lines.emplace_back(tr("Spindle is on"), colour::amber);
    }
    if (context.simulated) lines.emplace_back(tr("SIMULATED"), colour::amber);

    ui::Canvas& canvas = context.ui.canvas;
    double width = 0;
    for (const auto& line : lines)
        width = std::max(width, canvas.width_of(line.first, Font::small));
    const Rect column = area.cut_right(width + 4).inset(0, lines.size() > 2 ? 2 : 12);
    for (std::size_t i = 0; i < lines.size(); ++i) {
        canvas.text(column.row(i, lines.size()), lines[i].first,
                    {Font::small, lines[i].second, ui::Align::right});
    }
}

}  // namespace

void draw_stop_and_pause(ui::Ui& ui, const Layout& layout) {
    ui.key(layout.pause, {tr("Pause"), Icon::pause});
    ui.key(layout.stop, {tr("STOP"), Icon::stop, Look::danger});
}

void draw_header(Context& context, Rect area, const Message& message) {
    ui::Canvas& canvas = context.ui.canvas;
    canvas.fill(area, colour::card);
    area = area.inset(16, 6);
    draw_state(context, area.cut_left(144, 16).inset(0, 16));
    if (context.now.profile.drives()) draw_standing(context, area);

    if (!message.text.empty()) {
        const ui::Colour tone = message.is_trouble ? colour::amber : colour::green;
        canvas.icon(area.cut_left(32, 10).centre(),
                    message.is_trouble ? Icon::warning : Icon::check, tone, 32);
        canvas.paragraph(area.inset(0, -5), message.text,
                         {Font::small, message.is_trouble ? tone : colour::text}, true);
        return;
    }
    const std::string hint = context.now.profile.drives() && !context.controller().reason.empty()
                                 ? context.controller().reason
                             : !context.now.activity.empty() ? context.now.activity + "…"
                                                             : context.hint;
    const std::size_t lines = canvas.wrap(hint, Font::small, area.width).size();
    if (lines > 2) {  // a driver's trouble matters more than the program's name
        canvas.paragraph(area.inset(0, -5), hint, {Font::small, colour::quiet}, true);
        return;
    }
    if (lines < 2) area = area.inset(0, 10);
    canvas.text(area.cut_top(36, 0),
                context.now.program ? context.now.program->name : tr("No program"), {Font::title});
    canvas.paragraph(area, hint, {Font::small, colour::quiet}, true);
}

void draw_position(Context& context, Rect area) {
    ui::Canvas& canvas = context.ui.canvas;
    const ControllerStatus& controller = context.controller();
    const bool known = controller.state != State::offline && controller.state != State::connecting;
    canvas.fill(area, colour::card);
    for (std::size_t axis = 0; axis < 3; ++axis) {
        Rect row = area.inset(20, 12).row(axis, 3);
        canvas.text(row.cut_left(28), std::string(1, "XYZ"[axis]), {Font::title, colour::quiet});
        canvas.text(row.cut_right(34).inset(0, -4), context.units().name(),
                    {Font::small, colour::quiet, ui::Align::right});

        canvas.figure(row,
                      known ? context.units().number(controller.work_position()[axis], 3) : "---",
                      known && controller.trusted ? colour::text : colour::disabled);
    }
}

}  // namespace reticle::screens
