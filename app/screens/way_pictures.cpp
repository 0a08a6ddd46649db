#include "app/screens/way_pictures.hpp"

namespace reticle::screens {

void way_picture(const Context& context, const Rect& rect, std::optional<Method> method) {
    const ui::Canvas& canvas = context.ui.canvas;
    const Affine on_panel = Affine::shifting(rect.centre()) * Affine::scaling({1, -1}) *
                            Affine::turning(method ? radians(16) : 0);
    const auto line = [&](const std::vector<Vec2>& points, ui::Colour tone) {
        for (std::size_t i = 1; i < points.size(); ++i)
            canvas.line(on_panel(points[i - 1]), on_panel(points[i]), tone, 3);
    };
    const auto ring = [&](Vec2 at) { canvas.ring(on_panel(at), 9, colour::accent, 3); };
    const auto cross = [&](Vec2 at) {
        for (const Vec2 arm : {Vec2{14, 0}, Vec2{0, 14}})
            line({at - arm, at + arm}, colour::accent);
    };
    const Vec2 half{50, 33};
    const std::vector<Vec2> piece{-half, {half.x, -half.y}, half, {-half.x, half.y}, -half};
    if (method == Method::outline) {
        return line(
            {-half, {20, -33}, {50, -8}, {50, 12}, {8, 12}, {-6, 33}, {-34, 33}, {-50, 14}, -half},
            colour::accent);
    }
    line(piece, method == Method::rectangle ? colour::accent : colour::quiet);
    if (!method) return cross(-half);
    switch (*method) {
        case Method::corner: return line({{-half.x, 5}, -half, {-5, -half.y}}, colour::accent);
        case Method::edge: return line({piece[0], piece[1]}, colour::accent);
        case Method::hole: return ring({});
        case Method::two_holes: ring({-28, 0}); return ring({28, 0});
        case Method::by_eye: return canvas.icon(rect.centre(), Icon::jog, colour::accent);
        case Method::marks:
            for (const Vec2 corner : piece)
                canvas.disc(on_panel({corner.x * 0.76, corner.y * 0.64}), 5, colour::accent);
            return;
        default: return cross({});
    }
}

}  // namespace reticle::screens
