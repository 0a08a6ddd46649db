// The parts that every screen has: state and message, Stop and Pause, and the position.
#pragma once

#include "app/screens/layout.hpp"

namespace reticle::screens {

/// Only draws them. They act in the input thread, on the press itself.
void draw_stop_and_pause(ui::Ui& ui, const Layout& layout);

/// A message, if there is one, takes the place of the program's name and the hint.
void draw_header(Context& context, Rect area, const Message& message);

void draw_position(Context& context, Rect area);

}  // namespace reticle::screens
