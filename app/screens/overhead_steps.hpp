// The steps of setting up an overhead camera.
#pragma once

#include "app/screens/context.hpp"
#include "core/procedures/lens_session.hpp"

namespace reticle::screens {

/// Of the camera that is being set up.
inline const Overhead& settings(const Context& context) {
    return context.now.profile.overheads[context.state.overhead.camera];
}

/// As true as it is known: raw, with the lens taken out, or laid on the table. Returns the frame.
std::optional<Frame> show_picture(Context& context, const Rect& rect,
                                  const LensProgress* progress = nullptr);

void begin_lens(Context& context, const vision::Board& board);
void lens_step(Context& context, const Areas& areas);
void begin_rings(Context& context);
void rings_step(Context& context, Areas areas);

}  // namespace reticle::screens
