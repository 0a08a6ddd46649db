// What a piece can do between printing and cutting.
#pragma once

namespace reticle::align {

enum class Material {
    print,  ///< paper, vinyl or cloth, from a printer that may itself be off scale
    rigid,
};

}  // namespace reticle::align
