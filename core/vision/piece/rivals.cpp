#include "core/vision/piece/rivals.hpp"

namespace reticle::vision::piece {
namespace {

/// The part of one sighting that another does not share.
struct Difference {
    double points = 0;
    double seen = 0;
};

Difference only_in(const Sighting& one, const Sighting& other, const Pattern& pattern,
                   double pixel) {
    const Affine across = other.placement.inverse() * one.placement;
    const double within = 2 * pixel / length(one.placement.x_axis) + 2 * pattern.roughness();
    Difference difference;
    for (std::size_t i = 0; i < pattern.points().size(); ++i) {
        if (pattern.has_edge_at(across(pattern.points()[i].at), within)) continue;
        ++difference.points;
        difference.seen += one.seen[i];
    }
    return difference;
}

bool is_same_turn(const Sighting& a, const Sighting& b, const Pattern& pattern, double step) {
    if (is_mirrored(a.placement) != is_mirrored(b.placement)) return false;
    if (pattern.symmetry() == 0) return true;
    const double turn = heading(a.placement.x_axis) - heading(b.placement.x_axis);
    return std::abs(std::remainder(turn, pattern.period())) * pattern.radius() < step;
}

}  // namespace

std::vector<Sighting> contenders(const Plan& plan, const EdgeMap& edges, const Pattern& pattern,
                                 const Sighting& sighting) {
    const double step = pattern.radius() / 16;
    const double reach = std::max(step * length(sighting.placement.x_axis), 3 * plan.pixel());
    std::vector<Sighting> all{sighting};
    for (const Affine& map : pattern.near_symmetries(step)) {
        const Sighting guess{sighting.placement * map};
        const auto is_known = [&](const Sighting& known) {
            return is_same_turn(known, guess, pattern, step / 2);
        };
        if (std::ranges::none_of(all, is_known))
            all.push_back(snap(plan, edges, pattern, {guess.placement, reach}, Freedom::rigid));
    }
    std::ranges::sort(all, std::greater{}, &Sighting::support);

    std::vector<Sighting> kept{all[0]};
    bool two_faced = false;  // too like its mirror image to have a wrong way up
    for (const Sighting& rival : std::span(all).subspan(1)) {
        if (rival.support < all[0].support - 0.15) break;
        const auto is_known = [&](const Sighting& known) {
            return is_same_turn(known, rival, pattern, step);
        };
        if (std::ranges::any_of(kept, is_known)) continue;
        const Difference ours = only_in(all[0], rival, pattern, plan.pixel());
        const Difference theirs = only_in(rival, all[0], pattern, plan.pixel());
        const bool flipped = is_mirrored(rival.placement) != is_mirrored(all[0].placement);
        two_faced = two_faced || (flipped && ours.points + theirs.points < 3);
        if (ours.seen - theirs.seen < std::max(2.5, 0.3 * ours.points)) kept.push_back(rival);
    }
    if (two_faced)
        std::erase_if(kept, [](const Sighting& each) { return is_mirrored(each.placement); });
    return kept;
}

}  // namespace reticle::vision::piece
