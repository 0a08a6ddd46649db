#include "app/screens/panel_settings.hpp"

#include "app/screens/keys.hpp"
#include "app/screens/parts.hpp"

namespace reticle::screens {
namespace {

const std::vector<std::string> language_codes{"en", "es", "pt"};
/// Each in itself, so that it can be found from any other.
const std::vector<std::string> language_names{"English", "Español", "Português"};

std::size_t language_index(const Preferences& preferences) {
    return static_cast<std::size_t>(std::ranges::find(language_codes, preferences.language) -
                                    language_codes.begin());
}

void give_key(Context& context, const KeyAction& action, const std::string& key) {
    try {
        context.host.change_preferences(
            [&](Preferences& panel) { assign_key(panel, action, key); });
    } catch (const Refusal& refusal) {
        context.ui.remark = refusal.told();
    }
    context.state.dialog = keys_dialog();
}

Dialog key_dialog(const KeyAction& action) {
    return [&action](Context& context, Rect area) {
        context.is_typing = true;
        if (!dialog_heading(context, area, translated(action.label)))
            context.state.dialog = keys_dialog();
        const Rect none = area.cut_bottom(ui::big_target_size).cut_right(344);
        context.ui.canvas.text(area, tr("Press the key that should do this."),
                               {Font::title, colour::text, ui::Align::centre});
        if (context.ui.button(none, {tr("No key")})) give_key(context, action, "");
        const std::string& pressed = context.ui.touch.pointer().key;
        if (!pressed.empty()) give_key(context, action, pressed);
        return true;
    };
}

std::vector<Option> key_rows(const Context& context) {
    std::vector<Option> rows;
    for (const KeyAction& action : key_actions()) {
        const std::string key = key_of(context.preferences, action);
        rows.push_back({translated(action.label), key.empty() ? tr("No key") : key,
                        [&action](Context& later) { later.state.dialog = key_dialog(action); }});
    }
    rows.push_back({tr("Put all the keys back"), "", [](Context& later) {
                        later.host.change_preferences(
                            [](Preferences& panel) { panel.keys.clear(); });
                        later.state.dialog = keys_dialog();
                    }});
    return rows;
}

}  // namespace

std::string language_name(const Preferences& preferences) {
    return language_names.at(language_index(preferences));
}

void appearance_keys(Context& context, const Rect& area) {
    std::size_t language = language_index(context.preferences);
    std::size_t inches = context.preferences.inches ? 1 : 0;
    std::size_t light = context.preferences.light ? 1 : 0;
    bool changed = context.ui.choice(area.row(0, 3), language_names, language);
    changed |= context.ui.choice(area.row(1, 3), {tr("Millimetres"), tr("Inches")}, inches);
    changed |=
        context.ui.choice(area.row(2, 3), {tr("Dark"), tr("Light, for a bright shop")}, light);
    if (!changed) return;
    context.host.change_preferences([&](Preferences& panel) {
        panel.language = language_codes.at(language);
        panel.inches = inches == 1;
        panel.light = light == 1;
    });
}

Dialog appearance_dialog() {
    return [](Context& context, Rect area) {
        const bool open = dialog_heading(context, area, tr("Language, units and theme"));
        appearance_keys(context, area);
        return open;
    };
}

Dialog keys_dialog() {
    return live_options(tr("Keyboard or keypad"), key_rows);
}

}  // namespace reticle::screens
