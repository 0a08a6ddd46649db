// The bar in section, with the path in Z and X. The chuck is to the left, and the tool below.
#pragma once

#include "app/screens/context.hpp"
#include "core/turning/turned_stock.hpp"

namespace reticle::screens {

struct ToolPlace {
    int tool = 0;
    Vec2 tip;  ///< Z and the radius
};

void lathe_section(Context& context, const Rect& rect, const turning::TurnedStock& stock,
                   const ToolPlace& place, const Framing& framing);

/// Of the bar's length and girth, with room for the jaws and the tool: mm across a view's width.
double width_shown(const Box2& bar, const Rect& rect);

}  // namespace reticle::screens
