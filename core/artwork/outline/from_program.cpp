// Draws a program's cuts from above with a very thin pen, and looks at what the ink encloses.
// Passes, ramps and tabs then coincide, and a lead-in is only a whisker.
#include <set>

#include "core/artwork/outline.hpp"
#include "core/gcode/arc.hpp"
#include "core/geometry/region.hpp"

namespace reticle::artwork {
namespace {

constexpr double chord_error = 0.001;
constexpr double pen_radius = 0.01;
constexpr double longest_tab = 20;
constexpr double most_allowance = 1.5;  // that a roughing pass leaves
constexpr std::size_t most_segments = 60'000;

/// From where the tool goes into the work to where it comes out.
struct Cut {
    std::vector<Vec2> points;
    Box2 bounds;
    double depth = infinity;
};

double span_of(const Box2& box) {
    return box.size().x * box.size().y;
}

/// The level below which a feed move cuts: Z0, unless zero is at the bottom of the stock.
double top_of(const gcode::Program& program) {
    Box3 fed;
    gcode::for_each_move(program, [&](Vec3 from, const gcode::Move& move) {
        if (move.motion != gcode::Motion::rapid && (move.is_arc() || from.xy() != move.to.xy()))
            fed.add(move.to);
    });
    return fed.min.z < 0 ? 0 : infinity;
}

/// A short hop that goes on the way the cut was going is a tab, however high it is.
bool is_tab(const std::vector<Vec2>& before, const Contour& hop, Vec2 onward) {
    if (before.size() < 2 || hop.points.size() < 2) return before.size() >= 2;
    const auto along = [](Vec2 a, Vec2 b) { return dot(a, b) > 0.7 * length(a) * length(b); };
    return length_of(hop) <= longest_tab &&
           along(before.back() - before.rbegin()[1], hop.points[1] - hop.points[0]) &&
           along(hop.points.back() - hop.points.rbegin()[1], onward);
}

/// The widest first.
std::vector<Cut> cuts_of(const gcode::Program& program) {
    const double top = top_of(program);
    std::vector<Cut> cuts(1);
    Contour hop{{}, false};
    std::vector<Vec3> traced;
    gcode::for_each_move(program, [&](Vec3 from, const gcode::Move& move) {
        gcode::trace_move(from, move, chord_error, traced);
        for (std::size_t i = 1; i < traced.size(); ++i) {
            const Vec2 start = traced[i - 1].xy();
            const Vec2 end = traced[i].xy();
            const double depth = std::min(traced[i - 1].z, traced[i].z);
            if (start == end) continue;
            if (hop.points.empty()) hop.points.push_back(start);
            if (move.motion == gcode::Motion::rapid || depth >= top) {
                hop.points.push_back(end);
                continue;
            }
            if (!is_tab(cuts.back().points, hop, end - start))
                cuts.push_back({{hop.points.back()}});
            else
                cuts.back().points.insert(cuts.back().points.end(), hop.points.begin() + 1,
                                          hop.points.end());
            hop.points.clear();
            cuts.back().points.push_back(end);
            cuts.back().bounds.add(start);
            cuts.back().bounds.add(end);
            cuts.back().depth = std::min(cuts.back().depth, depth);
        }
    });
    cuts.erase(cuts.begin());
    std::ranges::sort(cuts, std::greater(), [](const Cut& cut) { return span_of(cut.bounds); });
    return cuts;
}

/// Each stretch once, however many passes go over it. Nothing if that is still too much to draw.
Contours lines_of(const std::vector<const Cut*>& cuts) {
    const auto key = [](Vec2 point) {
        return std::pair(std::lround(point.x * 1000), std::lround(point.y * 1000));
    };
    std::set<std::pair<std::pair<long, long>, std::pair<long, long>>> drawn;
    Contours lines;
    for (const Cut* cut : cuts) {
        for (std::size_t i = 1; i < cut->points.size(); ++i) {
            const Vec2 from = cut->points[i - 1];
            if (!drawn.emplace(std::minmax({key(from), key(cut->points[i])})).second) continue;
            if (drawn.size() > most_segments) return {};
            if (lines.empty() || lines.back().points.back() != from)
                lines.push_back({{from}, false});
            lines.back().points.push_back(cut->points[i]);
        }
    }
    return is_tangled(lines) ? Contours() : lines;
}

struct Loop {
    Contour path;  ///< of the tool's axis
    double area = 0;
    double depth = 0;
};

/// One clear space that is nearly all that the cuts enclose is the piece, without what lead-ins and
/// roughing add. Otherwise, as in a pocket, it is the outer edge of it all.
Loop loop_of(const std::vector<const Cut*>& cuts) {
    const Contours ink = stroked(lines_of(cuts), pen_radius);
    if (ink.empty() || area_of(ink.back()) > 0) return {};
    const bool one_space = -area_of(ink.back()) > 0.8 * area_of(ink.front());
    // Going too far and coming back removes whiskers.
    const double inward = one_space ? -pen_radius : pen_radius;
    const Contours beyond =
        offset({one_space ? reversed(ink.back()) : ink.front()}, -2 * inward, Corners::sharp);
    const Contours path = offset(beyond, inward, Corners::sharp);
    if (path.empty()) return {};
    return {path[0], area_of(path[0]), std::ranges::min(cuts, {}, &Cut::depth)->depth};
}

/// Of the largest loop and those just inside it, the finishing pass: the smallest of the deepest.
Loop outermost(const std::vector<Loop>& loops) {
    const Loop& largest = *std::ranges::max_element(loops, {}, &Loop::area);
    const Loop* best = &largest;
    const Box2 room = bounds_of({largest.path}).grown(pen_radius);
    for (const Loop& loop : loops) {
        const Box2 box = bounds_of({loop.path});
        const bool close = loop.area > 0 && room.contains(box.min) && room.contains(box.max) &&
                           largest.area - loop.area < most_allowance * length_of(largest.path);
        if (close && std::pair(std::round(loop.depth * 2), loop.area) <
                         std::pair(std::round(best->depth * 2), best->area))
            best = &loop;
    }
    return *best;
}

Loop outermost_loop(const std::vector<Cut>& cuts) {
    std::vector<Loop> loops(1);
    std::vector<const Cut*> unclosed;
    double largest = 0;
    for (const Cut& cut : cuts) {
        const Loop loop = span_of(cut.bounds) > largest / 2 ? loop_of({&cut}) : Loop{};
        if (loop.area > 0) loops.push_back(loop);
        if (loop.area < span_of(cut.bounds) / 20 || loop.area == 0) unclosed.push_back(&cut);
        largest = std::max(largest, loop.area);
    }
    // The sides may be cut one at a time.
    Box2 reach;
    for (const Cut* cut : unclosed) {
        reach.add(cut->bounds.min);
        reach.add(cut->bounds.max);
    }
    if (!reach.empty() && span_of(reach) > largest) {
        const Loop pieced = loop_of(unclosed);
        if (pieced.area > largest) loops.push_back(pieced);
    }
    Loop loop = outermost(loops);
    // A cut that goes round the loop without closing is the true outside, and the loop only a hole.
    const auto goes_round = [&](const Cut* cut) {
        const Contour line{cut->points};
        return std::abs(area_of(line)) > 1.5 * loop.area && cut->depth <= loop.depth &&
               encloses(line, loop.path.points[0]);
    };
    if (loop.area < 1 || std::ranges::any_of(unclosed, goes_round))
        throw Refusal(
            tr("The program has no closed cut round the piece. Use its drawing instead."));
    return loop;
}

}  // namespace

Outline outline_of(const gcode::Program& program, double tool_diameter) {
    const std::vector<Cut> cuts = program.is_turning ? std::vector<Cut>() : cuts_of(program);
    const Loop loop = outermost_loop(cuts);
    Outline outline{offset({loop.path}, -std::max(0.0, tool_diameter) / 2, Corners::round)};
    if (outline.contours.empty())
        throw Refusal(tr("A {:g} mm cutter would leave nothing of the piece.", tool_diameter));
    outline.contours.resize(1);
    if (!(tool_diameter > 0))
        outline.warnings.push_back(
            tr("With no cutter size, the outline is the path of the tool's centre."));
    const Box2 room = bounds_of({loop.path}).grown(most_allowance);
    if (!std::ranges::all_of(cuts,
                             [&](const Cut& cut) { return room.contains(cut.bounds.centre()); }))
        outline.warnings.push_back(
            tr("The largest closed cut is taken for the piece. There are cuts outside it."));
    return outline;
}

}  // namespace reticle::artwork
