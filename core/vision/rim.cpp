#include "core/vision/rim.hpp"

#include "core/vision/least_squares.hpp"

namespace reticle::vision {
namespace {

constexpr double least_contrast = 6;  // grey levels; JPEG's blocks and ripples reach nearly this

struct Look {
    int probes = 0;
    double blur = 0;
    double reach = 0;  ///< to each side of the guess
};

/// The steepest edge, but a near one before a far one: bold print may lie beside a faint mark.
Edge likeliest_edge(const InkPicture& picture, const Probe& probe, double reach, double smoothing) {
    const auto merit = [reach](const Edge& edge) {
        const double far = 2 * edge.offset / reach;
        return edge.slope / (1 + far * far * far * far);
    };
    const std::vector<Edge> edges = edges_along(picture, probe, -reach, reach, smoothing);
    return edges.empty() ? Edge{} : std::ranges::max(edges, {}, merit);
}

std::optional<Rim> look_at(const InkPicture& picture, const Outline& guess, const Look& look) {
    const std::vector<Probe> probes = probes_round(guess, look.probes, look.blur);
    Rim rim{.probe_width = probes.front().width, .blur = look.blur};
    for (const Probe& probe : probes) {
        rim.edges.push_back(likeliest_edge(picture, probe, look.reach, rim.smoothing()));
    }
    rim.blur = median_of(rim.edges, &Edge::blur);
    rim.slope = median_of(rim.edges, &Edge::slope);
    rim.contrast = median_of(rim.edges, &Edge::contrast);
    if (rim.contrast < least_contrast) return std::nullopt;

    std::vector<Vec2> points;
    for (std::size_t i = 0; i < probes.size(); ++i) {
        const Edge& edge = rim.edges[i];
        if (edge.slope > rim.slope / 4) points.push_back(probes[i].at(edge.offset));
    }
    if (points.size() < probes.size() * 3 / 4) return std::nullopt;
    const std::optional<Outline> outline = fit_outline(guess, points);
    if (!outline) return std::nullopt;

    rim.outline = *outline;
    for (std::size_t i = 0; i < probes.size(); ++i) {
        Edge& edge = rim.edges[i];
        edge.offset = outline->distance(outline->to_own(probes[i].at(edge.offset)));
    }
    return rim;
}

}  // namespace

// The noise in the smoothed second derivative, whose zero is the edge, over the third derivative.
double Rim::edge_error(double noise) const {
    const double s = smoothing();
    const double bend_noise =
        noise * std::sqrt(3 / (8 * std::sqrt(pi) * std::pow(s, 5) * probe_width));
    return bend_noise * (s * s + blur * blur) / slope;
}

double Rim::scatter() const {
    double squares = 0;
    for (const Edge& edge : edges) squares += edge.offset * edge.offset;
    return std::sqrt(squares / static_cast<double>(edges.size()));
}

double Rim::wave_error(double of_one_edge) const {
    // On a small mark the probes overlap.
    const double independent =
        std::min(static_cast<double>(edges.size()), pi * outline.size() / probe_width);
    return of_one_edge * std::sqrt(2 / independent);
}

std::optional<Rim> sketch_rim(const InkPicture& picture, const Outline& guess) {
    const Look look{.probes = 24,
                    .blur = std::clamp(guess.size() / 14, 1.0, 2.0),
                    .reach = 3 + 0.06 * guess.size()};
    std::optional<Rim> rim = look_at(picture, guess, look);
    if (!rim || rim->outline.aspect() > 1.5) return std::nullopt;
    const double miss = median_of(rim->edges, [](const Edge& e) { return std::abs(e.offset); });
    if (miss > 0.4 + 0.01 * guess.size()) return std::nullopt;
    return rim;
}

std::optional<Rim> trace_rim(const InkPicture& picture, const Outline& guess, double blur) {
    const Look look{.probes = guess.size() < 40 ? 40 : 80,
                    .blur = blur,
                    .reach = 1.5 + blur + 0.025 * guess.size()};
    std::optional<Rim> rim = look_at(picture, guess, look);
    if (!rim || guess.shape == MarkShape::circle) return rim;
    for (const Probe& probe : corner_probes(rim->outline)) {
        rim->corners.push_back(likeliest_edge(picture, probe, 2 * look.reach, rim->smoothing()));
    }
    return rim;
}

}  // namespace reticle::vision
