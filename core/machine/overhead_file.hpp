// An overhead camera's section of the profile.
#pragma once

#include "core/machine/overhead.hpp"
#include "core/store/toml_reader.hpp"

namespace reticle {

Overhead read_overhead(TomlReader table);
toml::table overhead_table(const Overhead& camera);

}  // namespace reticle
