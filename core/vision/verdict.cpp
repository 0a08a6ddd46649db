// Each limit has a part that grows with the mark, for lens and printer, and a part that grows with
// the noise, so that a clean picture is judged strictly and a poor one fairly.
#include "core/vision/verdict.hpp"

#include <complex>

#include "core/vision/least_squares.hpp"

namespace reticle::vision {
namespace {

/// Ellipses and rectangles.
double stretch_fault(const Evidence& seen, double most_aspect) {
    const Outline& outline = seen.fit.model.outline;
    return (outline.aspect() - 1) / (most_aspect - 1 + 3 * seen.fit.centre_error / outline.half);
}

/// Broken rings, the letters C and G, the tail of a Q, and an edge lost in glare.
double gap_fault(const Rim& rim) {
    const double weakest = std::ranges::min(rim.edges, {}, &Edge::slope).slope;
    return (1 - weakest / rim.slope) / 0.62;
}

/// A bump, a bite or a flat.
double dent_fault(const Rim& rim, double error) {
    double worst = 0;
    for (const Edge& edge : rim.edges) worst = std::max(worst, std::abs(edge.offset));
    return worst / (0.4 + 0.018 * rim.outline.size() + 12 * error);
}

/// The amplitude of the rim's wave of `count` lobes.
double lobe_height(const Rim& rim, int count) {
    const auto total = static_cast<double>(rim.edges.size());
    std::complex<double> sum;
    double angle = 0;
    for (const Edge& edge : rim.edges) {
        sum += edge.offset * std::polar(1.0, angle);
        angle += 2 * pi * count / total;
    }
    return 2 * std::abs(sum) / total;
}

/// Polygons, rounded blobs and the letter D, taken for circles.
double lobe_fault(const Rim& rim, double error) {
    const double radius = rim.outline.half;
    double worst = 0;
    for (int count = 3; count <= 12; ++count) {
        const double of_polygon = 2 * radius / (count * count - 1);
        const double left_by_blur = std::exp(-std::pow(count * rim.blur / radius, 2) / 2);
        const double allowed = std::min(0.02 * radius, 0.45 * of_polygon) * left_by_blur;
        worst = std::max(worst, lobe_height(rim, count) / std::hypot(allowed, 0.04 + 5 * error));
    }
    return worst;
}

/// Trapezia and bulging sides, taken for squares.
double side_fault(const Rim& rim, double error) {
    double squares = 0;
    for (const Edge& edge : rim.edges) squares += edge.offset * edge.offset;
    const double rms = std::sqrt(squares / static_cast<double>(rim.edges.size()));
    return rms / (0.08 + 0.005 * rim.outline.size() + 6 * error);
}

/// Rounded or cut corners, and the joined corners of a chessboard.
double corner_fault(const Evidence& seen) {
    const Rim& rim = seen.rim;
    // A stroke drawn with a round pen has round corners.
    const double by_pen = 0.21 * seen.fit.model.stroke.value_or(0);
    const double allowed = 0.3 + std::max(0.04 * rim.outline.size(), by_pen);
    double inset = 0;
    double worst = 0;
    for (const Edge& corner : rim.corners) {
        const double own_inset = -corner.offset - 0.7 * rim.blur;
        inset += own_inset / 4;
        worst = std::max({worst, std::abs(own_inset) / (1.3 * allowed + 15 * seen.fit.centre_error),
                          (1 - corner.contrast() / rim.contrast) / 0.5});
    }
    return std::max(worst, inset / (allowed + 4 * seen.fit.centre_error));
}

/// The letter O, whose stroke is thicker at the sides, and a ring with its hole off centre.
double stroke_fault(const Evidence& seen) {
    if (!seen.inner_rim) return 0;
    const Outline& outer = seen.rim.outline;
    const Outline& inner = seen.inner_rim->outline;
    const double uneven = length(outer.centre - inner.centre) / 2 +
                          length(outer.stretch - inner.stretch) * inner.half;
    const double error = seen.fit.centre_error;
    const double allowed = 0.1 + 0.06 * (outer.half - inner.half) + 0.003 * outer.half + 6 * error;
    return std::max(uneven / allowed, dent_fault(*seen.inner_rim, 2 * error) / 1.5);
}

/// Where glare drives the picture to full white, edges move, and the picture no longer says how
/// far. That is harmless only if it is the same all round, which the darker side then shows.
double glare_fault(const Rim& rim) {
    const auto clipped = [](const Edge& edge) { return edge.ground < 3 || edge.ink > 252; };
    if (std::ranges::none_of(rim.edges, clipped)) return 0;
    std::vector<double> contrasts;
    for (const Edge& edge : rim.edges) contrasts.push_back(edge.contrast());
    return (1 - quantile(contrasts, 0.1) / quantile(contrasts, 0.9)) / 0.3;
}

/// Shadows, stains and grain: soft, mottled, or measured differently by the rim and the fit.
double vagueness_fault(const Evidence& seen) {
    const Outline& outline = seen.fit.model.outline;
    const double disagreement = length(outline.centre - seen.rim.outline.centre);
    return std::max({seen.fit.model.blur / (0.16 * outline.size()),
                     seen.fit.noise / (0.35 * seen.rim.contrast), seen.fit.centre_error / 0.2,
                     disagreement / (0.15 + 0.003 * outline.size() + 6 * seen.fit.centre_error)});
}

}  // namespace

double worst_fault(const Evidence& seen, double most_aspect) {
    const Rim& rim = seen.rim;
    const double error = seen.fit.centre_error;
    const double shape_fault = rim.outline.shape == MarkShape::circle
                                   ? lobe_fault(rim, error)
                                   : std::max(side_fault(rim, error), corner_fault(seen));
    return std::max({stretch_fault(seen, most_aspect), gap_fault(rim), dent_fault(rim, error),
                     shape_fault, stroke_fault(seen), glare_fault(rim), vagueness_fault(seen)});
}

}  // namespace reticle::vision
