#include "core/artwork/join.hpp"

#include <array>
#include <map>
#include <set>
#include <utility>

namespace reticle::artwork {
namespace {

constexpr double touching = 0.001;
constexpr std::size_t none = std::numeric_limits<std::size_t>::max();

using Cell = std::pair<long, long>;

Cell cell_of(Vec2 point, double side) {
    return {std::lround(point.x / side), std::lround(point.y / side)};
}

/// A path's sides, whichever way it runs and wherever it starts.
std::vector<std::array<Cell, 3>> signature_of(const Path& path) {
    std::vector<std::array<Cell, 3>> sides(path.sides());
    for (std::size_t i = 0; i < sides.size(); ++i) {
        const Cell from = cell_of(path.vertices[i].at, touching);
        const Cell to = cell_of(path.end_of(i), touching);
        sides[i] = {std::min(from, to), cell_of(path.along(i, 0.5), touching), std::max(from, to)};
    }
    std::ranges::sort(sides);
    return sides;
}

/// Path i has the ends 2i and 2i + 1. Gives the end that each is to be linked to, or none.
std::vector<std::size_t> partners_of(const std::vector<Path>& paths, double gap) {
    std::map<Style, std::vector<std::size_t>> ends_by_style;
    for (std::size_t end = 0; end < 2 * paths.size(); ++end) {
        if (!paths[end / 2].closed) ends_by_style[paths[end / 2].style].push_back(end);
    }
    std::vector<std::size_t> partners(2 * paths.size(), none);
    for (const auto& [style, ends] : ends_by_style) {
        std::vector<Vec2> points(ends.size());
        std::ranges::transform(ends, points.begin(), [&](std::size_t end) {
            return (end % 2 == 0 ? paths[end / 2].vertices.front() : paths[end / 2].vertices.back())
                .at;
        });
        const std::vector<std::size_t> junctions = junctions_of(points, gap);
        std::vector<std::vector<std::size_t>> meeting(ends.size());
        for (std::size_t i = 0; i < ends.size(); ++i) meeting[junctions[i]].push_back(ends[i]);
        for (const std::vector<std::size_t>& met : meeting) {
            if (met.size() != 2) continue;
            partners[met[0]] = met[1];
            partners[met[1]] = met[0];
        }
    }
    return partners;
}

void drop_end_if_at(Path& path, Vec2 point) {
    if (path.vertices.size() > 1 && length(path.vertices.back().at - point) <= touching)
        path.vertices.pop_back();
}

/// Enters a path by the end `first`, and follows the links. Paths that it takes are left empty.
Path chain_from(std::size_t first, std::vector<Path>& paths,
                const std::vector<std::size_t>& partners) {
    const auto take = [&](std::size_t end) {
        Path path = std::exchange(paths[end / 2], {});
        return end % 2 == 0 ? path : backwards(std::move(path));
    };
    Path chain = take(first);
    std::size_t end = partners[first ^ 1U];
    for (; end != none && end != first; end = partners[end ^ 1U]) {
        const Path next = take(end);
        drop_end_if_at(chain, next.vertices.front().at);
        chain.vertices.insert(chain.vertices.end(), next.vertices.begin(), next.vertices.end());
    }
    if (end == first) {
        drop_end_if_at(chain, chain.vertices.front().at);
        chain.closed = true;
    }
    return chain;
}

}  // namespace

std::vector<std::size_t> junctions_of(const std::vector<Vec2>& points, double gap) {
    std::multimap<Cell, std::size_t> by_cell;
    std::vector<Vec2> places;
    std::vector<std::size_t> junctions(points.size(), none);
    for (std::size_t i = 0; i < points.size(); ++i) {
        const auto [x, y] = cell_of(points[i], gap);
        double nearest = gap * (1 + 1e-6);
        for (const long column : {x - 1, x, x + 1}) {
            for (auto near = by_cell.lower_bound({column, y - 1});
                 near != by_cell.end() && near->first <= Cell{column, y + 1}; ++near) {
                const double distance = length(places[near->second] - points[i]);
                if (distance < nearest)
                    std::tie(nearest, junctions[i]) = std::pair(distance, near->second);
            }
        }
        if (junctions[i] != none) continue;
        junctions[i] = places.size();
        by_cell.emplace(Cell{x, y}, places.size());
        places.push_back(points[i]);
    }
    return junctions;
}

std::vector<Path> joined(std::vector<Path> paths, double gap) {
    // A speck has both its ends in one junction, and would make a fork of it.
    std::erase_if(paths, [gap](const Path& path) {
        const auto near = [&](const Vertex& vertex) {
            return length(vertex.at - path.vertices[0].at) < gap;
        };
        return !path.closed && std::ranges::all_of(path.vertices, near) &&
               length(extent_of(path).size()) < gap;
    });
    const std::vector<std::size_t> partners = partners_of(paths, gap);
    std::vector<Path> chains;
    for (const bool loops : {false, true}) {
        for (std::size_t end = 0; end < partners.size(); ++end) {
            if (paths[end / 2].vertices.empty() || (partners[end] != none && !loops)) continue;
            Path chain = chain_from(end, paths, partners);
            if (chain.vertices.size() > 1) chains.push_back(std::move(chain));
        }
    }
    return chains;
}

std::vector<Path> mended(std::vector<Path> paths) {
    std::map<Style, std::set<std::vector<std::array<Cell, 3>>>> seen;
    std::erase_if(paths, [&](const Path& path) {
        return !seen[path.style].insert(signature_of(path)).second;
    });
    return joined(joined(std::move(paths), touching), widest_gap);
}

}  // namespace reticle::artwork
