// What the steps of setting up the watch share: the cameras and their pictures.
#pragma once

#include "app/screens/context.hpp"
#include "core/machine/watch_setup.hpp"

namespace reticle::screens {

/// The profile's, or a blank one.
const WatchSetup& watch_setup(const Context& context);
/// Turns to that camera's picture, and to that step.
void show_watcher(Context& context, std::size_t which, WatchState::Step step);
/// Has the operator say which camera it is, and goes on to its target.
void choose_watcher(Context& context, std::size_t which);

/// The live picture, with the mask over it and keys for the other camera. Returns a tapped pixel.
std::optional<Vec2> watch_picture(Context& context, const Rect& rect);

/// What the simulator can do to the watch.
Dialog watch_props(const Context& context);

}  // namespace reticle::screens
