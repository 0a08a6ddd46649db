#include "core/vision/layers.hpp"

#include "core/vision/least_squares.hpp"

namespace reticle::vision {
namespace {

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

/// How often the probe changes between ground and ink, beyond the rim.
int changes_along(const InkPicture& picture, const Probe& probe, const Rim& rim, double reach) {
    const auto offsets = [&](const InkPicture& side) {
        std::vector<double> strong;
        for (const Edge& edge : edges_along(side, probe, 0, reach, rim.smoothing())) {
            if (edge.slope > 0.6 * rim.slope) strong.push_back(edge.offset);
        }
        return strong;
    };
    const std::array<std::vector<double>, 2> starts_and_ends{offsets(picture.inverted()),
                                                             offsets(picture)};
    int changes = 0;
    for (double reached = 0;; ++changes) {
        const std::vector<double>& due = starts_and_ends[changes % 2 == 0 ? 0 : 1];
        const auto next = std::ranges::upper_bound(due, reached);
        if (next == due.end()) return changes;
        reached = *next;
    }
}

}  // namespace

std::optional<double> stroke_inside(const InkPicture& picture, const Rim& rim) {
    std::vector<Probe> probes = probes_round(rim.outline, 32, rim.blur);
    probes.resize(probes.size() / 2);  // level_at() adds their opposites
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

double faintest_part(const InkPicture& picture, const MarkModel& model) {
    if (!model.stroke) return 1;
    const Outline middle = model.outline.grown(-*model.stroke / 2);
    const double bend = 0.008 * middle.size();  // how far a lens may take it from its course
    const auto ink_at = [&](Vec2 own) {
        const auto near = [&](double offset) {
            const Vec2 pixel = middle.to_pixel(own * (1 + offset / middle.half));
            double sum = 0;
            for (const Vec2 corner : unit_corners)
                sum += picture.at(pixel + corner * (model.blur / 2));
            return sum / 4 - model.ground.at(pixel - middle.centre);
        };
        return std::max({near(-bend), near(0), near(bend)});
    };
    std::vector<double> inks;
    const int steps = std::clamp(static_cast<int>(2 * middle.size()), 32, 240);
    for (int i = 0; i < steps; ++i) {
        const Vec2 way = direction(2 * pi * i / steps);
        inks.push_back(ink_at(way * (middle.half / (middle.distance(way) + middle.half))));
    }
    return std::ranges::min(inks) / quantile(inks, 0.5);
}

bool is_hole(const InkPicture& picture, const Rim& rim) {
    // Far enough to cross a stroke that is 30 % of its mark's size.
    const double reach = 0.8 * rim.outline.size() + rim.blur;
    std::vector<double> changes;
    for (Probe probe : probes_round(rim.outline, 20, rim.blur)) {
        probe.width = 3 + 2 * rim.blur;
        const double room = room_along(picture, probe, reach);
        const int count = changes_along(picture, probe, rim, room);
        if (count > 0 || room > reach / 2) changes.push_back(count);
    }
    // Only what lies nearly all round counts: the rest is print near by, or the sheet's edge.
    // An outline round a true mark makes two changes; the stroke round a hole makes one.
    const double all_round = quantile(changes, 0.25);
    const auto agreeing = static_cast<std::size_t>(std::ranges::count(changes, all_round));
    return std::fmod(all_round, 2) == 1 && 3 * agreeing >= changes.size();
}

bool is_chequer(const InkPicture& picture, const Rim& rim) {
    if (rim.outline.shape != MarkShape::square) return false;
    const auto meets_another = [&](Vec2 corner) {
        // Two opposite quarters less the other two: one contrast for a lone square, two for a
        // chequer, and nothing for a slope in the light.
        const auto saddle = [&](Vec2 jitter) {
            const auto level = [&](double x, double y) {
                const Vec2 own = Vec2{corner.x * x, corner.y * y} + jitter / 8;
                return picture.at(rim.outline.to_pixel(own * rim.outline.half));
            };
            return level(0.3, 0.3) + level(1.7, 1.7) - level(1.7, 0.3) - level(0.3, 1.7);
        };
        return std::ranges::all_of(
            unit_corners, [&](Vec2 jitter) { return saddle(jitter) > 1.5 * rim.contrast; });
    };
    return std::ranges::any_of(unit_corners, meets_another);
}

}  // namespace reticle::vision
