#include "core/procedures/dry_run.hpp"

#include <array>
#include <set>

#include <opencv2/imgproc.hpp>

#include "core/procedures/travel.hpp"

namespace reticle {
namespace {

constexpr float tracing_feed = 3000;
/// About a picture's width in two seconds, which an eye can follow.
constexpr float watching_feed = 750;
constexpr double close_enough = 0.03;
constexpr std::size_t most_points = 50'000;

using Points = std::vector<cv::Point2f>;

std::vector<Vec2> simplified(const Points& points, bool closed) {
    Points fewer;
    cv::approxPolyDP(points, fewer, close_enough, closed);
    std::vector<Vec2> result;
    result.reserve(fewer.size());
    for (const cv::Point2f point : fewer) result.push_back({point.x, point.y});
    return result;
}

/// The same for a segment and its reverse.
std::array<long, 4> key_of(const PathPoint& from, const PathPoint& to) {
    const auto cell = [](const PathPoint& point) {
        return std::pair(std::lround(point.x * 100), std::lround(point.y * 100));
    };
    const auto [first, second] = std::minmax({cell(from), cell(to)});
    return {first.first, first.second, second.first, second.second};
}

[[noreturn]] void refuse_empty() {
    throw Refusal(tr("This program cuts nothing."));
}

}  // namespace

std::vector<Vec2> outline_round(const MachinePath& path) {
    Points points;
    for (std::size_t i = 1; i < path.size(); ++i) {
        if (path[i].rapid) continue;
        if (i > 1 && path[i - 1].rapid) points.emplace_back(path[i - 1].x, path[i - 1].y);
        points.emplace_back(path[i].x, path[i].y);
    }
    if (points.empty()) return {};
    Points hull;
    cv::convexHull(points, hull);
    return simplified(hull, true);
}

std::vector<std::vector<Vec2>> strokes_of(const MachinePath& path) {
    std::vector<Points> strokes;
    std::set<std::array<long, 4>> seen;
    for (std::size_t i = 2; i < path.size(); ++i) {
        if (path[i].rapid || !seen.insert(key_of(path[i - 1], path[i])).second) continue;
        const cv::Point2f from(path[i - 1].x, path[i - 1].y);
        if (strokes.empty() || cv::norm(strokes.back().back() - from) > close_enough)
            strokes.push_back({from});
        strokes.back().emplace_back(path[i].x, path[i].y);
    }
    std::vector<std::vector<Vec2>> result;
    for (Points& stroke : strokes) {
        // OpenCV takes a line that ends where it began for a polygon, and drops its last side.
        const Vec2 end{stroke.back().x, stroke.back().y};
        stroke.pop_back();
        result.push_back(simplified(stroke, false));
        if (result.back().back() != end) result.back().push_back(end);
    }
    return result;
}

void trace_outline(Hands& hands, const MachinePath& path, double safe_height) {
    std::vector<Vec2> corners = outline_round(path);
    if (corners.empty()) refuse_empty();
    hands.say(tr("Tracing the outline"));
    const Vec2 tool = hands.status().position.xy();
    std::ranges::rotate(corners, std::ranges::min_element(corners, {}, [&](Vec2 corner) {
                            return length(corner - tool);
                        }));
    corners.push_back(corners.front());

    // Z zero may be the table's, with the stock standing above it.
    const double zero = hands.status().offsets.origin.z;
    for (const PathPoint& point : path) {
        if (!point.rapid) safe_height = std::max(safe_height, point.z - zero + 1);
    }
    lift(hands, safe_height);
    go_to(hands, corners.front(), {}, safe_height);
    std::vector<gcode::Action> moves;
    moves.reserve(corners.size());
    for (const Vec2 corner : corners)
        moves.emplace_back(gcode::MachineMove{with_z(corner, 0), xy_axes, tracing_feed});
    hands.run(moves);
}

void follow_with_camera(Rig& rig, const MachinePath& path, const Calibration& calibration) {
    const std::vector<std::vector<Vec2>> strokes = strokes_of(path);
    if (strokes.empty()) refuse_empty();
    std::vector<gcode::Action> moves;
    for (const std::vector<Vec2>& stroke : strokes) {
        for (const Vec2& point : stroke) {
            const float feed = &point == &stroke.front() ? 0 : watching_feed;
            moves.emplace_back(
                gcode::MachineMove{with_z(point - calibration.offset, 0), xy_axes, feed});
        }
    }
    if (moves.size() > most_points)
        throw Refusal(tr("This job is too intricate to follow. Trace its outline instead."));
    rig.say(tr("Following the path with the camera"));
    Eye(rig, calibration).move_over(strokes.front().front());
    rig.run(moves);
}

}  // namespace reticle
