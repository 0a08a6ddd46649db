#include "drivers/sim/print.hpp"

#include <complex>

namespace reticle::sim {
namespace {

constexpr double sheet_margin = 10;
constexpr double chord_error = 0.0005;

std::vector<Vec2> seen_from_above(Vec3 from, const gcode::Move& move) {
    if (!move.is_arc()) return {move.to.xy()};
    const std::size_t u = move.plane == gcode::Plane::xy   ? 0
                          : move.plane == gcode::Plane::zx ? 2
                                                           : 1;
    const std::size_t v = (u + 1) % 3;
    const std::complex start(from[u] - move.centre[u], from[v] - move.centre[v]);
    const std::complex end(move.to[u] - move.centre[u], move.to[v] - move.centre[v]);

    const double way = move.motion == gcode::Motion::clockwise ? -1 : 1;
    double sweep = way * std::arg(end / start);
    if (sweep < 1e-9) sweep += 2 * pi;
    const int count = 2 + static_cast<int>(sweep * std::sqrt(std::abs(start) / (8 * chord_error)));

    std::vector<Vec2> points;
    for (int i = 1; i < count; ++i) {
        const double share = static_cast<double>(i) / count;
        const auto spoke = std::polar(std::lerp(std::abs(start), std::abs(end), share),
                                      std::arg(start) + way * sweep * share);
        Vec3 point = from + (move.to - from) * share;
        point[u] = move.centre[u] + spoke.real();
        point[v] = move.centre[v] + spoke.imag();
        points.push_back(point.xy());
    }
    points.push_back(move.to.xy());
    return points;
}

/// A stroke ends where it closes, so that each pass round a contour is a stroke of its own.
void draw_to(std::vector<Stroke>& strokes, Vec2 from, const std::vector<Vec2>& points) {
    if (strokes.empty() || strokes.back().closed || strokes.back().points.back() != from) {
        strokes.push_back({{from}, {from, from}});
    }
    Stroke& stroke = strokes.back();
    for (const Vec2 point : points) {
        if (point != stroke.points.back()) stroke.points.push_back(point);
        stroke.bounds.add(point);
    }
    stroke.closed =
        stroke.points.size() > 3 && length(stroke.points.back() - stroke.points[0]) < 0.002;
}

}  // namespace

Vec2 Pose::on_table(Vec2 printed) const {
    const auto turned = std::complex(printed.x * stretch.x, printed.y * stretch.y) *
                        std::polar(1.0, degrees * pi / 180);
    return {turned.real() + shift.x, turned.imag() + shift.y};
}

Box2 Print::footprint() const {
    Box2 area;
    for (const double x : {sheet.min.x, sheet.max.x}) {
        for (const double y : {sheet.min.y, sheet.max.y}) area.add(pose.on_table({x, y}));
    }
    return area;
}

Print print_for(const gcode::Program& program, const Pose& pose) {
    Print print{.pose = pose, .marks = program.marks};
    Vec3 at;
    bool on_sheet = false;  // false while the tool's XY is the machine's business
    for (const gcode::Step& step : program.steps) {
        if (const auto* move = std::get_if<gcode::Move>(&step.action)) {
            if (move->motion != gcode::Motion::rapid && move->known.x) {
                draw_to(print.strokes, (on_sheet ? at : move->to).xy(), seen_from_above(at, *move));
            }
            at = move->to;
            on_sheet = on_sheet || move->known.x;
        } else if (const auto* direct = std::get_if<gcode::MachineMove>(&step.action)) {
            on_sheet = on_sheet && !direct->axes.x && !direct->axes.y;
        } else if (const auto* stored = std::get_if<gcode::StoredMove>(&step.action)) {
            on_sheet = on_sheet && stored->axes == z_axis;
        }
    }

    for (const Stroke& stroke : print.strokes) {
        print.drawing.add(stroke.bounds.min);
        print.drawing.add(stroke.bounds.max);
    }
    print.sheet = print.drawing;
    for (const Mark& mark : print.marks) {
        print.sheet.add(mark.centre - Vec2::all(mark.size / 2));
        print.sheet.add(mark.centre + Vec2::all(mark.size / 2));
    }
    if (print.sheet.empty()) print.sheet.add({});
    print.sheet = print.sheet.grown(sheet_margin);
    return print;
}

}  // namespace reticle::sim
