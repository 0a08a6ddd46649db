// The smooth bend of a print, beyond what turn, stretch and skew explain.
#pragma once

#include "core/align/fit.hpp"

namespace reticle::align {

/// A Gaussian process through the marks. How supple it is, is chosen by likelihood, so marks that
/// only scatter as measurements do give no bend at all.
class Warp {
public:
    /// `matches` must not all lie in a line.
    explicit Warp(const std::vector<Match>& matches, Material material = Material::print);

    /// Within the program's frame: the placement of the best affine fit then applies.
    Vec2 operator()(Vec2 program) const;
    bool is_flat() const { return sway_ == 0; }
    /// One standard deviation of where a program point lies, placement included.
    double doubt_at(Vec2 program) const;

private:
    double kinship(Vec2 a, Vec2 b) const;
    /// Solves for the present `sway_` and `reach_`, and gives how unlikely that makes the marks.
    double settle();

    std::vector<Match> marks_;  ///< `machine` holds what the affine fit leaves over
    Vec2 middle_;
    double span_ = 0;
    double sway_ = 0;   ///< the bend's usual size
    double reach_ = 0;  ///< and the distance over which it changes
    std::vector<Vec2> weights_;
    std::vector<double> inverse_;  ///< of the marks' covariance
};

struct Dissent {
    std::size_t match = 0;
    double by = 0;  ///< from where the others put it
};

/// The one mark that lies where no smooth bend through the others would have it. Telling which
/// takes five marks or more.
std::optional<Dissent> dissenter(const std::vector<Match>& matches, Material material);

}  // namespace reticle::align
