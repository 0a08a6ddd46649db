// Settings of the panel itself, whichever machine it works.
#pragma once

#include "app/screens/dialogs.hpp"

namespace reticle::screens {

/// Language, units and theme, in three rows.
void appearance_keys(Context& context, const Rect& area);
Dialog appearance_dialog();
std::string language_name(const Preferences& preferences);

Dialog keys_dialog();

}  // namespace reticle::screens
