// Choosing among a board's drilled holes.
#include "core/marking/choice.hpp"

namespace reticle::marking {
namespace {

constexpr std::size_t holes_wanted = 4;
/// A neighbour nearer than this could be taken for the hole, as in a row of pins.
constexpr double lonely = 4;
/// A fourth hole that completes a parallelogram would let the board lie either way round.
constexpr double lopsided = 3;

double nearest(const std::vector<Vec2>& points, Vec2 to) {
    double least = infinity;
    for (const Vec2 point : points)
        least = std::min(least, point == to ? infinity : length(point - to));
    return least;
}

double worth(Vec2 hole, const std::vector<Vec2>& chosen) {
    if (std::ranges::count(chosen, hole) > 0) return -1;
    if (chosen.size() == 2) return distance_to_segment(hole, chosen[0], chosen[1]);
    for (std::size_t i = 0; i < 3 && chosen.size() == 3; ++i) {
        if (length(chosen[(i + 1) % 3] + chosen[(i + 2) % 3] - chosen[i] - hole) < lopsided)
            return 0;
    }
    return nearest(chosen, hole);
}

}  // namespace

std::vector<Vec2> holes_to_go_by(const Figures& figures, int tool) {
    std::vector<Vec2> all;
    Box2 board;
    for (const Figure& figure : figures.all) {
        if (!figure.is_hole() || figure.tool != tool) continue;
        all.push_back(figure.mark.centre);
        board.add(figure.mark.centre);
    }
    if (all.size() < 2) throw Refusal(tr("That takes two holes or more, drilled with one tool."));
    std::vector<Vec2> holes = all;
    std::erase_if(holes, [&](Vec2 hole) { return nearest(all, hole) < lonely; });
    if (holes.size() < 3) holes = all;

    std::vector<Vec2> chosen{*std::ranges::max_element(
        holes, {}, [&](Vec2 hole) { return length(hole - board.centre()); })};
    while (chosen.size() < holes_wanted) {
        const Vec2 best =
            *std::ranges::max_element(holes, {}, [&](Vec2 hole) { return worth(hole, chosen); });
        if (worth(best, chosen) < 0) break;
        chosen.push_back(best);
    }
    return chosen;
}

}  // namespace reticle::marking
