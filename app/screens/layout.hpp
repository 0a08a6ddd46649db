// Where the panel's fixed parts lie. The input thread uses it too, to find Stop and Pause.
#pragma once

#include "app/screens/context.hpp"

namespace reticle::screens {

struct Layout {
    /// A window of that many pixels.
    explicit Layout(Vec2 window);

    double scale = 1;  ///< pixels a design unit
    Rect header;
    Rect pause;
    Rect stop;
    Rect body;  ///< all below those
    Rect tabs;
    Rect position;
    Areas areas;
};

}  // namespace reticle::screens
