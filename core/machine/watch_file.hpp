// The profile's [watch] section.
#pragma once

#include "core/machine/watch_setup.hpp"
#include "core/store/toml_reader.hpp"

namespace reticle {

WatchSetup read_watch(TomlReader table);
toml::table watch_table(const WatchSetup& setup);

}  // namespace reticle
