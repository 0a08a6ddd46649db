#include "app/widgets/keyboard.hpp"

#include <cctype>

namespace reticle::ui {

void keyboard(Ui& ui, Rect area, std::string& text, bool& capitals) {
    constexpr std::size_t longest = 200;
    constexpr std::size_t columns = 12;
    constexpr std::array<std::string_view, 4> rows{"1234567890.:", "qwertyuiop/-",
                                                   "asdfghjkl_?=", "zxcvbnm@&%"};

    Rect field = area.row(0, 5);
    if (ui.button(field.cut_right(140), {.icon = Icon::backspace, .id = "Backspace"}) &&
        !text.empty()) {
        text.pop_back();
    }
    ui.canvas.fill(field, colour::backdrop);
    field = field.inset(20, 0);
    std::string_view tail = text;  // the end is what is being typed
    while (ui.canvas.width_of(tail, Font::title) > field.width - 8) tail.remove_prefix(1);
    ui.canvas.text(field, tail, {Font::title});
    ui.canvas.fill(
        {field.x + ui.canvas.width_of(tail, Font::title) + 2, field.centre().y - 16, 2, 32},
        colour::accent, 0);

    for (std::size_t row = 0; row < rows.size(); ++row) {
        for (std::size_t column = 0; column < rows.at(row).size(); ++column) {
            const char key = rows.at(row)[column];
            const std::string label(1, capitals ? static_cast<char>(std::toupper(key)) : key);
            const Rect rect = area.row(row + 1, 5).column(column, columns);
            if (ui.button(rect, {label}) && text.size() < longest) text += label;
        }
    }
    const Look look = capitals ? Look::chosen : Look::plain;
    if (ui.button(area.row(4, 5).column(5, columns / 2), {.label = tr("Capitals"), .look = look})) {
        capitals = !capitals;
    }
}

}  // namespace reticle::ui
