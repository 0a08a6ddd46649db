#include "core/vision/probe.hpp"

#include <span>

namespace reticle::vision {
namespace {

using Samples = std::vector<double>;

Probe probe_at(const Outline& outline, Vec2 own, Vec2 own_outward, double width) {
    const Vec2 origin = outline.to_pixel(own);
    const Vec2 outward = outline.to_pixel(own + own_outward) - origin;
    return {origin, outward / length(outward), width};
}

/// One sample a pixel, from `from` on.
Samples read_along(const InkPicture& picture, const Probe& probe, double from, std::size_t count) {
    const int lanes = std::clamp(static_cast<int>(std::lround(probe.width / 1.5)), 1, 6);
    const Vec2 lane_step = Vec2{-probe.outward.y, probe.outward.x} * (probe.width / lanes);
    Samples samples(count);
    for (int lane = 0; lane < lanes; ++lane) {
        Vec2 pixel = probe.at(from) + lane_step * (lane - (lanes - 1) / 2.0);
        for (double& sample : samples) {
            sample += picture.at(pixel) / lanes;
            pixel = pixel + probe.outward;
        }
    }
    return samples;
}

/// How fast the samples fall at each place, by a derivative of a Gaussian.
Samples falls_of(const Samples& samples, double smoothing) {
    Samples weights(static_cast<std::size_t>(2.5 * smoothing) + 2);
    double response_to_ramp = 0;
    for (std::size_t k = 1; k < weights.size(); ++k) {
        const auto x = static_cast<double>(k);
        weights[k] = x * std::exp(-x * x / (2 * smoothing * smoothing));
        response_to_ramp += 2 * x * weights[k];
    }
    Samples falls(samples.size());
    for (std::size_t i = 0; i < samples.size(); ++i) {
        for (std::size_t k = 1; k < weights.size(); ++k) {
            const double before = samples[i - std::min(i, k)];
            const double after = samples[std::min(i + k, samples.size() - 1)];
            falls[i] += weights[k] * (before - after);
        }
        falls[i] /= response_to_ramp;
    }
    return falls;
}

/// The standard deviation of the peak at `top`, from its width at half height.
double peak_spread(const Samples& falls, std::size_t top) {
    const double level = falls[top] / 2;
    std::size_t first = top;
    std::size_t last = top;
    while (first > 0 && falls[first - 1] > level) --first;
    while (last + 1 < falls.size() && falls[last + 1] > level) ++last;
    auto width = static_cast<double>(last - first);
    if (first > 0) width += (falls[first] - level) / (falls[first] - falls[first - 1]);
    if (last + 1 < falls.size()) width += (falls[last] - level) / (falls[last] - falls[last + 1]);
    return width / 2.355;
}

Edge edge_at(std::span<const double> samples, const Samples& falls, std::size_t top,
             std::size_t flank, double smoothing) {
    const double bend = 2 * falls[top] - falls[top - 1] - falls[top + 1];
    const double spread = peak_spread(falls, top);
    return {.offset = static_cast<double>(top) + (falls[top + 1] - falls[top - 1]) / (2 * bend),
            .slope = falls[top],
            .blur = std::sqrt(std::max(0.25, spread * spread - smoothing * smoothing)),
            .ink = std::ranges::max(samples.subspan(top - flank, flank + 1)),
            .ground = std::ranges::min(samples.subspan(top, flank + 1))};
}

}  // namespace

double InkPicture::at(Vec2 pixel) const {
    const Vec2 inside = lowest(highest(pixel, {0, 0}), bounds().max);
    const int x = std::min(static_cast<int>(inside.x), grey.cols - 2);
    const int y = std::min(static_cast<int>(inside.y), grey.rows - 2);
    const uchar* above = grey[y] + x;
    const uchar* below = grey[y + 1] + x;
    const double upper = above[0] + (inside.x - x) * (above[1] - above[0]);
    const double lower = below[0] + (inside.x - x) * (below[1] - below[0]);
    const double value = upper + (inside.y - y) * (lower - upper);
    return ink == Ink::light ? value : 255 - value;
}

std::vector<Probe> probes_round(const Outline& outline, int count, double blur) {
    std::vector<Probe> probes;
    if (outline.shape == MarkShape::circle) {
        const double width = std::max(pi * outline.size() / count, 1.5 * blur);
        for (int i = 0; i < count; ++i) {
            const Vec2 outward = direction(2 * pi * i / count);
            probes.push_back(probe_at(outline, outward * outline.half, outward, width));
        }
        return probes;
    }
    const int per_side = count / 4;
    const double span =
        std::clamp(outline.size() - 5 * blur, 0.8 * outline.half, 1.6 * outline.half);
    const double step = span / per_side;
    for (const Vec2 outward : {Vec2{1, 0}, Vec2{0, 1}, Vec2{-1, 0}, Vec2{0, -1}}) {
        for (int i = 0; i < per_side; ++i) {
            const Vec2 along = Vec2{-outward.y, outward.x} * (step * (i + 0.5) - span / 2);
            probes.push_back(probe_at(outline, outward * outline.half + along, outward,
                                      std::max(step, 1.5 * blur)));
        }
    }
    return probes;
}

std::vector<Probe> corner_probes(const Outline& square) {
    std::vector<Probe> probes;
    probes.reserve(unit_corners.size());
    for (const Vec2 corner : unit_corners) {
        probes.push_back(probe_at(square, corner * square.half, corner, 1));
    }
    return probes;
}

std::vector<Edge> edges_along(const InkPicture& picture, const Probe& probe, double from, double to,
                              double smoothing) {
    const auto flank = static_cast<std::size_t>(2 * smoothing + 2);
    const double start = std::floor(from) - static_cast<double>(flank);
    const std::size_t count = static_cast<std::size_t>(std::ceil(to) - start) + flank + 1;
    const Samples samples = read_along(picture, probe, start, count);
    const Samples falls = falls_of(samples, smoothing);

    std::vector<Edge> edges;
    for (std::size_t i = flank; i + flank < count; ++i) {
        if (falls[i] <= 0 || falls[i] <= falls[i - 1] || falls[i] < falls[i + 1]) continue;
        edges.push_back(edge_at(samples, falls, i, flank, smoothing));
        edges.back().offset += start;
    }
    return edges;
}

}  // namespace reticle::vision
