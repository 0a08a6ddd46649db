#include "core/vision/piece/snap.hpp"

#include <numeric>

namespace reticle::vision::piece {
namespace {

constexpr double foot_alone = 0.7;
constexpr int most_steps = 5;  // each way

/// What one point would score for each move outward.
struct Scores {
    static constexpr int middle = 6 * most_steps * 2;  // in half steps
    EdgePoint point;
    std::array<float, 2 * middle + 1> by_move{};

    void add(double half_steps, double worth) {
        for (int i = cvCeil(half_steps - 2.5); i < half_steps + 2.5; ++i) {
            if (std::abs(i) > middle) continue;
            const auto score =
                static_cast<float>(worth * std::min(1.0, 1.25 - std::abs(i - half_steps) / 2));
            const int place = middle + i;
            float& best = by_move[static_cast<std::size_t>(place)];
            best = std::max(best, score);
        }
    }
};

std::vector<Scores> scores_round(const Plan& plan, const EdgeMap& edges, const Pattern& pattern,
                                 const Guess& guess, double step) {
    constexpr std::size_t stride = 4;
    std::vector<Scores> all;
    for (std::size_t i = 0; i < pattern.points().size(); i += stride) {
        Scores& scores = all.emplace_back(Scores{mapped(pattern.points()[i], guess.placement)});
        const EdgePoint& point = scores.point;
        edges.each_across(point, 2 * guess.reach,
                          [&](double beyond) { scores.add(2 * beyond / step, 1); });
        if (plan.walls().width_at(point) < 2 * plan.pixel()) continue;
        edges.each_across({plan.walls().foot_below(point.at), point.outward}, 2 * guess.reach,
                          [&](double beyond) { scores.add(2 * beyond / step, foot_alone); });
    }
    return all;
}

/// Every small move is tried: going downhill would as soon end on a wall's foot or a shadow.
Affine best_move(const std::vector<Scores>& all, Vec2 centre, double radius, double step,
                 bool scaled) {
    constexpr std::size_t side = 2 * most_steps + 1;
    const int scales = scaled ? 3 : 0;
    float most = -1;
    Affine best;
    for (int scale = -scales; scale <= scales; ++scale) {
        for (int turn = -3; turn <= 3; ++turn) {
            std::array<float, side * side> sums{};
            for (const Scores& scores : all) {
                const Vec2 arm = (scores.point.at - centre) / radius;
                const Vec2 out = scores.point.outward * 2;
                double row_start = Scores::middle + 0.5 + turn * cross(arm, out) +
                                   scale * dot(arm, out) - most_steps * (out.x + out.y);
                for (std::size_t y = 0; y < side; ++y, row_start += out.y) {
                    double move = row_start;
                    for (std::size_t x = 0; x < side; ++x, move += out.x)
                        sums[y * side + x] += scores.by_move[static_cast<unsigned>(move)];
                }
            }
            const auto top = std::ranges::max_element(sums);
            const float sum = *top - 0.01F * static_cast<float>(std::abs(turn) + std::abs(scale));
            if (sum <= most) continue;
            most = sum;
            const auto place =
                std::div(static_cast<int>(top - sums.begin()), static_cast<int>(side));
            const Vec2 shift =
                Vec2{place.rem * step, place.quot * step} - Vec2::all(most_steps * step);
            best = Affine::shifting(centre + shift) * Affine::turning(turn * step / radius) *
                   Affine::scaling(Vec2::all(1 + scale * step / radius)) *
                   Affine::shifting(-centre);
        }
    }
    return best;
}

std::optional<double> foot_across(const Plan& plan, const EdgeMap& edges, const EdgePoint& top,
                                  double reach) {
    if (plan.walls().width_at(top) < plan.pixel()) return std::nullopt;
    return edges.nearest_across({plan.walls().foot_below(top.at), top.outward}, reach);
}

}  // namespace

Sighting snap(const Plan& plan, const EdgeMap& edges, const Pattern& pattern, const Guess& guess,
              Freedom freedom) {
    const double pixel = plan.pixel();
    const double step = guess.reach / most_steps;
    const double scale = length(guess.placement.x_axis);
    Sighting sighting;
    sighting.placement =
        best_move(scores_round(plan, edges, pattern, guess, step), guess.placement.shift,
                  pattern.radius() * scale, step, freedom == Freedom::scaled) *
        guess.placement;

    const double close = 1.3 * pixel + pattern.roughness() * scale;
    for (const double reach : {close + step, close}) {
        std::vector<Offset> offsets;
        for (const EdgePoint& own : pattern.points()) {
            const EdgePoint point = mapped(own, sighting.placement);
            if (const auto beyond = edges.nearest_across(point, reach)) {
                // The edgel of a thin wall lies somewhere between its top and its foot.
                const double wall = plan.walls().width_at(point);
                offsets.push_back({point, *beyond, pixel / 3 + (wall < 4 * pixel ? wall : 0)});
            } else if (const auto below = foot_across(plan, edges, point, reach)) {
                offsets.push_back({point, *below, pixel});
            }
        }
        sighting.placement =
            adjust(sighting.placement, offsets, {freedom, pixel, pixel / 10}).move *
            sighting.placement;
    }
    sighting.seen.reserve(pattern.points().size());
    for (const EdgePoint& own : pattern.points()) {
        const EdgePoint point = mapped(own, sighting.placement);
        sighting.seen.push_back(edges.nearest_across(point, close)       ? 1
                                : foot_across(plan, edges, point, close) ? foot_alone
                                                                         : 0);
    }
    sighting.support = std::reduce(sighting.seen.begin(), sighting.seen.end()) /
                       static_cast<double>(sighting.seen.size());
    return sighting;
}

}  // namespace reticle::vision::piece
