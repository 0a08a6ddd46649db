#include "core/vision/dot/light.hpp"

#include "core/vision/least_squares.hpp"

namespace reticle::vision {

Vec2 light_slope(const std::vector<Lit>& lights) {
    Vec2 slope;
    std::vector<double> offs(lights.size());
    for (int round = 0; round < 4; ++round) {
        std::vector<double> sizes(lights.size());
        for (std::size_t i = 0; i < lights.size(); ++i) {
            const auto& [out, here, there] = lights[i];
            offs[i] = (here - there) / std::max(here + there, 1e-3) - dot(slope, out);
            sizes[i] = std::abs(offs[i]);
        }
        const double cutoff = 4 * quantile(std::move(sizes), 0.5) + 0.005;
        LeastSquares<2> squares;
        for (std::size_t i = 0; i < lights.size(); ++i)
            squares.add({lights[i].out.x, lights[i].out.y}, offs[i],
                        robust_weight(offs[i], cutoff));
        if (const auto solved = squares.solve()) slope = slope + Vec2{solved->x[0], solved->x[1]};
    }
    return slope;
}

}  // namespace reticle::vision
