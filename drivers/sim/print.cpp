#include "drivers/sim/print.hpp"

#include <complex>

namespace reticle::sim {
namespace {

constexpr double sheet_margin = 10;
constexpr double chord_error = 0.0005;
constexpr double longest_bowed_piece = 2;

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

Vec2 placed(const Pose& pose, Vec2 point) {
    const auto turned = std::complex(point.x * pose.stretch.x, point.y * pose.stretch.y) *
                        std::polar(1.0, pose.degrees * pi / 180);
    return {turned.real() + pose.shift.x, turned.imag() + pose.shift.y};
}

}  // namespace

Vec2 Pose::on_table(Vec2 printed) const {
    return placed(*this, bowed(printed));
}

Vec2 Pose::bowed(Vec2 printed) const {
    if (bow == 0 || span.empty()) return printed;
    const Vec2 share{(printed.x - span.min.x) / span.size().x,
                     (printed.y - span.min.y) / span.size().y};
    const bool wide = span.size().x >= span.size().y;
    const double along = wide ? share.x : share.y;
    const double across = wide ? share.y : share.x;
    const double sag = bow * std::sin(pi * along);
    const double bulge = bow / 3 * std::exp(-3 * std::pow(across - 0.4, 2)) * (0.7 + 0.3 * along);
    return printed + (wide ? Vec2{bulge, sag} : Vec2{sag, bulge});
}

std::vector<Vec2> Pose::bowed_line(const std::vector<Vec2>& printed) const {
    if (bow == 0 || printed.empty()) return printed;
    std::vector<Vec2> line{bowed(printed.front())};
    for (std::size_t i = 1; i < printed.size(); ++i) {
        const Vec2 step = printed[i] - printed[i - 1];
        const int pieces = 1 + static_cast<int>(length(step) / longest_bowed_piece);
        for (int piece = 1; piece <= pieces; ++piece) {
            line.push_back(bowed(printed[i - 1] + step * (1.0 * piece / pieces)));
        }
    }
    return line;
}

std::vector<Vec2> Pose::line_on_table(const std::vector<Vec2>& printed) const {
    std::vector<Vec2> line = bowed_line(printed);
    for (Vec2& point : line) point = placed(*this, point);
    return line;
}

std::vector<Vec2> Print::outline() const {
    if (sheet.empty()) return {};
    std::vector<Vec2> edge = pose.line_on_table(
        {sheet.min, {sheet.max.x, sheet.min.y}, sheet.max, {sheet.min.x, sheet.max.y}, sheet.min});
    edge.pop_back();
    return edge;
}

Box2 Print::footprint() const {
    Box2 area;
    for (const Vec2 point : outline()) area.add(point);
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
    print.pose.span = print.sheet;
    return print;
}

}  // namespace reticle::sim
