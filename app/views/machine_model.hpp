// A gantry router, built to the size of the travel and posed at the tool's position.
#pragma once

#include "app/views/scene.hpp"
#include "app/views/solids.hpp"

namespace reticle::views {

void draw_bed(const Solids& solids, const Scene& scene);

void draw_gantry(const Solids& solids, const Scene& scene, const Orbit& orbit);

}  // namespace reticle::views
