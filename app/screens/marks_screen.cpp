// Choosing a program's marks, within Job: by tapping what it draws, by typing, or by tool.
#include <fmt/core.h>

#include "app/screens/dialogs.hpp"
#include "app/screens/parts.hpp"
#include "app/screens/preview.hpp"
#include "app/screens/shop_dialogs.hpp"

namespace reticle::screens {
namespace {

using marking::Choice;
using marking::ChosenMark;
using marking::Figure;

constexpr double finger_reach = 40;

Field size_field(const Context& context, std::optional<double> start) {
    return length_field(context, tr("Size"), start, 0.5, 12);
}

/// A hole is as wide as its drill, which only the rack or the operator knows.
std::optional<double> size_of(const Figure& figure, const ToolRack& rack) {
    if (!figure.is_hole()) return figure.mark.size;
    const auto tool = std::ranges::find(rack, figure.tool, &Tool::number);
    if (tool == rack.end() || !tool->diameter) return std::nullopt;
    return *tool->diameter + figure.mark.size;
}

/// A figure that is printed must not be cut. A hole that is already there may be drilled again.
void add_figures(Context& context, const std::vector<Figure>& figures, bool replace) {
    const auto add = [figures, replace](Context& later, const std::vector<double>& hole_size) {
        later.station.choose_marks([=, rack = later.now.rack](Choice& choice) {
            if (replace) choice.clear();
            for (const Figure& figure : figures) {
                choice.push_back({figure.mark, replace || !figure.is_hole()});
                choice.back().mark.size = size_of(figure, rack).value_or(hole_size[0]);
            }
        });
    };
    const auto sized = [&](const Figure& figure) {
        return size_of(figure, context.now.rack).has_value();
    };
    if (std::ranges::all_of(figures, sized)) return add(context, {0});
    context.state.dialog = numbers(tr("How wide is the hole?"), {size_field(context, {})}, add);
}

/// With no `index`, a new mark.
Dialog position_dialog(const Context& now, const Mark& start, std::optional<std::size_t> index) {
    const auto known = [&](double value) { return index ? std::optional(value) : std::nullopt; };
    const std::vector<Field> fields{length_field(now, "X", known(start.centre.x), -9999, 9999),
                                    length_field(now, "Y", known(start.centre.y), -9999, 9999),
                                    size_field(now, start.size)};
    return numbers(
        tr("The mark's centre, in the program"), fields,
        [=](Context& context, const std::vector<double>& typed) {
            const Mark mark{{typed[0], typed[1]}, start.shape, typed[2]};
            const Figure* drawn = marking::figure_at(*context.now.program->figures, mark);
            const bool printed =
                drawn != nullptr && std::abs(drawn->mark.size - mark.size) < 0.2 * mark.size;
            context.station.choose_marks([=](Choice& choice) {
                if (index) choice.at(*index).mark = mark;
                if (!index) choice.push_back({mark, printed});
            });
        });
}

Dialog mark_dialog(const OpenProgram& open, Units units, std::size_t index) {
    const ChosenMark chosen = open.choice[index];
    const auto edit = [index](void (*change)(Choice&, Choice::iterator)) {
        return [=](Context& context) {
            context.station.choose_marks([=](Choice& choice) {
                if (index < choice.size())
                    change(choice, choice.begin() + static_cast<std::ptrdiff_t>(index));
            });
        };
    };
    std::vector<Option> rows{
        {tr("Not a mark"), "", edit([](Choice& choice, auto mark) { choice.erase(mark); })},
        {tr("Position and size…"),
         units.point(chosen.mark.centre, 3) + ", " + units.length(chosen.mark.size, 2),
         [=](Context& context) {
             context.state.dialog = position_dialog(context, chosen.mark, index);
         }}};
    if (index > 0) {
        rows.push_back(
            {tr("Make it mark 1"), tr("Where the camera starts"),
             edit([](Choice& choice, auto mark) { std::rotate(choice.begin(), mark, mark + 1); })});
    }
    if (marking::figure_at(*open.figures, chosen.mark) != nullptr) {
        rows.push_back({chosen.left_out ? tr("Cut it too") : tr("Leave it out of the cut"),
                        chosen.left_out ? tr("It is left out now") : tr("It is cut now"),
                        edit([](Choice&, auto mark) { mark->left_out = !mark->left_out; })});
    }
    return options(tr("Mark {}", index + 1), std::move(rows));
}

void on_tap(Context& context, Vec2 at, double reach) {
    const OpenProgram& open = *context.now.program;
    const auto off = [&](const Mark& mark) {
        return std::max(0.0, length(mark.centre - at) - mark.size / 2);
    };
    const auto chosen = std::ranges::min_element(
        open.choice, {}, [&](const ChosenMark& each) { return off(each.mark); });
    const auto figure = std::ranges::min_element(
        open.figures->all, {}, [&](const Figure& each) { return off(each.mark); });
    const double to_chosen = chosen == open.choice.end() ? infinity : off(chosen->mark);
    const double to_figure = figure == open.figures->all.end() ? infinity : off(figure->mark);

    if (std::min(to_chosen, to_figure) > reach) {
        context.ui.remark =
            tr("There is no small circle, square or hole there. Zoom in, or type the position.");
    } else if (to_chosen <= to_figure ||
               (chosen != open.choice.end() &&
                length(chosen->mark.centre - figure->mark.centre) < 0.25)) {
        context.state.dialog = mark_dialog(open, context.units(),
                                           static_cast<std::size_t>(chosen - open.choice.begin()));
    } else {
        add_figures(context, {*figure}, false);
    }
}

Dialog shape_dialog(const Choice& choice) {
    const auto row = [size = choice.empty() ? 4 : choice.back().mark.size](const std::string& label,
                                                                           MarkShape shape) {
        return Option{label, "", [=](Context& context) {
                          context.state.dialog = position_dialog(context, {{}, shape, size}, {});
                      }};
    };
    return options(tr("The mark's shape"), {row(tr("Circle or hole"), MarkShape::circle),
                                            row(tr("Square"), MarkShape::square)});
}

Dialog tool_dialog(const marking::Figures& figures) {
    std::vector<Option> rows;
    for (const int tool : figures.marking_tools) {
        std::vector<Figure> drawn;
        std::ranges::copy_if(figures.all, std::back_inserter(drawn),
                             [&](const Figure& each) { return each.tool == tool; });
        if (drawn.empty()) continue;
        rows.push_back({tr("Tool {}", tool), tr("{} marks, none of them cut", drawn.size()),
                        [drawn](Context& context) { add_figures(context, drawn, true); }});
    }
    return options(tr("The tool whose paths are the marks"), std::move(rows));
}

}  // namespace

void marks_screen(Context& context, Areas areas) {
    const OpenProgram& open = *context.now.program;
    context.hint = tr("Tap each mark. The camera will start on the first.");
    if (context.ui.button(areas.main.cut_bottom(ui::target_size),
                          {tr("Second side of a board: go by its holes…")}))
        context.state.dialog = second_side_dialog(context);
    program_preview(
        context, areas.main,
        {[&](Vec2 at, double mm_per_unit) { on_tap(context, at, finger_reach * mm_per_unit); },
         true});

    Card card(context, areas.facts, tr("Marks"));
    card.fact(tr("Chosen"), std::to_string(open.choice.size()));
    card.fact(tr("Left out of the cut"),
              std::to_string(std::ranges::count(open.choice, true, &ChosenMark::left_out)));
    card.text(tr(
        "Three or four, far apart, are best. Tap a mark to change it. The choice is kept for this "
        "file."));

    ui::Ui& ui = context.ui;
    if (ui.button(areas.actions.column(0, 3), {tr("Type one")}))
        context.state.dialog = shape_dialog(open.choice);
    const std::string no_tool =
        open.figures->marking_tools.empty()
            ? tr("No tool in this program draws only small circles, squares or holes.")
            : "";
    if (ui.button(areas.actions.column(1, 3), {tr("By tool"), {}, Look::plain, no_tool}))
        context.state.dialog = tool_dialog(*open.figures);
    if (ui.button(areas.actions.column(2, 3), {tr("As in the file")})) {
        context.station.choose_marks(
            [own = marking::own_choice(*open.source)](Choice& choice) { choice = own; });
    }
    if (ui.button(areas.next, {tr("Done"), {}, Look::primary})) context.state.page() = Page::usual;
}

}  // namespace reticle::screens
