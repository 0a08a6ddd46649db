// The firmwares that speak GRBL 1.1's protocol.
#pragma once

namespace reticle::grbl {

enum class Flavour { grbl, grblhal, fluidnc };

}  // namespace reticle::grbl
