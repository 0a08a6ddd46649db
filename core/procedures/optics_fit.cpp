#include "core/procedures/optics_fit.hpp"

#include "core/align/fit.hpp"

namespace reticle {
namespace {

constexpr double most_barrel = 0.3;

/// With the lens given, the rest is the affine map from straightened pixels to the machine.
align::Fit fit_for(const Optics& optics, const std::vector<Observation>& observations) {
    std::vector<align::Match> matches;
    matches.reserve(observations.size());
    for (const auto& [machine, pixel] : observations) {
        matches.push_back({optics.straightened(pixel), machine});
    }
    return align::best_fit(matches);
}

/// The misfit has one minimum, so cutting off a third at a time finds it.
double best_barrel(Optics optics, const std::vector<Observation>& observations) {
    const auto misfit = [&](double barrel) {
        optics.barrel = barrel;
        double sum = 0;
        for (const double residual : fit_for(optics, observations).residuals)
            sum += residual * residual;
        return sum;
    };
    double low = -most_barrel;
    double high = most_barrel;
    while (high - low > 1e-5) {
        const double third = (high - low) / 3;
        if (misfit(low + third) < misfit(high - third)) {
            high -= third;
        } else {
            low += third;
        }
    }
    return low;
}

}  // namespace

OpticsFit fit_optics(int width, int height, const std::vector<Observation>& observations) {
    Optics optics{width, height};
    if (observations.size() >= 7) optics.barrel = best_barrel(optics, observations);
    const align::Fit fit = fit_for(optics, observations);
    // The mark moves in the picture against the way that the camera moves over the table.
    optics.mm_per_column = -fit.placement.x_axis;
    optics.mm_per_row = -fit.placement.y_axis;
    return {optics, fit.placement.shift, fit.worst_residual() / optics.mm_per_px()};
}

}  // namespace reticle
