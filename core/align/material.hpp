// What a piece can do between printing and cutting.
#pragma once

namespace reticle::align {

enum class Material {
    print,  ///< paper, vinyl or cloth, from a printer that may itself be off scale
    rigid,
};

struct Tolerance {
    double stretch = 0;   ///< either way, as a fraction
    double skew = 0;      ///< degrees
    double residual = 0;  ///< mm
};

constexpr Tolerance tolerance_of(Material material) {
    return material == Material::rigid ? Tolerance{0.005, 0.3, 0.1} : Tolerance{0.15, 2, 0.25};
}

}  // namespace reticle::align
