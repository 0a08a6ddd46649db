#include "core/align/fit.hpp"

#include <Eigen/Core>
#include <Eigen/LU>

#include "core/base/words.hpp"

namespace reticle::align {
namespace {

/// Marks this close to one line cannot measure the stretch across it.
constexpr double least_breadth = 0.03;
/// So that a stretch of exactly the limit is not refused for a few microns of measurement.
constexpr double stretch_slack = 0.0002;
constexpr double squares_turn_doubt = radians(0.05);

/// The singular values, smaller first: the least and most that the map stretches any direction.
std::pair<double, double> extremes(Vec2 x_axis, Vec2 y_axis) {
    const double turning = std::hypot(x_axis.x + y_axis.y, x_axis.y - y_axis.x) / 2;
    const double flipping = std::hypot(x_axis.x - y_axis.y, x_axis.y + y_axis.x) / 2;
    return {std::abs(turning - flipping), turning + flipping};
}

Vec2 column(const Eigen::Matrix2d& matrix, int index) {
    return {matrix(0, index), matrix(1, index)};
}

Vec2 mean(const std::vector<Match>& matches, Vec2 Match::* frame) {
    Vec2 sum;
    for (const Match& match : matches) sum = sum + match.*frame;
    return sum / static_cast<double>(matches.size());
}

}  // namespace

double Fit::skew() const {
    return degrees(std::atan2(dot(placement.x_axis, placement.y_axis), placement.determinant()));
}

double Fit::worst_residual() const {
    return residuals.empty() ? 0 : std::ranges::max(residuals);
}

Fit best_fit(const std::vector<Match>& matches) {
    const Vec2 program_mean = mean(matches, &Match::program);
    const Vec2 machine_mean = mean(matches, &Match::machine);
    Eigen::Matrix2d spread = Eigen::Matrix2d::Zero();
    Eigen::Matrix2d paired = Eigen::Matrix2d::Zero();
    for (const Match& match : matches) {
        const Eigen::Vector2d from(match.program.x - program_mean.x,
                                   match.program.y - program_mean.y);
        const Eigen::Vector2d to(match.machine.x - machine_mean.x,
                                 match.machine.y - machine_mean.y);
        spread += from * from.transpose();
        paired += to * from.transpose();
    }

    Fit fit;
    const auto [breadth, span] = extremes(column(spread, 0), column(spread, 1));
    if (span < 1e-6) {
        fit.placement = Affine::turning(matches.front().turn.value_or(0));
    } else if (std::sqrt(breadth / span) < least_breadth) {
        const Vec2 x_axis = Vec2{paired.trace(), paired(1, 0) - paired(0, 1)} / spread.trace();
        fit = {{x_axis, {-x_axis.y, x_axis.x}, {}}, Model::similarity};
    } else {
        const Eigen::Matrix2d linear = paired * spread.inverse();
        fit = {{column(linear, 0), column(linear, 1), {}}, Model::affine};
    }
    fit.placement.shift = machine_mean - fit.placement.linear(program_mean);
    for (const Match& match : matches) {
        fit.residuals.push_back(length(fit.placement(match.program) - match.machine));
    }
    return fit;
}

double doubt_at(Vec2 program, const Fit& fit, const std::vector<Match>& matches) {
    const Vec2 middle = mean(matches, &Match::program);
    const Vec2 lever = program - middle;
    double noise = fit.worst_residual();
    Affine spread{{}, {}, {}};
    for (const Match& match : matches) {
        const Vec2 out = match.program - middle;
        spread = {spread.x_axis + out * out.x, spread.y_axis + out * out.y, {}};
        noise = std::max(noise, match.doubt);
    }
    if (fit.model == Model::shift) {
        return std::hypot(noise, matches.front().turn ? length(lever) * squares_turn_doubt : 0);
    }
    const double swing = fit.model == Model::affine
                             ? dot(lever, spread.inverse()(lever))
                             : dot(lever, lever) / (spread.x_axis.x + spread.y_axis.y);
    return noise * std::sqrt(1 / static_cast<double>(matches.size()) + swing);
}

std::string objection(const Fit& fit, Material material) {
    const Tolerance allowed = tolerance_of(material);
    const std::string stuff = material == Material::rigid ? tr("rigid stock") : tr("a print");
    if (fit.placement.determinant() <= 0)
        return tr("The marks lie as in a mirror: the piece is face down.");

    const auto [least, most] = extremes(fit.placement.x_axis, fit.placement.y_axis);
    const double stretch = most - 1 > 1 - least ? most - 1 : least - 1;
    if (std::abs(stretch) > allowed.stretch + stretch_slack) {
        return tr("The marks need a stretch of {:+.2f} %, and {} may have {:g} %.", stretch * 100,
                  stuff, allowed.stretch * 100);
    }
    if (std::abs(fit.skew()) > allowed.skew) {
        return tr("The marks are {:.2f}° out of square, and {} may be {:g}°.", std::abs(fit.skew()),
                  stuff, allowed.skew);
    }
    if (fit.worst_residual() > allowed.residual) {
        return tr("The marks disagree by {:.2f} mm, and on {} they may by {:g} mm.",
                  fit.worst_residual(), stuff, allowed.residual);
    }
    return "";
}

}  // namespace reticle::align
