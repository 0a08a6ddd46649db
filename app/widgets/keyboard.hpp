// An on-screen keyboard for addresses and names.
#pragma once

#include "app/widgets/widgets.hpp"

namespace reticle::ui {

/// Draws the text and the keys into `area`, and edits `text`. It needs five rows of targets.
void keyboard(Ui& ui, Rect area, std::string& text, bool& capitals);

}  // namespace reticle::ui
