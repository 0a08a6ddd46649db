#include "core/turning/threading.hpp"

#include "core/base/refusal.hpp"
#include "core/turning/passes.hpp"

namespace reticle::turning {
namespace {

const double tan_30 = std::tan(pi / 6);
/// Between the tool and a shoulder at the end of a pass, where the axis has yet to stop.
constexpr double shoulder_gap = 0.2;

/// The height of the tip on the last pass. ISO 68-1 fixes the flanks, so a tip that is sharper than
/// the standard root goes deeper. One with no radius given is taken to have that root's form.
double root_for(const Cutter& cutter, ThreadSize size) {
    const bool is_inside = cutter.build.side == Side::inside;
    const double height = size.pitch / (2 * tan_30);
    const double standard = is_inside ? height / 8 : height / 6;
    const double radius = cutter.build.nose_radius;
    if (radius > standard + 0.01) throw Refusal(tr("Its tip is too blunt for that pitch."));
    const double apex =
        is_inside ? -size.diameter / 2 - height / 8 : size.diameter / 2 - 7 * height / 8;
    // On a 60° tool the tip is one radius short of where the flanks would meet.
    return apex + (radius > 0 ? radius : standard);
}

/// The stretch, with the chamfers at its ends that the thread runs out through.
Range with_chamfers(const Skyline& stock, Range stretch, double root) {
    const auto end_of = [&](const Skyline& line, double z) {
        const std::vector<Vec2> points = line.within({z, z + 20});
        double end = z;
        for (std::size_t i = 1; i < points.size() && points[i - 1].y > root; ++i) {
            const Vec2 step = points[i] - points[i - 1];
            if (step.y > 0.01 || (step.x > 0.1 && step.y > -0.02 * step.x)) break;
            end = points[i].x;
        }
        return end;
    };
    return {-end_of(stock.end_for_end(), -stretch.from), end_of(stock, stretch.to)};
}

/// Where the tip can run at the root's height, touching nothing but the thread itself.
Range room_for(const Cutter& cutter, const Blank& blank, Range zone, double root, Range wanted) {
    const Stance stance = cutter.stance(-1);
    const Skyline notch = Skyline::block(zone, -root).upside_down();
    const Range seen = wanted.grown(1);
    Skyline limit = stance.insert.resting_on(lower(blank.stock, notch), seen);
    limit = higher(limit, stance.dull_on(blank.stock, seen));
    if (blank.side == Side::inside) {
        Blank empty = blank;
        empty.keep = Skyline();
        limit = higher(limit, floor_for(cutter, empty));
    }
    const std::vector<Range> free = ranges_above(Skyline(root + 1e-4), limit, seen);
    const auto room = std::ranges::find_if(
        free, [&](Range each) { return each.from < zone.to && each.to > zone.to; });
    if (room == free.end()) {
        throw Refusal(blank.side == Side::inside
                          ? tr("It does not fit the bore, or its tooth is too short.")
                          : tr("It has no room to start, or its tooth is too short."));
    }
    return {std::max(wanted.from, room->from + shoulder_gap),
            std::min(wanted.to, room->to - shoulder_gap)};
}

Contour grooves_of(Range run, double crest, double root, double pitch) {
    const double half = std::min(pitch / 2, (crest - root) * tan_30 + pitch / 16);
    const double flat = std::max(0.0, half - (crest - root) * tan_30);
    Contour grooves;
    for (int i = 0; run.from + i * pitch < run.to; ++i) {
        const double z = run.from + i * pitch;
        grooves.points.insert(
            grooves.points.end(),
            {{z - half, crest}, {z - flat, root}, {z + flat, root}, {z + half, crest}});
    }
    grooves.points.insert(grooves.points.end(),
                          {{run.to + pitch, crest + 0.01}, {run.from - half, crest + 0.01}});
    return grooves;
}

}  // namespace

ThreadCut thread_with(const Cutter& cutter, const Blank& blank, const Stretch& stretch,
                      ThreadSize size) {
    const Range span{stretch.extent().min.x, stretch.extent().max.x};
    const double crest = stretch.points.front().y * (blank.side == Side::inside ? -1 : 1);
    const double root = root_for(cutter, size);
    const double half_width = (crest - root + cutter.build.nose_radius) * tan_30;

    // What no tool could turn, such as the fillet in a corner, is not to be threaded.
    Range turned = span;
    const std::vector<Range> proud = ranges_above(blank.stock, Skyline(crest), span, 0.02);
    if (!proud.empty()) turned.from = proud.back().to;
    if (turned.size() < std::min(size.pitch, span.size() / 2))
        throw Refusal(tr("No tool turns that stretch to size first."));
    Range zone = with_chamfers(blank.stock, turned, root);
    if (zone.from < blank.part.from + 0.01) {
        const Range behind{blank.length().from, blank.part.from};
        const std::vector<Range> bar = ranges_above(blank.stock, Skyline(crest), behind, 0.02);
        zone.from = std::min(zone.from, bar.empty() ? behind.from : bar.back().to);
    }
    // The axis needs some way to come into step with the spindle.
    const double run_in = std::max(2 * size.pitch, 2.0);
    const Range run = room_for(
        cutter, blank, zone, root,
        {std::max(zone.from, blank.part.from) - half_width, zone.to + half_width + run_in});
    if (run.to < turned.to + half_width + size.pitch)
        throw Refusal(tr("It needs {:.1f} mm of room before the thread, to come into step.",
                         2 * half_width + size.pitch + shoulder_gap));
    if (run.from > span.to - size.pitch) throw Refusal(tr("It has no room for even one turn."));

    const double rpm = std::min(cutter.rpm, std::floor(0.8 * blank.rapid / size.pitch));
    ThreadCut cut{{&cutter, blank, blank.stock},
                  grooves_of(run, crest, root, size.pitch),
                  rpm,
                  std::max(0.0, run.from - span.from)};
    Route& route = cut.visit.route;
    const Stance stance = cutter.stance(-1);
    // Each pass takes the same area of chip, so the infeed falls. The last is repeated, for spring.
    const int passes = static_cast<int>(std::ceil(std::pow((crest - root) / cutter.stepdown, 2)));
    const int count = std::clamp(passes, 2, 60);
    for (int i = 1; i <= count + 1; ++i) {
        const double y = std::lerp(crest, root, std::sqrt(std::min(1.0, 1.0 * i / count)));
        travel(route, stance, blank.stock, {run.to, y});
        route.go({run.from, y}, size.pitch * rpm, size.pitch);
    }
    travel(route, stance, blank.stock, blank.home);
    return cut;
}

}  // namespace reticle::turning
