// Paints the simulated table and what lies on it, in true perspective, at any scale.
#pragma once

#include <opencv2/core/mat.hpp>

#include "drivers/sim/scene.hpp"
#include "drivers/sim/viewport.hpp"

namespace reticle::sim {

/// 8-bit BGRA, with all that the tool has cut.
cv::Mat paint_scene(const Viewport& view, const Scene& scene, const Mechanics& mechanics);

/// The whole print with the true cut drawn over it, as the bytes of a PNG file.
std::string picture_of_cut(const Print& print, const std::vector<TruePoint>& trace);

}  // namespace reticle::sim
