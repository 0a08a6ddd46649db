// What is wrong with the layout of one frame, judged from the panel's widget map.
#pragma once

#include <string>
#include <vector>

#include <nlohmann/json.hpp>

#include "core/geometry/vec.hpp"

namespace reticle::test {

/// `stop` and `pause` are those buttons' labels.
std::vector<std::string> layout_faults(const nlohmann::json& map, Vec2 window,
                                       const std::string& stop, const std::string& pause);

}  // namespace reticle::test
