// Tools, on a lathe: say which is in, and touch each off. Also the readout of its tip.
#include "app/screens/lathe_screens.hpp"
#include "app/screens/parts.hpp"
#include "app/screens/tool_picture.hpp"
#include "core/machine/tool_offsets.hpp"

namespace reticle::screens {
namespace {

constexpr double furthest = 2000;

/// On the panel X is always a diameter.
double shown_per_mm(std::size_t axis) {
    return axis == 0 ? 2 : 1;
}

std::string offset_words(const Context& context, int tool, std::size_t axis) {
    const std::optional<double> offset = offset_along(context.now.rack, tool, axis);
    return offset ? context.units().signed_length(*offset * shown_per_mm(axis), 3)
                  : tr("Not measured");
}

Dialog touch_off_dialog(const Context& context, std::size_t axis, Settles settles) {
    const Field field = axis == 0 ? length_field(context, tr("Diameter"), {}, 0, furthest)
                                  : length_field(context, "Z", 0, -furthest, furthest);
    return numbers(
        axis == 0 ? tr("The diameter that the tip touches")
                  : tr("The Z of the face that the tip touches"),
        {field},
        [=](Context& later, const std::vector<double>& typed) {
            later.station.touch_off(axis, typed[0] / shown_per_mm(axis), settles);
        },
        settles == Settles::work_zero ? tr("Hold: set work zero") : tr("Hold: set the offset"));
}

void tool_list(Context& context, const Rect& area) {
    const ToolRack& rack = context.now.rack;
    ui::Canvas& canvas = context.ui.canvas;
    canvas.fill(area, colour::card);
    if (rack.empty()) {
        canvas.paragraph(area.inset(40, 8),
                         tr("The rack is empty. Add the lathe's tools under Setup."),
                         {Font::strong, colour::quiet, ui::Align::centre}, true);
        return;
    }
    const auto paint = [&](Rect row, std::size_t i) {
        const Tool& tool = rack[i];
        const bool is_in = tool_in(context.now.machine) == tool.number;
        if (is_in) canvas.fill(row, colour::chosen);
        if (is_in) canvas.icon(row.cut_right(64).centre(), Icon::check, colour::accent, 32);
        tool_row(context, row, tool,
                 fmt::format("XØ {}    Z {}", offset_words(context, tool.number, 0),
                             offset_words(context, tool.number, 2)),
                 colour::accent, tool.x_offset && tool.length ? colour::quiet : colour::amber);
    };
    const auto tapped = context.ui.list("Tool list", area.inset(ui::gap, ui::gap), rack.size(),
                                        context.state.tool_scroll, paint);
    if (tapped) context.machine().name_tool(rack[*tapped].number);
}

void tool_card(Context& context, const Rect& area) {
    const std::optional<int> tool = tool_in(context.now.machine);
    Card card(context, area, tool ? tr("Tool {} is in", *tool) : tr("Which tool is in?"));
    if (!tool) return card.text(tr("Tap it in the list."), colour::amber);
    card.fact(tr("Offset in XØ"), offset_words(context, *tool, 0));
    card.fact(tr("Offset in Z"), offset_words(context, *tool, 2));
    card.text(
        tr("The first tool that is measured sets work zero. Touch the others to the same bar."));
}

}  // namespace

void touch_off_keys(Context& context, const Rect& area, Settles settles) {
    Row row(context, area, 2);
    for (const std::size_t axis : {0U, 2U}) {
        const char letter = "XYZ"[axis];
        if (row.tapped(settles == Settles::work_zero ? tr("Set work {}…", letter)
                                                     : tr("Measure {}…", letter),
                       context.why_not_ready()))
            context.state.dialog = touch_off_dialog(context, axis, settles);
    }
}

void lathe_tools_screen(Context& context, Areas areas) {
    jog_pad(context, areas.main);
    tool_list(context, areas.main);
    tool_card(context, areas.facts);
    touch_off_keys(context, areas.actions, Settles::tool_offset);
    context.hint = tr("Tap the tool that is in. Touch a diameter, then a face.");
    if (!machine_first(context, areas.next)) lead_on(context, areas.next);
}

void lathe_position(Context& context, Rect area) {
    ui::Canvas& canvas = context.ui.canvas;
    const StationSnapshot& now = context.now;
    const ControllerStatus& controller = context.controller();
    const bool known = controller.state != State::offline && controller.state != State::connecting;
    const Rect rows = area.inset(20, 12);
    canvas.fill(area, colour::card);
    for (const std::size_t axis : {0U, 2U}) {
        Rect row = rows.row(axis / 2, 3);
        canvas.text(row.cut_left(48, 0), axis == 0 ? "XØ" : "Z", {Font::title, colour::quiet});
        canvas.text(row.cut_right(34).inset(0, -4), context.units().name(),
                    {Font::small, colour::quiet, ui::Align::right});
        const double value = tip_position(now.machine, now.rack)[axis] * shown_per_mm(axis);
        const bool sure = known && controller.trusted && knows_tip(now.machine, now.rack, axis);
        canvas.figure(row, known ? context.units().number(value, 3) : "---",
                      sure ? colour::text : colour::disabled);
    }
    const std::optional<int> tool = tool_in(now.machine);
    const bool sure = knows_tip(now.machine, now.rack, 0) && knows_tip(now.machine, now.rack, 2);
    canvas.text(rows.row(2, 3),
                !tool  ? tr("Tool not known")
                : sure ? tr("Tip of tool {}", *tool)
                       : tr("Tool {}: not measured", *tool),
                {Font::body, sure ? colour::quiet : colour::amber});
}

}  // namespace reticle::screens
