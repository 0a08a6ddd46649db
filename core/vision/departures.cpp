#include "core/vision/departures.hpp"

#include <complex>

#include "core/vision/least_squares.hpp"
#include "core/vision/samples.hpp"

namespace reticle::vision {
namespace {

/// What the model leaves unexplained at one pixel, and how that pixel responds to the model.
struct Miss {
    Vec2 way;  ///< the unit vector from the centre, in the outline's own frame
    double level = 0;
    double by_half = 0;
    double by_blur = 0;
    double by_stroke = 0;  ///< as it widens about its middle
    double by_contrast = 0;
};

std::vector<Miss> misses_of(const InkPicture& picture, const MarkModel& model) {
    std::vector<Miss> misses;
    for (const Sample& sample : samples_near(picture, model, 1)) {
        const Vec2 own = model.outline.to_own(sample.pixel);
        // Farther out there is more to fear from print near by than to learn of the mark.
        if (model.outline.distance(own) > 0.5 + 1.5 * model.blur) continue;
        const auto [level, slope, response] = model.predict(sample.pixel);
        const double by_half = response[MarkModel::half_part];
        misses.push_back({.way = own / std::max(length(own), 1e-9),
                          .level = sample.level - level,
                          .by_half = by_half,
                          .by_blur = response[MarkModel::blur_part],
                          .by_stroke = response[MarkModel::stroke_part] + by_half / 2,
                          .by_contrast = response[MarkModel::contrast_part]});
    }
    return misses;
}

/// Whole waves round a circle are independent of each other and of the model's own unknowns, so
/// least squares finds one by a plain sum.
Departure wave(const std::vector<Miss>& misses, int lobes, double noise) {
    std::complex<double> sum;
    double weight = 0;
    for (const Miss& miss : misses) {
        sum += miss.level * miss.by_half * std::pow(std::complex(miss.way.x, miss.way.y), lobes);
        weight += miss.by_half * miss.by_half / 2;
    }
    return {std::abs(sum) / weight, noise / std::sqrt(weight)};
}

/// The stretch is fitted again, and so is blur that is greater one way, from motion or the lens.
Departure swell(const std::vector<Miss>& misses, double noise) {
    LeastSquares<6> equations;
    for (const Miss& miss : misses) {
        const double cosine =
            miss.way.x * miss.way.x - miss.way.y * miss.way.y;  // of twice the angle
        const double sine = 2 * miss.way.x * miss.way.y;
        equations.add({miss.by_stroke * cosine, miss.by_stroke * sine, miss.by_half * cosine,
                       miss.by_half * sine, miss.by_blur * cosine, miss.by_blur * sine},
                      miss.level, 1);
    }
    const auto solution = equations.solve();
    if (!solution) return {};
    return {std::hypot(solution->x[0], solution->x[1]), noise * std::sqrt(solution->variance[0])};
}

/// The fit has hidden part of it in the size, blur, stroke and levels, so they are fitted again.
Departure rounding(const std::vector<Miss>& misses, double noise) {
    LeastSquares<6> equations;
    for (const Miss& miss : misses) {
        const Vec2 way = highest(miss.way, -miss.way);
        const double along_side = std::min(way.x, way.y) / std::max({way.x, way.y, 1e-9});
        const double cornerness = along_side * along_side * along_side;
        equations.add({-miss.by_half * cornerness, miss.by_half, miss.by_blur, miss.by_stroke,
                       miss.by_contrast, 1},
                      miss.level, 1);
    }
    equations.damp(3, 10 * noise * noise);  // a filled square has no stroke
    const auto solution = equations.solve();
    if (!solution) return {};
    return {solution->x[0], noise * std::sqrt(solution->variance[0])};
}

}  // namespace

Departures departures_from(const InkPicture& picture, const MarkFit& fit) {
    const std::vector<Miss> misses = misses_of(picture, fit.model);
    if (fit.model.outline.shape == MarkShape::square) {
        return {.rounding = rounding(misses, fit.noise)};
    }
    Departures departures;
    for (int lobes = 3; lobes <= 8; ++lobes)
        departures.lobes[lobes] = wave(misses, lobes, fit.noise);
    if (fit.model.stroke) departures.swell = swell(misses, fit.noise);
    return departures;
}

}  // namespace reticle::vision
