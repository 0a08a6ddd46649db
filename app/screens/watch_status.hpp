// What the watch for lost steps is doing, and what it asks.
#pragma once

#include "app/screens/context.hpp"

namespace reticle::screens {

/// It has been calibrated, though it may be switched off.
bool has_watch(const Context& context);
std::string watch_word(const Context& context);

/// If there is a watch, its state is cut from the top of `area`. A tap opens or shuts its view.
void watch_strip(Context& context, Rect& area);
/// The side of the Cut screen, while it measures or corrects.
void held_by_watch(Context& context, const Areas& areas);
/// Fills the area below the header, whatever the screen or dialog.
void watch_question(Context& context, Rect area);

}  // namespace reticle::screens
