// Each limit has a part that grows with the mark, for lens and printer, and a part that grows with
// the noise, so that a clean picture is judged strictly and a poor one fairly.
#include "core/vision/verdict.hpp"

#include <complex>

#include "core/vision/least_squares.hpp"

namespace reticle::vision {
namespace {

double wave_error(const Rim& rim, double noise) {
    return rim.wave_error(rim.edge_error(noise));
}

/// Ellipses and rectangles.
double stretch_fault(const MarkFit& fit, double most_aspect) {
    const Outline& outline = fit.model.outline;
    return (outline.aspect() - 1) / (most_aspect - 1 + 2 * fit.centre_error / outline.half);
}

/// Broken rings, the letters C and G, the tail of a Q, and an edge lost in glare.
double gap_fault(const Rim& rim, double noise) {
    const double weakest = std::ranges::min(rim.edges, {}, &Edge::slope).slope;
    const double allowed = std::min(0.8, 0.45 + 0.8 * rim.edge_error(noise) / rim.smoothing());
    return (1 - weakest / rim.slope) / allowed;
}

/// A bump, a bite or a flat.
double dent_fault(const Rim& rim, double noise) {
    double worst = 0;
    for (const Edge& edge : rim.edges) worst = std::max(worst, std::abs(edge.offset));
    return worst / (0.4 + 0.018 * rim.outline.size() + 4 * rim.edge_error(noise));
}

/// The amplitude of the rim's wave of `count` lobes.
double lobe_height(const Rim& rim, int count) {
    const auto total = static_cast<double>(rim.edges.size());
    const std::complex<double> step = std::polar(1.0, 2 * pi * count / total);
    std::complex<double> sum;
    for (const Edge& edge : rim.edges) sum = sum * step + edge.offset;
    return 2 * std::abs(sum) / total;
}

/// What blur leaves of a wave of `count` lobes round a circle.
double left_by_blur(int count, double radius, double blur) {
    return std::exp(-std::pow(count * blur / radius, 2) / 2);
}

/// The amplitude of the wave that a polygon's corners make.
double polygon_height(int sides, double radius) {
    return 2 * radius / (sides * sides - 1);
}

/// Polygons, rounded blobs and the letter D, taken for circles.
double lobe_fault(const Rim& rim, double noise) {
    const double radius = rim.outline.half;
    const double by_noise = 0.05 + 4.2 * wave_error(rim, noise);
    double worst = 0;
    for (int count = 3; count <= 12; ++count) {
        const double allowed =
            std::min(0.12 + 0.004 * radius, 0.45 * polygon_height(count, radius)) *
            left_by_blur(count, radius, rim.blur);
        worst = std::max(worst, lobe_height(rim, count) / std::hypot(allowed, by_noise));
    }
    return worst;
}

/// Trapezia and bulging sides, taken for squares.
double side_fault(const Rim& rim, double noise) {
    return rim.scatter() / (0.15 + 0.005 * rim.outline.size() + 1.6 * rim.edge_error(noise));
}

/// Rounded, cut or missing corners.
double corner_fault(const Rim& rim, const MarkFit& fit) {
    const double by_pen = 0.3 + 0.21 * fit.model.stroke.value_or(0);  // a round pen rounds a corner
    const double allowed = 0.2 + std::max(0.03 * rim.outline.size(), by_pen);
    const double error = 2 * rim.edge_error(fit.noise);
    double mean_inset = 0;
    double worst = 0;
    for (const Edge& corner : rim.corners) {
        const double inset = -corner.offset - 0.7 * fit.model.blur;  // blur alone gives that much
        mean_inset += inset / 4;
        worst = std::max({worst, std::abs(inset) / (1.3 * allowed + 3 * error),
                          (1 - corner.contrast() / rim.contrast) / 0.55});
    }
    return std::max(worst, mean_inset / (allowed + error / 2));
}

/// The letter O, whose stroke is thicker at the sides, and a ring with its hole off centre.
double stroke_fault(const Rim& outer_rim, const Rim& inner_rim, double noise) {
    const Outline& outer = outer_rim.outline;
    const Outline& inner = inner_rim.outline;
    const double uneven = length(outer.centre - inner.centre) / 2 +
                          length(outer.stretch - inner.stretch) * inner.half;
    const double allowed = 0.1 + 0.06 * (outer.half - inner.half) + 0.003 * outer.half +
                           4 * wave_error(inner_rim, noise);
    return std::max(uneven / allowed, dent_fault(inner_rim, noise) / 1.5);
}

/// A departure counts when it is both too large for a mark and too large for noise.
double excess(const Departure& departure, double allowed) {
    return departure.amount / std::max(allowed, 4 * departure.error);
}

/// Polygons, rounded squares and the letter o, when they are so small that blur hides them.
double departure_fault(const Departures& departures, const MarkModel& model) {
    const double half = model.outline.half;
    const double stroke = model.stroke.value_or(0);
    double worst = std::max(excess(departures.swell, 0.05 + 0.05 * stroke),
                            excess(departures.rounding, 0.06 * half));
    for (const auto& [count, wave] : departures.lobes) {
        const double allowed = std::min(0.03 * half, 0.4 * polygon_height(count, half));
        worst = std::max(worst, excess(wave, allowed * left_by_blur(count, half, model.blur)));
    }
    return worst;
}

/// Where glare drives the picture to full white an edge moves, and the white no longer says how
/// far. The dark side of the edge still does: it rises with the glare.
double glare_fault(const Rim& rim, Ink ink) {
    constexpr double nearly_white = 251;
    std::vector<double> darks;
    bool clipped = false;
    for (const Edge& edge : rim.edges) {
        darks.push_back(ink == Ink::dark ? edge.ink : edge.ground);
        clipped |= (ink == Ink::dark ? 255 - edge.ground : edge.ink) > nearly_white;
    }
    const double shift = (quantile(darks, 0.95) - quantile(darks, 0.15)) / rim.slope;
    return clipped ? shift / 0.6 : 0;
}

/// Shadows, stains and grain: soft or mottled.
double vagueness_fault(const Rim& rim, const MarkFit& fit) {
    const double size = fit.model.outline.size();
    return std::max(
        {fit.model.blur / std::min(0.17 * size, 3 + 0.03 * size),
         fit.misfit / std::min(0.4 * rim.contrast, 2 + 0.06 * rim.contrast + 1.5 * fit.grain),
         fit.centre_error / std::min(0.25, 0.008 * size)});
}

/// The rim and the fit measure in different ways, and whatever misleads one parts them.
double disagreement_fault(const Rim& rim, const MarkFit& fit) {
    const double apart = length(fit.model.outline.centre - rim.outline.centre);
    const double allowed = std::min(0.6, 0.2 + 0.06 * rim.blur + 3 * wave_error(rim, fit.noise));
    // The rim of a thin stroke lies outside the true one, by up to the blur.
    const double resized = std::abs(fit.model.outline.half - rim.outline.half);
    return std::max(apart / (allowed + 0.001 * rim.outline.size()),
                    resized / (0.5 + fit.model.blur));
}

}  // namespace

double worst_fault(const Evidence& seen, double most_aspect) {
    const auto& [ink, rim, inner_rim, fit, faintest_part, departures] = seen;
    const double shape = rim.outline.shape == MarkShape::circle
                             ? lobe_fault(rim, fit.noise)
                             : std::max(side_fault(rim, fit.noise), corner_fault(rim, fit));
    const double stroke = inner_rim ? stroke_fault(rim, *inner_rim, fit.noise) : 0;
    // A printer stretches a ring evenly. One that is a little irregular as well is a letter o.
    const double letter_likeness = inner_rim ? 1 + 0.6 * std::hypot(shape, stroke) : 1;
    return std::max({shape, stroke, stretch_fault(fit, most_aspect) * letter_likeness,
                     gap_fault(rim, fit.noise), (1 - faintest_part) / 0.5,
                     dent_fault(rim, fit.noise), glare_fault(rim, ink), vagueness_fault(rim, fit),
                     disagreement_fault(rim, fit), departure_fault(departures, fit.model)});
}

}  // namespace reticle::vision
