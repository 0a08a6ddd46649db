// An on-screen keyboard for addresses, names and G-code. A real one types into it too.
#pragma once

#include "app/widgets/widgets.hpp"

namespace reticle::ui {

struct Typing {
    std::string text;
    bool capitals = false;  ///< unshifted letters are
    bool shifted = false;
};

/// Draws the text and the keys into `area`, and edits the text. It needs five rows of targets.
void keyboard(Ui& ui, Rect area, Typing& typing);

}  // namespace reticle::ui
