// A lathe's work, chuck and tool as solids. A section's x is the lathe's Z, and its y the radius.
// In the view the bar lies along X, and the tool comes from the front.
#pragma once

#include "app/views/scene.hpp"
#include "core/geometry/contour.hpp"

namespace reticle::views {

inline Vec3 in_lathe_view(Vec2 section_point) {
    return {section_point.x, -section_point.y, 0};
}

Body revolved(const Contours& half_section, std::uint32_t colour);

/// Of convex outlines, between two heights.
Body raised(const Contours& outlines, double bottom, double top, std::uint32_t colour);

/// Three jaws that grip the back of that bar, and their body.
std::vector<Body> chuck_for(const Box2& bar);

}  // namespace reticle::views
