#include "core/vision/layers.hpp"

#include "core/vision/least_squares.hpp"

namespace reticle::vision {
namespace {

constexpr int probe_count = 32;

/// The typical level at one distance from the centre. Opposite points are averaged first, which
/// cancels a slope in the light.
double level_at(const InkPicture& picture, const Outline& outline, const std::vector<Probe>& probes,
                double depth) {
    return median_of(probes, [&](const Probe& probe) {
        const Vec2 arm = (probe.origin - outline.centre) * (1 - depth / outline.half);
        return (picture.at(outline.centre + arm) + picture.at(outline.centre - arm)) / 2;
    });
}

/// How far the probe can go before it leaves the picture, up to `most`.
double room_along(const InkPicture& picture, const Probe& probe, double most) {
    double room = most;
    while (room > 0 && !picture.bounds().contains(probe.at(room))) room -= 2;
    return std::max(room, 0.0);
}

/// The offset of the last edge at which ink ends; 0 if there is none but the rim.
double last_edge(const InkPicture& picture, const Probe& probe, const Rim& rim, double reach) {
    double last = 0;
    for (const Edge& edge : edges_along(picture, probe, 0, reach, rim.smoothing())) {
        if (edge.slope > rim.slope / 2) last = edge.offset;
    }
    return last;
}

}  // namespace

std::optional<double> stroke_inside(const InkPicture& picture, const Rim& rim) {
    std::vector<Probe> probes = probes_round(rim.outline, probe_count, rim.blur);
    probes.resize(probe_count / 2);
    const auto level = [&](double depth) { return level_at(picture, rim.outline, probes, depth); };

    const double ground = std::min(level(-rim.blur - 1), level(-2.5 * rim.blur - 1));
    double peak = ground + rim.contrast / 2;
    bool risen = false;
    for (int depth = 0; depth < rim.outline.half - 1; ++depth) {
        const double here = level(depth);
        risen = risen || here >= peak;
        peak = std::max(peak, here);
        if (risen && here < ground + 0.55 * (peak - ground)) return depth - 0.3;
    }
    return std::nullopt;
}

bool is_hole(const InkPicture& picture, const Rim& rim) {
    // Far enough to cross a stroke that is 30 % of its mark's size.
    const double reach = 0.8 * rim.outline.size() + rim.blur;
    int ending_in_ink = 0;
    int ending_on_ground = 0;
    for (Probe probe : probes_round(rim.outline, probe_count / 2, rim.blur)) {
        probe.width = std::min(probe.width, 3 * rim.blur);
        const double room = room_along(picture, probe, reach);
        const double ink_starts = last_edge(picture.inverted(), probe, rim, room);
        if (ink_starts > 0 && ink_starts > last_edge(picture, probe, rim, room)) {
            ++ending_in_ink;
        } else if (room > reach / 2) {
            ++ending_on_ground;
        }
    }
    // Ink on one or two sides is print near by, or the table beyond the corner of the sheet.
    return ending_in_ink > 2 * ending_on_ground;
}

}  // namespace reticle::vision
