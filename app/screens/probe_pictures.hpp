// How each thing that is probed should be set out.
#pragma once

#include "app/screens/context.hpp"

namespace reticle::screens {

/// From the side.
void plate_picture(Context& context, const Rect& rect);
void setter_picture(Context& context, const Rect& rect);
/// From above.
void block_picture(Context& context, const Rect& rect);
/// The grid over the job; once it is probed, the higher points are larger.
void surface_picture(Context& context, const Rect& rect, const Surface& surface, bool probed);

}  // namespace reticle::screens
