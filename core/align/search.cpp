#include "core/align/search.hpp"

#include <set>

namespace reticle::align {
namespace {

/// Bounds the work, and the operator's wait, for a large sheet and a small view.
constexpr std::size_t most_views = 250;
constexpr double usual_stretch = 0.01;
constexpr double usual_turn = radians(35);

using Cell = std::pair<int, int>;

std::vector<Region> arcs_for(Vec2 program_point, const Match& first, double most_stretch) {
    const Vec2 reach = program_point - first.program;
    const auto arc = [&](double turn, double swing, double stretch) {
        return Region{first.machine, first.machine + Affine::turning(turn)(reach), swing,
                      1 + length(reach) * stretch};
    };
    if (!first.turn) {
        return {arc(0, radians(12), usual_stretch), arc(0, usual_turn, usual_stretch),
                arc(0, usual_turn, most_stretch), arc(0, pi, usual_stretch)};
    }
    // Unequal stretches swing a diagonal by up to half their difference.
    std::vector<Region> regions{arc(*first.turn, radians(1), usual_stretch),
                                arc(*first.turn, most_stretch, most_stretch)};
    for (const int quarters : {1, -1, 2}) {
        regions.push_back(arc(*first.turn + quarters * pi / 2, radians(1), usual_stretch));
    }
    return regions;
}

/// Whether any of the cell lies in the region, judged on a grid of points across it.
bool touches(const Region& region, const Affine& cell_to_machine, Cell cell) {
    constexpr int side = 2;
    const double between = length(cell_to_machine.x_axis + cell_to_machine.y_axis) / (4 * side + 2);
    for (int i = -side; i <= side; ++i) {
        for (int j = -side; j <= side; ++j) {
            const Vec2 point{cell.first + i / (2.0 * side + 1), cell.second + j / (2.0 * side + 1)};
            if (region.holds(cell_to_machine(point), between)) return true;
        }
    }
    return false;
}

/// Spreads from the cell of the expected point, so the cost follows the region's area.
std::vector<Cell> cells_of(const Region& region, const Affine& cell_to_machine) {
    const Vec2 start = cell_to_machine.inverse()(region.expected);
    std::vector<Cell> cells{{std::lround(start.x), std::lround(start.y)}};
    std::set<Cell> tried{cells.front()};
    for (std::size_t i = 0; i < cells.size() && cells.size() < most_views; ++i) {
        for (const auto& [dx, dy] : {Cell{1, 0}, {-1, 0}, {0, 1}, {0, -1}}) {
            const Cell next{cells[i].first + dx, cells[i].second + dy};
            if (tried.insert(next).second && touches(region, cell_to_machine, next))
                cells.push_back(next);
        }
    }
    return cells;
}

}  // namespace

bool Region::holds(Vec2 point, double margin) const {
    const Vec2 spoke = expected - pivot;
    const double off = std::atan2(cross(spoke, point - pivot), dot(spoke, point - pivot));
    const Vec2 nearest = pivot + Affine::turning(std::clamp(off, -swing, swing))(spoke);
    return length(point - nearest) <= slack + margin;
}

std::vector<Region> regions_for(Vec2 program_point, const std::vector<Match>& found,
                                Material material) {
    // Wider than rigid stock allows: a mark found out of place makes a better refusal than none.
    const double most_stretch = std::max(tolerance_of(material).stretch, 0.03);
    if (found.size() == 1) return arcs_for(program_point, found.front(), most_stretch);

    double lever = infinity;
    for (const Match& match : found) lever = std::min(lever, length(program_point - match.program));
    const Fit fit = best_fit(found);
    const Vec2 expected = fit.placement(program_point);
    const auto disc = [&](double stretch) {
        return Region{expected, expected, 0, 3 + lever * stretch};
    };
    if (fit.model == Model::affine) return {disc(0), disc(0.03)};
    return {disc(0), disc(most_stretch / 2), disc(most_stretch), disc(2 * most_stretch)};
}

std::vector<Vec2> search_route(const std::vector<Region>& regions, Vec2 across, Vec2 down) {
    const Affine cell_to_machine{across, down, regions.front().expected};
    std::set<Cell> planned;
    std::vector<Vec2> route;
    for (const Region& region : regions) {
        std::vector<Vec2> left;
        for (const Cell& cell : cells_of(region, cell_to_machine)) {
            if (planned.insert(cell).second) {
                left.push_back(cell_to_machine({1.0 * cell.first, 1.0 * cell.second}));
            }
        }
        while (!left.empty() && route.size() < most_views) {
            const Vec2 at = route.empty() ? region.expected : route.back();
            const auto next = std::ranges::min_element(left, {}, [&](Vec2 place) {
                return length(place - at) + 0.9 * length(place - region.expected);
            });
            route.push_back(*next);
            left.erase(next);
        }
    }
    return route;
}

}  // namespace reticle::align
