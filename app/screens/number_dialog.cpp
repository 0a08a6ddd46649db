// Entering numbers on a keypad.
#include <utility>

#include <fmt/core.h>

#include "app/screens/dialogs.hpp"
#include "app/screens/parts.hpp"
#include "core/base/text.hpp"

namespace reticle::screens {
namespace {

constexpr std::size_t most_characters = 10;

struct Entry {
    Field field;
    std::string text;
    bool fresh = true;  ///< the first key replaces what is there
    bool untouched = true;

    std::optional<double> value() const {
        std::optional<double> number = to_number(text);
        if (number) *number *= field.unit;
        if (untouched) number = field.start;  // as it was, and not as it is shown
        const bool fits = number && *number >= field.least && *number <= field.most;
        return fits && (!field.whole || *number == std::floor(*number)) ? number : std::nullopt;
    }

    void press(char key) {
        untouched = false;
        if (key == '-') {
            text = text.starts_with('-') ? text.substr(1) : "-" + text;
            return;
        }
        if (std::exchange(fresh, false)) text = text == "-" ? text : "";
        const bool second_point = key == '.' && text.find('.') != std::string::npos;
        if (!second_point && text.size() < most_characters) text += key;
    }
};

void keypad(ui::Ui& ui, Rect area, Entry& entry) {
    if (ui.button(area.cut_right(120).row(0, 4), {.icon = Icon::backspace, .id = "Backspace"})) {
        if (!entry.text.empty()) entry.text.pop_back();
        entry.fresh = entry.untouched = false;
    }
    constexpr std::string_view keys = "789456123-0.";
    for (const char typed : ui.touch.pointer().typed) {
        const char key = typed == ',' ? '.' : typed;
        if (keys.find(key) != std::string_view::npos) entry.press(key);
    }
    for (std::size_t i = 0; i < keys.size(); ++i) {
        const std::string label = keys[i] == '-' ? "+/−" : std::string(1, keys[i]);
        if (ui.button(area.row(i / 3, 4).column(i % 3, 3), {label})) entry.press(keys[i]);
    }
}

/// Returns whether it was tapped.
bool draw_entry(ui::Ui& ui, Rect rect, const Entry& entry, bool chosen) {
    const bool tapped =
        ui.button(rect, {"", {}, chosen ? Look::chosen : Look::plain, "", entry.field.name});
    rect = rect.inset(24, 0);
    ui.canvas.paragraph(rect.cut_left(rect.width * 0.46, 0), entry.field.name,
                        {Font::body, chosen ? colour::accent : colour::quiet}, true);
    ui.canvas.figure(rect, entry.text, entry.value() ? colour::text : colour::amber);
    return tapped;
}

}  // namespace

Field length_field(const Context& context, const std::string& name, std::optional<double> start,
                   double least, double most) {
    return {
        name + ", " + context.units().name(), start, least, most, false, context.units().size()};
}

Field feed_field(const Context& context, const std::string& name, double start, double least,
                 double most) {
    Field field = length_field(context, name, start, least, most);
    field.name += "/min";
    return field;
}

Dialog numbers(std::string title, const std::vector<Field>& fields,
               std::function<void(Context&, const std::vector<double>&)> done,
               std::string hold_label) {
    std::vector<Entry> entries;
    entries.reserve(fields.size());
    for (const Field& field : fields) {
        entries.push_back(
            {field, field.start
                        ? fmt::format("{}", std::round(*field.start / field.unit * 1e4) / 1e4)
                        : ""});
    }
    return [title = std::move(title), entries, done = std::move(done),
            hold_label = std::move(hold_label),
            chosen = std::size_t{0}](Context& context, Rect area) mutable {
        const bool open = dialog_heading(context, area, title);
        context.is_typing = true;
        context.hint = tr("Tap a line, then type its number.");
        keypad(context.ui, area.cut_right(area.width * 0.48, 24), entries[chosen]);
        const Rect done_rect = area.cut_bottom(ui::big_target_size);

        std::vector<double> values;
        std::string why_not;
        for (std::size_t i = 0; i < entries.size(); ++i) {
            const Field& field = entries[i].field;
            if (draw_entry(context.ui, area.cut_top(entries.size() > 3 ? ui::target_size : 84),
                           entries[i], i == chosen))
                chosen = i;
            values.push_back(entries[i].value().value_or(0));
            if (entries[i].value() || !why_not.empty()) continue;
            why_not = field.whole ? tr("{} must be a whole number from {:g} to {:g}.", field.name,
                                       field.least, field.most)
                                  : tr("{} must be a number from {:g} to {:g}.", field.name,
                                       field.least / field.unit, field.most / field.unit);
        }
        if (!(hold_label.empty() ? next_tapped(context, done_rect, tr("Done"), why_not)
                                 : next_held(context, done_rect, hold_label, why_not)))
            return open;
        done(context, values);
        return false;
    };
}

}  // namespace reticle::screens
