// The piece finders' errors and times on random scenes, beside the published method's.
// piece_bench [SCENES [FOLDER]]: with a folder, POV-Ray traces the scenes, and they are kept there.
#include <ctime>
#include <functional>
#include <map>

#include <fmt/core.h>
#include <opencv2/imgproc.hpp>

#include "core/base/refusal.hpp"
#include "core/vision/least_squares.hpp"
#include "tests/core/vision/setups.hpp"

namespace reticle::test {
namespace {

using namespace vision;

struct Tally {
    int tried = 0;
    int wrong = 0;  ///< by over 1 mm
    std::vector<double> errors, turns, in_doubts, milliseconds;
};

std::map<std::string, Tally> tallies;

/// With `period` 0 the turn does not count; otherwise it counts up to that many degrees.
void judge(const std::string& name, const Affine& truth, double period,
           const std::function<SeenPiece()>& find) {
    Tally& tally = tallies[name];
    ++tally.tried;
    try {
        const std::clock_t start = std::clock();
        const SeenPiece found = find();
        tally.milliseconds.push_back(1000.0 * static_cast<double>(std::clock() - start) /
                                     CLOCKS_PER_SEC);
        const Affine placement = nearest_turn(found, truth);
        const double error = length(placement.shift - truth.shift);
        tally.errors.push_back(error);
        tally.turns.push_back(
            period == 0 ? 0 : std::abs(std::remainder(turn_between(placement, truth), period)));
        if (error > 1) ++tally.wrong;
        if (found.doubt > 0) tally.in_doubts.push_back(error / found.doubt);
    } catch (const Refusal&) {
        return;  // it counts as tried, and not found
    }
}

Vec2 on_table(const Shot& shot, cv::Point2d pixel) {
    return shot.viewpoint.to_table({pixel.x, pixel.y}, shot.height);
}

cv::Mat grey_of(const Shot& shot) {
    cv::Mat grey;
    cv::cvtColor(shot.picture, grey, cv::COLOR_BGR2GRAY);
    cv::GaussianBlur(grey, grey, {5, 5}, 0);
    return grey;
}

/// Canny's edges and Hough's lines; of the square crossings, the one nearest the true corner.
SeenPiece published_corner(const Shot& shot, Vec2 corner) {
    cv::Mat edges;
    cv::Canny(grey_of(shot), edges, 30, 90);
    std::vector<cv::Vec4i> lines;
    cv::HoughLinesP(edges, lines, 1, radians(0.25), 50, 60, 10);
    std::optional<Affine> best;
    for (const cv::Vec4d one : lines) {
        const Vec2 a = on_table(shot, {one[0], one[1]});
        const Vec2 u = on_table(shot, {one[2], one[3]}) - a;
        for (const cv::Vec4d other : lines) {
            const Vec2 b = on_table(shot, {other[0], other[1]});
            const Vec2 v = on_table(shot, {other[2], other[3]}) - b;
            if (std::abs(dot(u, v)) > 0.05 * length(u) * length(v)) continue;
            const Vec2 at = a + u * (cross(b - a, v) / cross(u, v));
            if (!best || length(at - corner) < length(best->shift - corner))
                best = pose(at, degrees(heading(u)));
        }
    }
    if (!best) throw Refusal("no corner");
    return {*best};
}

Affine centroid_and_axis(const std::vector<Vec2>& loop) {
    std::vector<cv::Point2f> points;
    points.reserve(loop.size());
    for (const Vec2 point : loop) points.emplace_back(point.x, point.y);
    const cv::Moments moments = cv::moments(points);
    return pose(Vec2{moments.m10, moments.m01} / moments.m00,
                degrees(std::atan2(2 * moments.mu11, moments.mu20 - moments.mu02)) / 2);
}

/// The silhouette's centroid and long axis. It is told where the piece is, and so its colour, and
/// which end of the axis is which.
SeenPiece published_outline(const Shot& shot, const Contour& own, const Affine& truth) {
    const Affine own_axes = centroid_and_axis(own.points);
    const Vec2 seed = shot.viewpoint.to_pixel(
        with_z(truth(own_axes.shift * 0.4 + own.points[0] * 0.6), shot.height));
    const cv::Point at(cvRound(seed.x), cvRound(seed.y));
    cv::Mat smooth;
    cv::GaussianBlur(shot.picture, smooth, {5, 5}, 0);
    const cv::Scalar colour = cv::mean(smooth(cv::Rect(at, cv::Size(5, 5))));
    cv::Mat mask;
    cv::inRange(smooth, colour - cv::Scalar::all(25), colour + cv::Scalar::all(25), mask);
    std::vector<std::vector<cv::Point>> loops;
    cv::findContours(mask, loops, cv::RETR_EXTERNAL, cv::CHAIN_APPROX_NONE);
    for (const auto& loop : loops) {
        if (cv::pointPolygonTest(loop, at, false) <= 0) continue;
        std::vector<Vec2> points(loop.size());
        std::ranges::transform(loop, points.begin(),
                               [&](cv::Point pixel) { return on_table(shot, pixel); });
        const Affine axes = centroid_and_axis(points);
        return {.placement = axes * own_axes.inverse(),
                .alternatives = {axes * pose({}, 180) * own_axes.inverse()}};
    }
    throw Refusal("no silhouette");
}

Shot shot_of(const Setup& setup, const std::string& folder) {
    return folder.empty() ? setup.shot() : setup.shot_of(traced(setup.scene, folder));
}

void try_overhead(std::uint64_t seed, const std::string& folder) {
    const std::size_t kind = seed % 4;
    Part part = std::array{cam_part(), disc_part(), plate_part(), plate_part()}[kind];
    if (kind == 3) part.height = 25;
    const auto angle =
        std::array<std::optional<double>, 5>{0, 30, 45, std::nullopt, std::nullopt}[seed % 5];
    const Setup setup = overhead_setup(part, seed, angle);
    const Shot shot = shot_of(setup, folder);
    const Affine& truth = setup.placement;
    judge(std::string("outline, ") + std::array{"cam", "disc", "plate", "plate"}[kind], truth,
          kind == 1 ? 0 : 360, [&] { return find_outlines(shot, part.outline)[0]; });
    if (kind == 0)
        judge("outline, cam, published", truth, 360,
              [&] { return published_outline(shot, part.outline[0], truth); });
    if (kind == 1)
        judge("circle, disc", truth, 0, [&] { return find_circle(shot, truth({9, 5})); });
    if (kind < 2) return;
    judge("rectangle", truth * pose({50, 50}, 0), 90,
          [&] { return find_rectangle(shot, truth({60, 35})); });
    for (std::size_t i = 0; i < 4; ++i) {
        const Affine corner = corner_of(mapped(part.outline, truth), i);
        const Vec2 tap = corner(direction(static_cast<double>(4 * seed + i)) * 12);
        judge("corner", corner, 360, [&] { return find_corner(shot, tap); });
        judge("corner, published", corner, 90,
              [&] { return published_corner(shot, corner.shift); });
        judge("edge", corner * pose({25, 0}, 0), 360,
              [&] { return find_edge(shot, corner({25, i % 2 == 0 ? 6.0 : -6.0})); });
    }
}

void try_head(std::uint64_t seed, const std::string& folder) {
    const Setup setup = head_setup(plate_part(), {}, seed);
    const Shot shot = shot_of(setup, folder);
    judge("head, corner", setup.placement, 360, [&] { return find_corner(shot, {200, 150}); });
    judge("head, traced points", {}, 0, [&] {
        const Affine expected = Affine::shifting({0.5, -0.4}) * setup.placement;
        std::vector<double> errors;
        for (const auto& [point, beyond] :
             trace_edges(shot, mapped(plate_part().outline, expected), 1)) {
            const Vec2 own = setup.placement.inverse()(point.at + point.outward * beyond);
            errors.push_back(std::min(std::abs(own.x), std::abs(own.y)));
        }
        if (errors.size() < 8) throw Refusal("too few");
        return SeenPiece{Affine::shifting({cv::norm(errors) / std::sqrt(errors.size()), 0})};
    });
}

void print_tallies() {
    fmt::print(
        "| Finder | Found | Over 1 mm | Median, mm | 95 % | Worst | Median, degrees | 95 % | Error "
        "over doubt, 95 % | Median ms | 95 % |\n");
    for (const auto& [name, tally] : tallies) {
        fmt::print(
            "| {} | {} of {} | {} | {:.3f} | {:.3f} | {:.3f} | {:.3f} | {:.3f} | {:.1f} | {:.0f} | "
            "{:.0f} |\n",
            name, tally.errors.size(), tally.tried, tally.wrong, quantile(tally.errors, 0.5),
            quantile(tally.errors, 0.95), quantile(tally.errors, 1), quantile(tally.turns, 0.5),
            quantile(tally.turns, 0.95), quantile(tally.in_doubts, 0.95),
            quantile(tally.milliseconds, 0.5), quantile(tally.milliseconds, 0.95));
    }
}

}  // namespace
}  // namespace reticle::test

int main(int count, char** arguments) {
    cv::setNumThreads(1);
    const std::uint64_t scenes = count > 1 ? std::strtoull(arguments[1], nullptr, 10) : 120;
    const std::string folder = count > 2 ? arguments[2] : "";
    constexpr std::uint64_t first_seed = 1000;  // clear of those that the tests use
    for (std::uint64_t i = 0; i < scenes; ++i) {
        reticle::test::try_overhead(first_seed + i, folder);
        if (i % 2 == 0) reticle::test::try_head(first_seed + i, folder);
    }
    reticle::test::print_tallies();
}
