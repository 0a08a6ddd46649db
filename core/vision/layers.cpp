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

/// Where the probe changes between ground and ink, beyond the rim.
std::vector<double> changes_along(const InkPicture& picture, const Probe& probe, const Rim& rim,
                                  double reach) {
    const auto offsets = [&](const InkPicture& side) {
        std::vector<double> strong;
        for (const Edge& edge : edges_along(side, probe, 0, reach, rim.smoothing())) {
            if (edge.slope > 0.6 * rim.slope) strong.push_back(edge.offset);
        }
        return strong;
    };
    const std::array<std::vector<double>, 2> starts_and_ends{offsets(picture.inverted()),
                                                             offsets(picture)};
    std::vector<double> changes;
    for (double reached = 0;; changes.push_back(reached)) {
        const std::vector<double>& due = starts_and_ends[changes.size() % 2];
        const auto next = std::ranges::upper_bound(due, reached);
        if (next == due.end()) return changes;
        reached = *next;
    }
}

/// Where the ground ends on each of a ring of rays from the centre; empty unless it nearly always
/// does.
std::vector<Vec2> border_of_ground(const InkPicture& picture, const Rim& rim) {
    constexpr std::size_t rays = 32;
    const Outline& mark = rim.outline;
    std::vector<Vec2> border;
    for (std::size_t i = 0; i < rays; ++i) {
        const Vec2 way = direction(2 * pi * static_cast<double>(i) / rays);
        const Vec2 origin = mark.to_pixel(way * (mark.half / (mark.distance(way) + mark.half)));
        const Probe ray{origin, (origin - mark.centre) / length(origin - mark.centre), 3};
        const std::vector<double> changes =
            changes_along(picture, ray, rim, room_along(picture, ray, 1.5 * mark.size()));
        if (!changes.empty()) border.push_back(ray.at(changes.front()));
    }
    if (border.size() < rays * 3 / 4) border.clear();
    return border;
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
        const std::size_t count = changes_along(picture, probe, rim, room).size();
        if (count > 0 || room > reach / 2) changes.push_back(static_cast<double>(count));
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

bool is_on_patch(const InkPicture& picture, const Rim& rim) {
    const Outline& mark = rim.outline;
    const std::vector<Vec2> border = border_of_ground(picture, rim);
    if (border.empty()) return false;
    const auto from_centre = [&](Vec2 point) { return length(point - mark.centre); };
    const Vec2 corner = std::ranges::max(border, {}, from_centre) - mark.centre;
    const std::optional<Outline> patch = fit_outline(
        {.shape = mark.shape == MarkShape::square ? MarkShape::circle : MarkShape::square,
         .centre = mark.centre,
         .half = median_of(border, from_centre),
         .axis = direction(heading(corner) + pi / 4)},
        border);
    if (!patch || patch->half < 1.4 * mark.half) return false;
    return std::ranges::all_of(border, [&](Vec2 point) {
        return std::abs(patch->distance(patch->to_own(point))) < 0.04 * patch->half;
    });
}

}  // namespace reticle::vision
