// Measured marks in; a placement with its residuals out, or a refusal.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/align/material.hpp"
#include "core/geometry/affine.hpp"

namespace reticle::align {

struct Match {
    Vec2 program;
    Vec2 machine;
    std::optional<double> turn;  ///< radians; a square's own, which is good to a quarter turn
    double doubt = 0.01;         ///< one standard deviation of `machine`, each way
};

/// How much of the placement the marks can tell.
enum class Model {
    shift,       ///< one mark; turned too if it is a square
    similarity,  ///< two marks, or several in a row: also turn, and one stretch for X and Y
    affine,      ///< also separate stretches, and skew
};

struct Fit {
    Affine placement;  ///< program to machine
    Model model = Model::shift;
    std::vector<double> residuals;  ///< mm, one for each match

    double turn() const { return degrees(heading(placement.x_axis)); }
    Vec2 stretch() const { return {length(placement.x_axis), length(placement.y_axis)}; }
    /// Degrees by which the axes are less than square.
    double skew() const;
    double worst_residual() const;
};

/// Least squares, with no judgement. Needs one match at least.
Fit best_fit(const std::vector<Match>& matches);

/// Why `material` could not lie like that; empty if it could.
std::string objection(const Fit& fit, Material material);

/// One standard deviation of where the fit puts a program point, if the piece is as the model says.
double doubt_at(Vec2 program, const Fit& fit, const std::vector<Match>& matches);

}  // namespace reticle::align
