// find_rectangle: four lines that box in the tap, and end where they meet.
#include "core/base/refusal.hpp"
#include "core/vision/piece/flank.hpp"
#include "core/vision/piece/shape_fit.hpp"

namespace reticle::vision {
namespace {

using namespace piece;

/// Counter-clockwise round the tap.
using Sides = std::array<const Line*, 4>;

struct Rectangle {
    Sides sides{};
    std::array<Vec2, 4> corners;  ///< where each side begins
    std::array<Flank, 4> flanks;
    double merit = 0;

    Segment side(std::size_t i) const { return {corners[i], corners[(i + 1) % 4]}; }
};

/// Those that lie square across `outward` from the tap.
std::vector<const Line*> lines_towards(const std::vector<Line>& lines, Vec2 inside, Vec2 outward) {
    std::vector<const Line*> found;
    for (const Line& line : lines) {
        if (std::abs(dot(line.way(), outward)) < radians(1.5) &&
            dot(line.nearest_to(inside) - inside, outward) > 0)
            found.push_back(&line);
    }
    return found;
}

/// By its lines alone.
std::optional<Rectangle> drawn(const Sides& sides, double pixel) {
    Rectangle rectangle{sides};
    for (std::size_t i = 0; i < 4; ++i)
        rectangle.corners[i] = crossing(sides[i]->whole(), sides[(i + 3) % 4]->whole());
    int overshoots = 0;
    for (std::size_t i = 0; i < 4; ++i) {
        const Segment side = rectangle.side(i);
        const double share = sides[i]->length_seen(side) / length(side.to - side.from);
        if (sides[i]->length_seen(side) < 15 * pixel || share < 0.45) return std::nullopt;
        rectangle.merit += 4 * (share - 0.9);
        const Vec2 step = side.way() * pixel;
        if (sides[i]->share_seen({side.to + step * 3, side.to + step * 24}) > 0.55) ++overshoots;
        if (sides[i]->share_seen({side.from - step * 3, side.from - step * 24}) > 0.55)
            ++overshoots;
    }
    rectangle.merit -= 1.5 * overshoots;
    return overshoots <= 2 ? std::optional(rectangle) : std::nullopt;
}

std::vector<Rectangle> rectangles_round(const std::vector<Line>& lines, Vec2 inside, double pixel) {
    std::vector<Rectangle> rectangles;
    for (const Line& first : lines) {
        const Vec2 out = unit(first.nearest_to(inside) - inside);
        if (!(-out.y > 0.9 * std::abs(out.x))) continue;  // from its lowest side only
        const auto seconds = lines_towards(lines, inside, left_of(out));
        const auto thirds = lines_towards(lines, inside, -out);
        const auto fourths = lines_towards(lines, inside, right_of(out));
        for (const Line* second : seconds) {
            for (const Line* third : thirds) {
                for (const Line* fourth : fourths) {
                    if (const auto found = drawn({&first, second, third, fourth}, pixel))
                        rectangles.push_back(*found);
                }
            }
        }
    }
    std::ranges::sort(rectangles, std::greater{}, &Rectangle::merit);
    rectangles.resize(std::min<std::size_t>(rectangles.size(), 24));
    return rectangles;
}

/// Adds what lies beside its lines; false if that rules it out.
bool weigh(const Plan& plan, Rectangle& rectangle) {
    std::array<Colour, 4> faces;
    for (std::size_t i = 0; i < 4; ++i) {
        const Flank flank = flank_of(plan, *rectangle.sides[i], rectangle.side(i));
        if (!flank.possible()) return false;
        rectangle.merit += flank.merit();
        faces[i] = flank.face;
        rectangle.flanks[i] = flank;
    }
    const Colour usual = median_colour(faces);
    for (const Colour& face : faces) {
        if (!alike(face, usual, 0.3)) return false;
        if (!alike(face, usual, 0.12)) rectangle.merit -= 1;
    }
    // Of a label and the sheet that it is on, the sheet.
    rectangle.merit += 0.5 * std::log(length(rectangle.corners[2] - rectangle.corners[0]) / 100);
    return rectangle.merit > -4;
}

std::array<Vec2, 4> top_corners(const Plan& plan, const std::vector<Line>& lines,
                                const Rectangle& rectangle) {
    std::array<Segment, 4> tops;
    for (std::size_t i = 0; i < 4; ++i)
        tops[i] = top_edge(plan, lines, rectangle.flanks[i], rectangle.side(i)).part;
    return {crossing(tops[3], tops[0]), crossing(tops[0], tops[1]), crossing(tops[1], tops[2]),
            crossing(tops[2], tops[3])};
}

}  // namespace

SeenPiece find_rectangle(const Shot& shot, Vec2 inside) {
    const Plan plan(shot);
    const std::vector<Line> lines = find_face_lines(plan, inside, infinity);
    std::optional<Rectangle> best;
    for (Rectangle& rectangle : rectangles_round(lines, inside, plan.pixel())) {
        if (weigh(plan, rectangle) && (!best || rectangle.merit > best->merit)) best = rectangle;
    }
    if (!best) {
        throw Refusal(tr(
            "No whole rectangular piece shows there. Tap on its face, and check the thickness."));
    }
    const auto [a, b, c, d] = top_corners(plan, lines, *best);
    const Vec2 across = (b - a + c - d) / 2;
    const Vec2 up = (d - a + c - b) / 2;
    const Affine placement =
        Affine::shifting((a + b + c + d) / 4) * Affine::turning(heading(across + right_of(up)));
    const Vec2 half{length(across) / 2, length(up) / 2};
    const Contours shape{box_contour({-half, half})};
    const ShapeFit fit = fit_shape(shot, shape, placement, Freedom::stretched, plan.pixel());
    if (fit.share_seen < 0.5 || fit.residual > 0.6 * tolerance_for(plan.pixel())) {
        throw Refusal(tr("The piece is not a true rectangle. Use one of its corners instead."));
    }

    SeenPiece piece = piece_of(fit, shape);
    const Vec2 size = bounds_of(piece.edges).size();
    const double quarters = std::round(heading(piece.placement.x_axis) / (pi / 2));
    piece.placement = piece.placement * Affine::turning(-quarters * pi / 2);
    piece.size = std::lround(quarters) % 2 == 0 ? size : Vec2{size.y, size.x};
    piece.edges = {box_contour({-piece.size / 2, piece.size / 2})};
    piece.symmetry = std::abs(size.x - size.y) < tolerance_for(plan.pixel()) ? 4 : 2;
    for (int i = 1; i < piece.symmetry; ++i)
        piece.alternatives.push_back(piece.placement *
                                     Affine::turning(2 * pi * i / piece.symmetry));
    return piece;
}

}  // namespace reticle::vision
