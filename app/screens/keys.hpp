// What the keys of a keyboard or keypad do.
#pragma once

#include <span>
#include <string>

#include "core/shop/preferences.hpp"

namespace reticle::screens {

struct KeyAction {
    const char* name;    ///< in the preferences
    const char* label;   ///< in English
    const char* target;  ///< the widget that it presses, in English
    const char* usual_key;
};

/// The input thread acts on these two itself.
inline constexpr std::string_view stop_action = "stop";
inline constexpr std::string_view pause_action = "pause";

std::span<const KeyAction> key_actions();

/// Empty if it has none.
std::string key_of(const Preferences& preferences, const KeyAction& action);
const KeyAction* action_of(const Preferences& preferences, const std::string& key);

/// Takes the key from whatever had it. Refuses to leave Stop without one.
void assign_key(Preferences& preferences, const KeyAction& action, const std::string& key);

}  // namespace reticle::screens
