// Makes whole figures of the separate lines and arcs that CAD programs save.
#pragma once

#include "core/artwork/drawing.hpp"

namespace reticle::artwork {

/// The widest gap between two ends that is taken for a slip of the hand.
inline constexpr double widest_gap = 0.1;

/// A number for each point, the same for those within about `gap` of each other. They count from 0.
std::vector<std::size_t> junctions_of(const std::vector<Vec2>& points, double gap);

/// Links open paths of one style wherever just two ends meet, by a line if they do not touch.
std::vector<Path> joined(std::vector<Path> paths, double gap);

/// Without repeats, and joined: first where ends touch, then across gaps up to the widest.
std::vector<Path> mended(std::vector<Path> paths);

}  // namespace reticle::artwork
