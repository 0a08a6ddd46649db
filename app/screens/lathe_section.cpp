#include "app/screens/lathe_section.hpp"

namespace reticle::screens {
namespace {

constexpr ui::Colour ground{0x1a1e23}, metal{0x59616c}, steel{0x3a414b}, carbide{0xe0c068};
/// The draw list counts its corners in 16 bits.
constexpr std::size_t most_lines = 2500;

struct Sight {
    Vec2 origin;
    double scale = 1;

    Vec2 operator()(Vec2 point) const { return origin + point * scale; }
};

/// In upright strips, each between two crossings of the outline.
void shade(const ui::Canvas& canvas, const Rect& rect, const Sight& sight, const Contours& shape,
           ui::Colour tone) {
    constexpr int strip = 2;
    std::vector<double> crossings;
    for (int column = 0; column < rect.width; column += strip) {
        const double z = (rect.x + column + strip / 2.0 - sight.origin.x) / sight.scale;
        crossings.clear();
        for (const Contour& contour : shape) {
            for (std::size_t i = 0; i < contour.sides(); ++i) {
                const Vec2 a = contour.points[i];
                const Vec2 b = contour.end_of(i);
                if ((a.x < z) != (b.x < z))
                    crossings.push_back(sight(a + (b - a) * ((z - a.x) / (b.x - a.x))).y);
            }
        }
        std::ranges::sort(crossings);
        for (std::size_t i = 1; i < crossings.size(); i += 2)
            canvas.fill({rect.x + column, crossings[i - 1], strip, crossings[i] - crossings[i - 1]},
                        tone, 0);
    }
}

void outline(const ui::Canvas& canvas, const Sight& sight, const Contour& contour,
             ui::Colour tone) {
    Vec2 from = sight(contour.points.back());
    for (const Vec2 point : contour.points) {
        if (length(sight(point) - from) >= 1.5)
            canvas.line(std::exchange(from, sight(point)), sight(point), tone, 1.5);
    }
}

void path(const ui::Canvas& canvas, const Sight& sight, const turning::TurnedStock& stock) {
    const std::vector<turning::TurnedStock::Stroke>& strokes = stock.strokes();
    if (strokes.empty()) return;
    // Of a very long program, the part round about the tool.
    const auto now = static_cast<std::size_t>(&stock.stroke() - strokes.data());
    const std::size_t first = now - std::min(now, most_lines / 2);
    for (std::size_t i = first; i < std::min(strokes.size(), first + most_lines); ++i) {
        const bool rapid = strokes[i].rapid;
        canvas.line(sight(strokes[i].from), sight(strokes[i].to),
                    rapid ? colour::quiet.on_view().faded(0.3) : colour::accent.on_view(),
                    rapid ? 1 : 1.5);
    }
}

}  // namespace

double width_shown(const Box2& bar, const Rect& rect) {
    return std::max(bar.size().x * 1.25 + 36, (bar.max.y * 2.6 + 14) * rect.width / rect.height);
}

void lathe_section(Context& context, const Rect& rect, const turning::TurnedStock& stock,
                   const ToolPlace& place, const Framing& framing) {
    const ui::Canvas& canvas = context.ui.canvas;
    const Box2& bar = stock.bar();
    const double scale = rect.width / width_shown(bar, rect) * framing.zoom;
    const Sight sight{rect.centre() - (Vec2{bar.centre().x, 0} + framing.pan) * scale, scale};
    canvas.fill(rect, ground);
    canvas.push_clip(rect);
    Contours whole = mapped(stock.section(), {{1, 0}, {0, -1}, {}});
    whole.insert(whole.end(), stock.section().begin(), stock.section().end());
    shade(canvas, rect, sight,
          {box_contour({{bar.min.x - 10, -bar.max.y - 7}, {bar.min.x, bar.max.y + 7}})}, steel);
    shade(canvas, rect, sight, whole, metal);
    for (const Contour& contour : whole) outline(canvas, sight, contour, colour::quiet.on_view());
    canvas.line({rect.x, sight.origin.y}, {rect.max().x, sight.origin.y},
                colour::disabled.on_view(), 1);
    path(canvas, sight, stock);

    const turning::ToolShape& tool = stock.shape(place.tool);
    const Sight at_tip{sight(place.tip), scale};
    for (const Contour& piece : tool.holder) shade(canvas, rect, at_tip, {piece}, steel);
    shade(canvas, rect, at_tip, {tool.insert}, carbide);
    outline(canvas, at_tip, tool.insert, carbide);
    canvas.pop_clip();
}

}  // namespace reticle::screens
