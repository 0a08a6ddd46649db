// A watching camera's target and landmark, in the profile.
#pragma once

#include "core/geometry/target.hpp"
#include "core/store/toml_reader.hpp"

namespace reticle {

Target read_target(TomlReader table);
toml::table target_table(const Target& target);

Landmark read_landmark(TomlReader table);
toml::table landmark_table(const Landmark& landmark);

}  // namespace reticle
