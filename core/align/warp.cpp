#include "core/align/warp.hpp"

#include <Eigen/Cholesky>

namespace reticle::align {
namespace {

/// The variance of the affine part, in square millimetres: so wide that the marks alone decide it.
constexpr double any_affine = 1e3;
/// Twice the log of the odds that a bend must win by, over mere scatter.
constexpr double flat_is_likelier = 8;
/// The share of a bend that is not as smooth as the model has it.
constexpr double unforeseen = 0.02;
/// In standard deviations.
constexpr double plainly_off = 6;

}  // namespace

Warp::Warp(const std::vector<Match>& matches, Material material) : marks_(matches) {
    const Affine to_program = best_fit(matches).placement.inverse();
    Box2 area;
    for (Match& mark : marks_) {
        mark.machine = to_program(mark.machine) - mark.program;
        area.add(mark.program);
    }
    middle_ = area.centre();
    reach_ = span_ = length(area.size());

    std::tuple best{settle() - flat_is_likelier, sway_, reach_};
    for (const double share : {0.3, 0.45, 0.7, 1.0}) {
        for (int step = 0; step < 12 && material == Material::print; ++step) {
            sway_ = std::ldexp(0.01, step);
            reach_ = span_ * share;
            best = std::min(best, {settle(), sway_, reach_});
        }
    }
    std::tie(std::ignore, sway_, reach_) = best;
    settle();
}

double Warp::kinship(Vec2 a, Vec2 b) const {
    return sway_ * sway_ * std::exp(-dot(a - b, a - b) / (2 * reach_ * reach_)) +
           any_affine * (1 + dot(a - middle_, b - middle_) / (span_ * span_));
}

double Warp::settle() {
    const auto count = std::ssize(marks_);
    Eigen::MatrixXd covariance(count, count);
    Eigen::MatrixXd left_over(count, 2);
    for (Eigen::Index i = 0; const Match& mark : marks_) {
        for (Eigen::Index j = 0; const Match& other : marks_)
            covariance(i, j++) = kinship(mark.program, other.program);
        covariance(i, i) += mark.doubt * mark.doubt;
        left_over.row(i++) << mark.machine.x, mark.machine.y;
    }
    const Eigen::LLT<Eigen::MatrixXd> factors(covariance);
    const Eigen::MatrixXd inverse = factors.solve(Eigen::MatrixXd::Identity(count, count));
    const Eigen::MatrixXd weights = factors.solve(left_over);
    inverse_.assign(inverse.data(), inverse.data() + inverse.size());
    weights_.clear();
    for (Eigen::Index i = 0; i < count; ++i) weights_.push_back({weights(i, 0), weights(i, 1)});
    return weights.cwiseProduct(left_over).sum() +
           4 * factors.matrixLLT().diagonal().array().log().sum();
}

Vec2 Warp::operator()(Vec2 program) const {
    Vec2 bent = program;
    for (std::size_t i = 0; i < marks_.size(); ++i)
        bent = bent + weights_[i] * kinship(program, marks_[i].program);
    return bent;
}

double Warp::doubt_at(Vec2 program) const {
    // By way of each mark's share in the answer: the textbook difference of two huge terms would
    // lose the microns.
    const std::size_t count = marks_.size();
    std::vector<double> shares(count);
    for (std::size_t j = 0; j < count; ++j) {
        const double kin = kinship(program, marks_[j].program);
        for (std::size_t i = 0; i < count; ++i) shares[i] += inverse_[j * count + i] * kin;
    }
    double variance = kinship(program, program);
    for (std::size_t i = 0; i < count; ++i) {
        variance += std::pow(shares[i] * marks_[i].doubt, 2) -
                    2 * shares[i] * kinship(program, marks_[i].program);
        for (std::size_t j = 0; j < count; ++j)
            variance += shares[i] * shares[j] * kinship(marks_[i].program, marks_[j].program);
    }
    double bend = 0;
    for (const Match& mark : marks_) bend = std::max(bend, is_flat() ? 0 : length(mark.machine));
    return std::hypot(std::sqrt(std::max(variance, 0.0)), unforeseen * bend);
}

std::optional<Dissent> dissenter(const std::vector<Match>& matches, Material material) {
    std::optional<Dissent> worst;
    double calmest = infinity;
    for (std::size_t i = 0; i < matches.size() && matches.size() >= 5; ++i) {
        std::vector<Match> others = matches;
        others.erase(others.begin() + static_cast<std::ptrdiff_t>(i));
        const Fit fit = best_fit(others);
        if (fit.model != Model::affine) continue;
        const Warp warp(others, material);
        const Match& mark = matches[i];
        const double by = length(fit.placement(warp(mark.program)) - mark.machine);
        const double spread = std::hypot(warp.doubt_at(mark.program), mark.doubt);
        if (by < tolerance_of(material).residual || by < plainly_off * spread) continue;
        // Beside a wrong mark its neighbours look wrong too; but only without it do the rest agree.
        const double unrest = material == Material::rigid ? fit.worst_residual() : spread / by;
        if (unrest < calmest) std::tie(calmest, worst) = std::pair(unrest, Dissent{i, by});
    }
    if (material == Material::rigid && calmest > tolerance_of(material).residual) worst.reset();
    return worst;
}

}  // namespace reticle::align
