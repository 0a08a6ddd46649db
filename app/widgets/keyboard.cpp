#include "app/widgets/keyboard.hpp"

#include <cctype>

namespace reticle::ui {
namespace {

constexpr std::size_t longest = 200;
constexpr std::size_t columns = 12;
constexpr std::array<std::string_view, 4> plain{"1234567890.-", "qwertyuiop/$",
                                                "asdfghjkl_=:", "zxcvbnm"};
constexpr std::array<std::string_view, 4> shifted{"1234567890,+", "qwertyuiop?#", "asdfghjkl@&%",
                                                  "zxcvbnm"};

void draw_field(Canvas& canvas, Rect field, std::string_view text) {
    canvas.fill(field, colour::backdrop);
    field = field.inset(20, 0);
    // The end is what is being typed.
    while (canvas.width_of(text, Font::title) > field.width - 8) text.remove_prefix(1);
    canvas.text(field, text, {Font::title});
    canvas.fill({field.x + canvas.width_of(text, Font::title) + 2, field.centre().y - 16, 2, 32},
                colour::accent, 0);
}

}  // namespace

void keyboard(Ui& ui, Rect area, Typing& typing) {
    std::string typed = ui.touch.pointer().typed;
    Rect field = area.row(0, 5);
    if (ui.button(field.cut_right(140), {.icon = Icon::backspace, .id = "Backspace"}))
        drop_last_character(typing.text);

    const auto& rows = typing.shifted ? shifted : plain;
    for (std::size_t row = 0; row < rows.size(); ++row) {
        for (std::size_t column = 0; column < rows.at(row).size(); ++column) {
            const char key = rows.at(row)[column];
            const std::string label(
                1, typing.capitals != typing.shifted ? static_cast<char>(std::toupper(key)) : key);
            if (ui.button(area.row(row + 1, 5).column(column, columns), {label})) typed += label;
        }
    }
    Rect last = area.row(4, 5);
    const Look look = typing.shifted ? Look::chosen : Look::plain;
    if (ui.button(last.column(5, columns / 2), {.label = tr("Shift"), .look = look}))
        typing.shifted = !typing.shifted;
    Rect space = last.column(7, columns);
    space.width = last.column(9, columns).max().x - space.x;
    if (ui.button(space, {tr("Space")})) typed += ' ';

    if (typing.text.size() < longest) typing.text += typed;
    draw_field(ui.canvas, field, typing.text);
}

}  // namespace reticle::ui
