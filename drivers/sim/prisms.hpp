// Paints what has height: walls in a lamp's light, and shadows.
#pragma once

#include <span>

#include "drivers/sim/canvas.hpp"

namespace reticle::sim {

/// Far off, and high to one side.
struct Lamp {
    explicit Lamp(unsigned seed);

    /// From 0.45 to nearly 1, for a wall with that unit normal.
    double light_on(Vec2 outward) const;

    Vec2 towards;          ///< a unit vector
    double shadow_length;  ///< for each millimetre of height
};

/// A solid in the table frame, with the stuff to the left of each loop.
struct Prism {
    Loops loops;
    double bottom = 0;
    double top = 0;
    Stuff stuff = Stuff::mdf;
};

/// `face` paints the top, at its level. It may spill over the edges.
void paint_prism(const Canvas& canvas, const Prism& prism, const Lamp& lamp,
                 const std::function<void()>& face);

/// Darkens the level `z` under whatever rises above it. `softness` is the blur's sigma, in mm.
void paint_shadows(const Canvas& canvas, std::span<const Prism> prisms, double z, const Lamp& lamp,
                   double softness);

}  // namespace reticle::sim
