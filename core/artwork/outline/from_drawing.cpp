// Tells the piece from the rest of its drawing: frames, title blocks, other views, repeats.
#include <array>
#include <span>

#include "core/artwork/join.hpp"
#include "core/artwork/outline/figures.hpp"
#include "core/artwork/outline/sources.hpp"
#include "core/base/text.hpp"
#include "core/geometry/region.hpp"

namespace reticle::artwork {
namespace {

constexpr std::size_t most_figures = 5000;
constexpr std::size_t most_frames = 4;

bool contains(const Box2& outer, const Box2& inner) {
    return outer.contains(inner.min) && outer.contains(inner.max);
}

bool lies_in(const Figure& inner, const Figure& outer) {
    if (!contains(outer.bounds, inner.bounds)) return false;
    const std::vector<Vec2>& points = inner.contour.points;
    for (std::size_t i = 0; i < points.size(); i += 1 + points.size() / 16) {
        if (!encloses(outer.contour, points[i])) return false;
    }
    return true;
}

/// The same figure drawn again, perhaps with other entities.
bool repeats(const Figure& a, const Figure& b) {
    return length(a.bounds.min - b.bounds.min) < 2 * widest_gap &&
           length(a.bounds.max - b.bounds.max) < 2 * widest_gap &&
           std::abs(a.area - b.area) < widest_gap * length_of(a.contour);
}

bool is_box(const Figure& figure) {
    return figure.area > 0.9995 * figure.bounds.size().x * figure.bounds.size().y;
}

bool is_round(const Figure& figure) {
    return 4 * pi * figure.area > 0.995 * std::pow(length_of(figure.contour), 2);
}

/// A standard sheet of paper, less margins of up to 20 mm.
bool is_sheet(Vec2 size) {
    constexpr std::array<Vec2, 9> sheets{{{210, 297},
                                          {297, 420},
                                          {420, 594},
                                          {594, 841},
                                          {841, 1189},
                                          {215.9, 279.4},
                                          {279.4, 431.8},
                                          {431.8, 558.8},
                                          {558.8, 863.6}}};
    const Vec2 upright{std::min(size.x, size.y), std::max(size.x, size.y)};
    return std::ranges::any_of(
        sheets, [&](Vec2 sheet) { return Box2{{-1, -1}, {41, 41}}.contains(sheet - upright); });
}

/// A box of level and upright lines, in the frame and against two of its sides.
bool is_title_block(const Box2& box, const Contour& lines, const Box2& frame) {
    const auto meets = [](double a, double b) { return std::abs(a - b) < widest_gap; };
    const int sides = meets(box.min.x, frame.min.x) + meets(box.min.y, frame.min.y) +
                      meets(box.max.x, frame.max.x) + meets(box.max.y, frame.max.y);
    if (sides < 2 || sides == 4 || !contains(frame.grown(widest_gap), box) || lines.sides() < 2)
        return false;
    for (std::size_t i = 0; i < lines.sides(); ++i) {
        if (!meets(lines.points[i].x, lines.end_of(i).x) &&
            !meets(lines.points[i].y, lines.end_of(i).y))
            return false;
    }
    return true;
}

bool is_named_frame(const Style& style) {
    const std::string layer = lower_case(style.layer);
    return std::ranges::any_of(
        std::array{"border", "frame", "title", "sheet", "page", "rahmen", "marco", "cadre"},
        [&](const char* word) { return layer.find(word) != std::string::npos; });
}

/// A frame and a rectangular plate are both a box with figures in it; only their company differs.
/// `within` are those in the box, the largest first.
bool is_frame(const Figure& box, std::span<const Figure> within, const Drawing& drawing) {
    if (!is_box(box) || within.empty()) return false;
    const Figure& main = within[0];
    const bool backdrop =
        box.style.fill == 0xFFFFFFU && !box.style.stroke && main.style != box.style;
    const auto in_main = static_cast<std::size_t>(std::ranges::count_if(
        within.subspan(1), [&](const Figure& other) { return lies_in(other, main); }));
    const bool like_a_piece = !is_round(main) || in_main > 0;
    const bool sheet = is_sheet(box.bounds.size());
    const bool titled = std::ranges::any_of(drawing.paths, [&](const Path& path) {
        const Contour lines = flattened(path, widest_gap);
        return is_title_block(bounds_of({lines}), lines, box.bounds);
    });
    const bool alone = in_main + 1 == within.size();
    return backdrop || (is_named_frame(box.style) && main.style.layer != box.style.layer) ||
           (titled && (sheet || like_a_piece)) ||
           (sheet && like_a_piece && (alone || in_main > 0)) ||
           (alone && in_main > 0 && !is_round(main));
}

/// Leaves the piece first. Returns whether there was a frame.
bool drop_frames(std::vector<Figure>& figures, const Drawing& drawing) {
    for (std::size_t frames = 0; frames < most_frames; ++frames) {
        const Figure& box = figures[0];
        std::vector<Figure> within;
        std::ranges::copy_if(figures, std::back_inserter(within), [&](const Figure& figure) {
            return contains(box.bounds.grown(widest_gap), figure.bounds) && !repeats(figure, box) &&
                   !(is_box(figure) && is_title_block(figure.bounds, figure.contour, box.bounds));
        });
        if (!is_frame(box, within, drawing)) return frames > 0;
        figures = std::move(within);
    }
    return true;
}

/// Holes that overlap become one, and what lies in a hole vanishes.
Contours piece_of(const Figure& outside, const Contours& holes) {
    const bool tangled = is_tangled({outside.contour}) || is_tangled(holes);
    Contours piece = tangled ? Contours() : united({outside.contour});
    if (piece.empty() || std::abs(area_of(piece[0]) / outside.area - 1) > 0.01)
        throw Refusal(tr("The outline crosses itself."));
    piece.resize(1);
    for (const Contour& hole : united(holes)) {
        if (area_of(hole) > 0) piece.push_back(reversed(hole));
    }
    return piece;
}

std::string told(std::pair<Vec2, Vec2> gap) {
    const Vec2 middle = (gap.first + gap.second) / 2;
    return tr("There is a gap of {:.2f} mm at X {:.2f}, Y {:.2f}.", length(gap.first - gap.second),
              middle.x, middle.y);
}

}  // namespace

Outline outline_of(const Drawing& drawing, double tolerance) {
    Outline outline{.warnings = drawing.warnings};
    std::vector<Path> paths = drawing.paths;
    if (std::erase_if(paths,
                      [](const Path& path) { return path.style.dashed && !path.style.fill; }) > 0)
        outline.warnings.push_back(tr("Dashed lines are not taken for edges."));
    std::vector<Figure> figures = figures_in(std::move(paths), tolerance);
    if (figures.empty()) {
        std::string why = tr("The drawing has no closed figure.");
        if (const std::vector<Vec2> ends = open_ends(drawing); !ends.empty())
            why += " " + tr("A line ends at X {:.2f}, Y {:.2f}.", ends[0].x, ends[0].y);
        for (const std::string& warning : outline.warnings) why += " " + warning;
        throw Refusal(why);
    }
    const std::size_t unseen = figures.size() - std::min(figures.size(), most_figures);
    figures.resize(figures.size() - unseen);
    if (drop_frames(figures, drawing))
        outline.warnings.push_back(tr("The rectangle round the piece is taken for a frame."));
    const auto whole = std::ranges::find_if(
        figures, [&](const Figure& figure) { return !figure.gap && repeats(figure, figures[0]); });
    if (whole == figures.end())
        throw Refusal(tr("The outline is not closed. {}", told(*figures[0].gap)));

    Contours holes;
    std::size_t others = unseen;
    for (const Figure& figure : figures) {
        if (repeats(figure, *whole)) continue;
        if (!lies_in(figure, *whole)) {
            ++others;
        } else if (!figure.gap) {
            holes.push_back(figure.contour);
        } else if (outline.warnings.size() < drawing.warnings.size() + 5) {
            outline.warnings.push_back(
                tr("A figure that is not closed is left out. {}", told(*figure.gap)));
        }
    }
    if (others > 0)
        outline.warnings.push_back(
            tr("The largest figure is taken for the piece. Others left out: {}.", others));
    outline.contours = piece_of(*whole, holes);
    return outline;
}

}  // namespace reticle::artwork
