#include "core/turning/turned_stock.hpp"

#include "core/gcode/arc.hpp"
#include "core/geometry/region.hpp"

namespace reticle::turning {
namespace {

using Stroke = TurnedStock::Stroke;

constexpr double chord_tolerance = 0.01;
constexpr std::size_t states_kept = 64;
constexpr double most_teeth = 500;
/// How far outside the bar a cut usually begins, and how much is usually faced off.
constexpr double approach = 1, facing = 0.5;
constexpr double behind_the_cuts = 10;

Vec2 in_section(Vec3 point) {
    return {point.z, point.x};
}

std::vector<Stroke> strokes_of(const gcode::Program& program, int tool) {
    std::vector<Stroke> strokes;
    std::optional<Vec3> at;
    double pitch = 0;
    double gone = 0;
    for (const gcode::Step& step : program.steps) {
        if (const auto* change = std::get_if<gcode::ToolChange>(&step.action)) tool = change->tool;
        if (const auto* sync = std::get_if<gcode::SpindleSync>(&step.action))
            pitch = sync->kind == gcode::SpindleSync::Kind::thread ? sync->pitch : 0;
        const auto* move = std::get_if<gcode::Move>(&step.action);
        if (move == nullptr || !move->known.x || !move->known.z) continue;
        std::vector<Vec3> ends;
        if (move->is_arc() && at) gcode::flatten_arc(*at, *move, chord_tolerance, ends);
        if (ends.empty()) ends = {move->to};
        for (const Vec3 end : ends) {
            if (at && *at != end) {
                gone += length(end - *at);
                strokes.push_back({in_section(*at), in_section(end), gone, pitch, tool, step.line,
                                   move->motion == gcode::Motion::rapid});
            }
            at = end;
        }
    }
    return strokes;
}

Box2 bar_for(const std::vector<Stroke>& strokes, std::optional<double> diameter) {
    Box2 cuts;
    double turned = approach;  // the greatest radius of a pass along the bar
    double faced = -infinity;
    for (const Stroke& stroke : strokes) {
        if (stroke.rapid || stroke.pitch > 0) continue;
        cuts.add(stroke.from);
        cuts.add(stroke.to);
        const Vec2 way = stroke.to - stroke.from;
        if (way.y == 0) turned = std::max(turned, stroke.to.y);
        if (way.x == 0 && way.y < 0 && stroke.to.y < approach) faced = std::max(faced, stroke.to.x);
    }
    if (cuts.empty()) cuts = {{-20, 0}, {approach, 10}};
    const bool is_faced = faced > cuts.max.x - 5 * approach;
    const double front = is_faced ? faced + facing : cuts.max.x - approach;
    const double guess = std::ceil(2 * std::max(turned, cuts.max.y - approach) - 0.01);
    return {{cuts.min.x - behind_the_cuts, 0}, {front, diameter.value_or(guess) / 2}};
}

/// Of a convex outline: the sides that face forward are at the end, and the rest at the start.
Contour swept(const Contour& outline, Vec2 from, Vec2 to) {
    Contour all;
    for (std::size_t i = 0; i < outline.sides(); ++i) {
        const Vec2 side = outline.end_of(i) - outline.points[i];
        const Vec2 shift = cross(to - from, side) > 0 ? to : from;
        all.points.push_back(outline.points[i] + shift);
        all.points.push_back(outline.end_of(i) + shift);
    }
    return all;
}

}  // namespace

TurnedStock::TurnedStock(const gcode::Program& program, const ToolRack& rack,
                         std::optional<double> diameter, int unnamed_tool)
    : strokes_(strokes_of(program, unnamed_tool)), bar_(bar_for(strokes_, diameter)) {
    for (const Tool& tool : rack) {
        try {
            shapes_[tool.number] = shape_of(tool);
        } catch (const Refusal&) {
            continue;  // it is assumed, and said to be
        }
    }
    kept_[0] = section_ = shown_ = {box_contour(bar_)};
}

const ToolShape& TurnedStock::shape(int tool) const {
    static const ToolShape plain{.insert = {{{0, 0}, {6, 3.5}, {6.5, 10.5}, {0.5, 7}}}};
    const auto found = shapes_.find(tool);
    return found == shapes_.end() ? plain : found->second;
}

bool TurnedStock::assumes_a_tool() const {
    return std::ranges::any_of(strokes_, [this](const Stroke& each) {
        return !each.rapid && !shapes_.contains(each.tool);
    });
}

double TurnedStock::moment_at(std::uint32_t line, Vec2 tip) const {
    std::optional<double> moment;
    double nearest = infinity;
    for (const Stroke& each : strokes_) {
        const double size = length(each.to - each.from);
        if (each.line > line && !moment) moment = each.ends - size;
        if (each.line != line) continue;
        const double away = distance_to_segment(tip, each.from, each.to);
        if (away >= nearest) continue;
        nearest = away;
        moment = each.ends - size * (1 - nearest_fraction(tip, each.from, each.to));
    }
    return moment.value_or(whole());
}

Contours TurnedStock::after(const Contours& section, const Stroke& stroke, Vec2 as_far_as) const {
    if (stroke.rapid) return section;
    const Contour& insert = shape(stroke.tool).insert;
    const Vec2 way = as_far_as - stroke.from;
    const double turns = stroke.pitch > 0 ? std::abs(way.x) / stroke.pitch : 0;
    if (stroke.pitch == 0 || turns > most_teeth)
        return without(section, {swept(insert, stroke.from, as_far_as)});
    // A thread meets any one section once a turn.
    Contours teeth;
    for (int turn = 1; turn <= turns; ++turn)
        teeth.push_back(mapped({insert}, Affine::shifting(stroke.from + way * (turn / turns)))[0]);
    return without(section, united(teeth));
}

bool TurnedStock::seek(double moment, int most) {
    if (strokes_.empty()) return true;
    const auto wanted = static_cast<std::size_t>(
        std::ranges::upper_bound(strokes_, moment, {}, &Stroke::ends) - strokes_.begin());
    const auto nearest = std::prev(kept_.upper_bound(wanted));
    if (wanted < made_ || nearest->first > made_) std::tie(made_, section_) = *nearest;
    while (made_ < wanted && most > 0) {
        const Stroke& next = strokes_[made_++];
        section_ = after(section_, next, next.to);
        if (!next.rapid) --most;
        if (made_ % (strokes_.size() / states_kept + 1) == 0) kept_[made_] = section_;
    }
    const Stroke& now = stroke();
    const double left = std::clamp((now.ends - moment) / length(now.to - now.from), 0.0, 1.0);
    tip_ = now.to - (now.to - now.from) * left;
    shown_ = left > 0 && left < 1 ? after(section_, now, tip_) : section_;
    return made_ == wanted;
}

}  // namespace reticle::turning
