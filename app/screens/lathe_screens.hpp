// What takes the place of a mill's screens, or of parts of them, on a lathe.
#pragma once

#include "app/screens/dialogs.hpp"

namespace reticle::screens {

/// The Job screen, once a program is open. It leaves the first of the `actions` for Open.
void lathe_job(Context& context, const Areas& areas);
void lathe_tools_screen(Context& context, Areas areas);
// The side of the Cut screen.
void lathe_before_cut(Context& context, const Areas& areas);
void lathe_tool_change(Context& context, const Areas& areas);
void lathe_after_cut(Context& context, const Areas& areas);

/// X as a diameter, Z, and the tool whose tip they are.
void lathe_position(Context& context, Rect area);

/// One key for X and one for Z, each of which asks where the tip is.
void touch_off_keys(Context& context, const Rect& area, Settles settles);

}  // namespace reticle::screens
