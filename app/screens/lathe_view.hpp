// The bar as the job turns it: in 3D, or in section with the path, as the operator sees it from
// above.
#pragma once

#include "app/screens/context.hpp"

namespace reticle::screens {

/// With the tool where it is, and the bar as far as the job has got.
void lathe_view(Context& context, const Rect& rect);

/// The open program's cut, to play and to slide through.
void lathe_preview(Context& context, Rect rect);

/// Of the bar that is shown, which is a guess until it is given.
double bar_diameter(Context& context);
void set_bar_diameter(Context& context, double diameter);

}  // namespace reticle::screens
