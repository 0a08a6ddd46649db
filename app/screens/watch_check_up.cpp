// The machine check-up by the watching cameras: scale, backlash and repeatability.
#include "app/screens/dialogs.hpp"
#include "app/screens/parts.hpp"
#include "app/screens/watch_picture.hpp"
#include "app/screens/watch_steps.hpp"
#include "core/base/text.hpp"

namespace reticle::screens {
namespace {

constexpr double row_height = 38;

void draw_table(Context& context, Rect& area, const watch::CheckUp& check_up) {
    ui::Canvas& canvas = context.ui.canvas;
    Rect table = area.cut_top(4 * row_height + 16);
    canvas.fill(table, colour::card);
    table = table.inset(20, 8);
    const auto row = [&](const std::string& name, const std::array<std::string, 3>& cells,
                         Font font, ui::Colour tone) {
        Rect line = table.cut_top(row_height, 0);
        canvas.text(line.cut_left(40), name, {Font::strong, colour::quiet});
        for (std::size_t i = 0; i < cells.size(); ++i)
            canvas.text(line.column(i, cells.size()), cells.at(i), {font, tone, ui::Align::right});
    };
    row("", {tr("Scale error"), tr("Backlash"), tr("Repeatability")}, Font::body, colour::quiet);
    for (std::size_t axis = 0; axis < 3; ++axis) {
        const std::string name(1, "XYZ"[axis]);
        const std::optional<watch::AxisCheck>& check = check_up.axes.at(axis);
        if (!check) {
            row(name, {"", "", tr("No camera")}, Font::body, colour::quiet);
            continue;
        }
        row(name,
            {check->scale ? with_sign((*check->scale - 1) * 100, 2) + " %" : tr("No gauge"),
             context.units().length(check->backlash, 3),
             context.units().length(check->repeatability, 3)},
            Font::strong, colour::text);
    }
}

bool is_applied(const Context& context, const watch::Suggestion& suggestion) {
    const auto& settings = context.controller().settings;
    return settings && std::ranges::any_of(*settings, [&](const FirmwareSetting& setting) {
               // A firmware may keep fewer decimals than it is given.
               return setting.key == suggestion.key && setting.value != suggestion.present &&
                      std::abs(to_number(setting.value).value_or(infinity) -
                               to_number(suggestion.value).value_or(0)) < 0.01;
           });
}

Dialog apply_dialog(const watch::Suggestion& suggestion) {
    return question(tr("Change the firmware's setting?"),
                    tr("{} {}\n\nFrom {} to {}. A wrong setting can make the machine move too far "
                       "or too fast.",
                       suggestion.key, suggestion.meaning, suggestion.present, suggestion.value),
                    tr("Hold to change it"), [suggestion](Context& later) {
                        later.machine().change_setting(suggestion.key, suggestion.value);
                    });
}

void draw_suggestion(Context& context, Rect row, const watch::Suggestion& suggestion) {
    ui::Canvas& canvas = context.ui.canvas;
    const bool applied = is_applied(context, suggestion);
    const Rect key = row.cut_right(150);
    if (!applied) canvas.fill(key, colour::chosen);
    canvas.text(key, applied ? tr("Applied") : tr("Apply…"),
                {Font::body, applied ? colour::green : colour::accent, ui::Align::centre});
    row = row.inset(16, 6);
    canvas.text(row.cut_top(30, 0),
                tr("{} from {} to {}", suggestion.key, suggestion.present, suggestion.value),
                {Font::strong});
    canvas.text(row, suggestion.meaning, {Font::small, colour::quiet});
}

void draw_advice(Context& context, const Rect& area, const watch::CheckUp& check_up) {
    const std::vector<watch::Suggestion>& suggestions = check_up.suggestions;
    const auto paint = [&](const Rect& row, std::size_t i) {
        if (i < suggestions.size()) return draw_suggestion(context, row, suggestions[i]);
        context.ui.canvas.fill(row, colour::card);
        context.ui.canvas.paragraph(row.inset(16, 2), check_up.advice[i - suggestions.size()],
                                    {Font::small}, true);
    };
    const auto tapped = context.ui.list("Advice", area, suggestions.size() + check_up.advice.size(),
                                        context.state.watch.advice_scroll, paint);
    if (tapped && *tapped < suggestions.size() && !is_applied(context, suggestions[*tapped]))
        context.state.dialog = apply_dialog(suggestions[*tapped]);
}

Dialog gauge_dialog(const Context& context) {
    return numbers(
        tr("From the target to each gauge dot; 0 for none"),
        {length_field(context, tr("Middle to middle"), context.state.watch.gauge, 0, 2000)},
        [](Context& later, const std::vector<double>& typed) {
            later.state.watch.gauge = typed[0];
            later.state.watch.old_check_up = later.now.check_up;
        });
}

}  // namespace

void check_up_step(Context& context, const Areas& areas) {
    WatchState& state = context.state.watch;
    const std::shared_ptr<const watch::CheckUp>& result = context.now.check_up;
    if (result && result != state.old_check_up) {
        Rect area = areas.main;
        draw_table(context, area, *result);
        draw_advice(context, area, *result);
    } else {
        watch_picture(context, areas.main);
    }
    context.hint = tr("Clear the whole field, and jog the tool into it.");
    Card card(context, areas.facts, tr("Machine check-up"));
    card.fact(tr("Gauge"), state.gauge > 0 ? context.units().length(state.gauge, 2) : tr("None"));
    card.text(
        tr("Steps per millimetre can only be told by a gauge: a dot like the target, a "
           "measured distance from it along each axis."));

    Row row(context, areas.actions, 2);
    if (row.tapped(tr("Gauge…"), context.why_busy())) context.state.dialog = gauge_dialog(context);
    if (row.tapped(tr("Back"), context.why_busy())) state.step = {};
    if (machine_first(context, areas.next)) return;
    if (!next_held(context, areas.next, tr("Hold to check"), context.why_not_ready())) return;
    state.old_check_up = result;
    start_moving(context, [gauge = state.gauge](Station& station, Press press) {
        station.check_up(press, gauge);
    });
}

}  // namespace reticle::screens
