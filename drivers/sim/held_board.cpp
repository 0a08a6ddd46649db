#include "drivers/sim/held_board.hpp"

#include <array>

#include <opencv2/imgproc.hpp>

#include "drivers/sim/canvas.hpp"

namespace reticle::sim {
namespace {

constexpr unsigned card_colour = 0xf0eee8, toner_colour = 0x1c1c1e;
constexpr Seconds holding = 1.5, moving = 0.7;
/// In squares.
constexpr Box2 squares{{-1, -1}, {BoardPose::columns, BoardPose::rows}};
constexpr double card_margin = 0.6, circle_diameter = 0.5;

std::vector<Vec3> on_card(const BoardPose& pose, const std::vector<Vec2>& corners) {
    std::vector<Vec3> points;
    points.reserve(corners.size());
    for (const Vec2 corner : corners) points.push_back(pose.point(corner.x, corner.y));
    return points;
}

/// With more than half of each outer square.
bool in_view(const BoardPose& pose, const OverheadMounting& mounting, double bed) {
    const Box2 picture{{}, {TrueLens::width, TrueLens::height}};
    const Box2 needed = squares.grown(-0.4);
    std::vector<Vec2> rim = rectangle(needed);
    for (int column = 0; column < BoardPose::columns; ++column) {  // the lens bows the long sides
        rim.insert(rim.end(), {{1.0 * column, needed.min.y}, {1.0 * column, needed.max.y}});
    }
    return std::ranges::all_of(on_card(pose, rim), [&](Vec3 point) {
        return picture.contains(mounting.pixel(point, bed));
    });
}

/// Under the middle of the picture, with the card's lowest corner just clear of the bed.
BoardPose centred(BoardPose pose, const OverheadMounting& mounting, double bed) {
    double dip = 0;
    for (const Vec3 corner : on_card(pose, rectangle(squares.grown(card_margin)))) {
        dip = std::max(dip, -corner.z);
    }
    const cv::Matx33d rotation = mounting.rotation();
    const Vec3 axis{rotation(2, 0), rotation(2, 1), rotation(2, 2)};
    pose.centre = mounting.eye(bed) + axis * ((dip + 2 - mounting.height) / axis.z);
    return pose;
}

/// As far along `way` as it stays in view. The picture's sides are curved, so to get on along X it
/// may have to give a little in Y.
BoardPose pushed(BoardPose pose, Vec2 way, const OverheadMounting& mounting, double bed) {
    const auto slide = [&](Vec2 by) {
        BoardPose further = pose;
        further.centre = pose.centre + with_z(by, 0);
        const bool fits = in_view(further, mounting, bed);
        if (fits) pose = further;
        return fits;
    };
    while (way.x != 0 && (slide({way.x, 0}) || slide({way.x, 0.5}) || slide({way.x, -0.5}))) {
    }
    while (way.y != 0 && slide({0, way.y})) {
    }
    return pose;
}

void trace_pattern(const Canvas& canvas, const BoardPose& pose) {
    const bool circles = pose.pattern == Pattern::circles;
    for (int row = circles ? 0 : -1; row < BoardPose::rows; ++row) {
        for (int column = circles ? 0 : -1; column < BoardPose::columns; ++column) {
            const Vec2 at{1.0 * column, 1.0 * row};
            if (circles) {
                canvas.facet(on_card(pose, circle(at, circle_diameter)));
            } else if ((row + column) % 2 == 0) {
                canvas.facet(on_card(pose, rectangle({at, at + Vec2::all(1)})));
            }
        }
    }
}

}  // namespace

Vec3 BoardPose::point(double column, double row) const {
    const cv::Vec3d aside =
        turning(degrees) * cv::Vec3d(column - (columns - 1) / 2.0, (rows - 1) / 2.0 - row, 0);
    return centre + Vec3{aside[0], aside[1], aside[2]} * pitch;
}

std::vector<BoardPose> poses_under(const OverheadMounting& mounting, double bed, unsigned seed,
                                   int count, Pattern pattern) {
    constexpr std::array<Vec2, 9> ways{
        {{-2, 1}, {2, 1}, {2, -1}, {-2, -1}, {0, 1}, {2, 0}, {0, -1}, {-2, 0}, {0, 0}}};
    cv::RNG random(seed * 2654435761U + 41);
    std::vector<BoardPose> poses(static_cast<std::size_t>(count));
    for (std::size_t i = 0; i < poses.size(); ++i) {
        const Vec2 way = ways[i % ways.size()];
        // A corner of the card reaches farthest into the picture's when it is the highest.
        const double axis =
            way.x * way.y != 0 ? heading(way) - pi / 2 : 2.4 * static_cast<double>(i);
        // The card nearly fills the picture, so not every tilt fits.
        for (int eased = 0; eased < 20; ++eased) {
            const Vec2 about = direction(axis + random.uniform(-0.4, 0.4));
            const Vec2 tilt = about * (random.uniform(20.0, 30.0) - eased);
            const Vec3 turn = with_z(tilt, mounting.crooked.z + random.uniform(-6.0, 6.0));
            poses[i] = centred({{}, turn, pattern}, mounting, bed);
            if (in_view(poses[i], mounting, bed)) break;
        }
        poses[i] = pushed(poses[i], way, mounting, bed);
    }
    return poses;
}

BoardPose waved(const std::vector<BoardPose>& poses, Seconds time) {
    const double turns = std::floor(std::max(time, 0.0) / (holding + moving));
    const auto index = static_cast<std::size_t>(turns);
    const BoardPose& from = poses[index % poses.size()];
    const BoardPose& to = poses[(index + 1) % poses.size()];
    const double under_way = std::max(time - turns * (holding + moving) - holding, 0.0) / moving;
    const double share = (1 - std::cos(pi * under_way)) / 2;
    return {from.centre + (to.centre - from.centre) * share,
            from.degrees + (to.degrees - from.degrees) * share, from.pattern};
}

void paint_board(const Viewport& view, const cv::Mat& picture, const BoardPose& pose,
                 const BoardPose& before) {
    const std::vector<Vec2> card = rectangle(squares.grown(card_margin));
    const double light = 0.7 + 0.3 * std::pow(turning(pose.degrees)(2, 2), 2);
    const Canvas layer(view);
    layer.facet(on_card(pose, card));
    layer.fill(card_colour, light);
    trace_pattern(layer, pose);
    layer.fill(toner_colour, light);

    Vec2 smear;
    for (const Vec2 at : card) {
        const Vec2 moved =
            view.pixel(pose.point(at.x, at.y)) - view.pixel(before.point(at.x, at.y));
        smear = highest(smear, highest(moved, -moved));
    }
    const cv::Size box(1 + 2 * cvRound(smear.x / 2), 1 + 2 * cvRound(smear.y / 2));
    if (box.area() > 1) cv::blur(layer.picture, layer.picture, box);

    const Canvas canvas(view, picture);
    cairo_identity_matrix(canvas.get());
    cairo_set_source_surface(canvas.get(), cairo_get_target(layer.get()), 0, 0);
    cairo_paint(canvas.get());
}

}  // namespace reticle::sim
