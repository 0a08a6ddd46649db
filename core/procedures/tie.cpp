#include "core/procedures/tie.hpp"

#include <random>

#include "core/align/constellation.hpp"
#include "core/procedures/calibrate.hpp"
#include "core/procedures/travel.hpp"
#include "core/vision/lens.hpp"

namespace reticle {
namespace {

constexpr int ring_sides = 48;
constexpr float ring_feed = 500;
constexpr float plunge_feed = 100;
constexpr std::size_t most_candidates = 80;
constexpr std::size_t least_rings = 10;
constexpr double most_miss_px = 0.8;
constexpr std::size_t least_references = 3;
constexpr std::size_t most_references = 16;

struct Sighted {
    std::vector<Vec3> table;
    std::vector<Vec2> pixels;
};

double rms(const std::vector<double>& values) {
    double sum = 0;
    for (const double value : values) sum += value * value;
    return std::sqrt(sum / static_cast<double>(values.size()));
}

/// Z is above the top of the scrap. A laser is lit only in feed moves, and must not sink.
std::vector<gcode::MachineMove> ring_moves(const Rings& rings, double top, double safe_height,
                                           bool laser) {
    const double depth = top - (laser ? 0 : ring_depth);
    std::vector<gcode::MachineMove> moves;
    for (const Vec2 centre : rings.centres()) {
        const auto rim = [&](int side, double z) {
            return with_z(centre + direction(2 * pi * side / ring_sides) * (rings.diameter() / 2),
                          z);
        };
        moves.push_back({rim(0, top + safe_height), xy_axes});
        moves.push_back({rim(0, laser ? top : top + 1), z_axis, laser ? 0 : descent_feed});
        if (!laser) moves.push_back({rim(0, depth), z_axis, plunge_feed});
        for (int side = 1; side <= ring_sides; ++side)
            moves.push_back({rim(side, depth), xy_axes, ring_feed});
        moves.push_back({rim(0, top + safe_height), z_axis});
    }
    return moves;
}

/// Each way of taking the circles in the picture for the rings, and how well it fits.
std::vector<vision::PoseFit> rough_fits(const cv::Mat& picture, const Lens& lens,
                                        const Rings& rings) {
    // With the lens taken out, a camera that looks straight down sees circles and a true pattern.
    const Viewpoint upright{lens, {0, 0, lens.focal.x}};
    std::vector<Sighting> round =
        sightings(rectified({picture, upright}, ground_under(upright, 0), 1));
    std::erase_if(round, [](const Sighting& each) { return each.shape != MarkShape::circle; });
    round.resize(std::min(round.size(), most_candidates));

    std::vector<vision::PoseFit> fits;
    for (const double mirror : {1, -1}) {
        align::Constellation sky{rings.centres()};
        for (const Sighting& each : round)
            sky.seen.push_back({each.table.x * mirror, each.table.y});
        for (const align::Reading& reading : align::readings_of(sky)) {
            Sighted sighted;
            for (const align::Match& match : align::matches_of(reading, sky)) {
                sighted.table.push_back(with_z(match.program, rings.scrap.thickness));
                sighted.pixels.push_back(
                    upright.to_pixel({match.machine.x * mirror, match.machine.y, 0}));
            }
            try {
                fits.push_back(vision::fit_viewpoint(lens, sighted.table, sighted.pixels));
            } catch (const Refusal&) {
                continue;  // no camera could see it so
            }
        }
    }
    std::ranges::sort(fits, {}, [](const vision::PoseFit& fit) { return rms(fit.misses_px); });
    return fits;
}

/// Each ring again, in a picture from which the perspective is gone too.
Sighted measure_rings(const vision::Shot& shot, const Rings& rings) {
    Sighted sighted;
    for (const Vec2 centre : rings.centres()) {
        const Vec3 truth = with_z(centre, shot.height);
        const View view = rectified(shot, Box2{centre, centre}.grown(2 * rings.diameter()),
                                    shot.viewpoint.mm_per_px(truth));
        const std::vector<Sighting> seen = sightings(view);
        if (seen.empty() || length(seen[0].table - centre) > rings.diameter() / 4) continue;
        sighted.table.push_back(truth);
        sighted.pixels.push_back(shot.viewpoint.to_pixel(with_z(seen[0].table, shot.height)));
    }
    return sighted;
}

/// In millimetres on the table.
double miss_of(const vision::PoseFit& fit, Vec3 amid) {
    if (rms(fit.misses_px) > most_miss_px) {
        throw Refusal(
            tr("The points stray {:.1f} pixels from where they should be. Check that they lie "
               "flat, and calibrate the lens again.",
               rms(fit.misses_px)));
    }
    return rms(fit.misses_px) * fit.viewpoint.mm_per_px(amid);
}

}  // namespace

double Rings::diameter() const {
    return std::max(8.0, std::round(std::max(area.size().x, area.size().y) / 32));
}

std::vector<Vec2> Rings::centres() const {
    if (std::min(area.size().x, area.size().y) < least_ring_area) {
        throw Refusal(
            tr("The scrap must be {:g} mm each way at least, and should fill the picture.",
               least_ring_area));
    }
    const bool wide = area.size().x >= area.size().y;
    const Affine onto_scrap = Affine::onto(area.grown(-diameter()));
    constexpr double most_nudge = 0.3;
    std::mt19937 random(seed);
    const auto nudge = [&] { return static_cast<double>(random() % 1000) / 1000 * most_nudge; };
    std::vector<Vec2> points;
    for (int i = 0; i < 15; ++i) {
        const int row = i / 5;
        const int column = row == 1 ? 4 - i % 5 : i % 5;
        const Vec2 at{(column + nudge()) / (4 + most_nudge), (row + nudge()) / (2 + most_nudge)};
        points.push_back(onto_scrap(wide ? at : Vec2{at.y, at.x}));
    }
    return points;
}

void cut_rings(Hands& hands, const Rings& rings, double safe_height) {
    const MachineSnapshot now = hands.snapshot();
    const ControllerStatus& controller = now.controller;
    if (!controller.homed) throw Refusal(tr("Home the machine first."));
    require_same_tool(now.setup.laser, controller);
    const bool laser = controller.abilities.laser == true;
    const double top = controller.offsets.origin.z + rings.scrap.top();

    // One list, so that nothing is cut unless all of it may be.
    std::vector<gcode::Action> actions{
        gcode::MachineMove{{0, 0, std::max(controller.position.z, top + safe_height)}, z_axis},
        gcode::Spindle{gcode::Spindle::Turn::clockwise,
                       laser ? controller.full_power * dot_power : dot_rpm}};
    if (!laser) actions.emplace_back(gcode::Dwell{3});
    for (const gcode::MachineMove& move : ring_moves(rings, top, safe_height, laser))
        actions.emplace_back(move);
    actions.emplace_back(gcode::Spindle{});
    hands.say(tr("Cutting the rings"));
    hands.run(actions);
}

gcode::Program ring_program(const Rings& rings, double safe_height) {
    const double top = rings.scrap.top();
    gcode::Program program{
        .steps = {{gcode::Move{.to = {0, 0, top + safe_height}, .known = z_axis, .named = z_axis}},
                  {gcode::Spindle{gcode::Spindle::Turn::clockwise, dot_rpm}},
                  {gcode::Dwell{3}}}};
    for (const gcode::MachineMove& move : ring_moves(rings, top, safe_height, false)) {
        program.steps.push_back(
            {gcode::Move{.to = move.to,
                         .feed = move.feed,
                         .motion = move.feed > 0 ? gcode::Motion::line : gcode::Motion::rapid}});
    }
    program.steps.push_back({gcode::Spindle{}});
    return program;
}

Tie tie_to_rings(const cv::Mat& picture, const Lens& lens, const Rings& rings) {
    require_size(picture, lens.width, lens.height);
    const std::vector<vision::PoseFit> fits = rough_fits(picture, lens, rings);
    const Sighted sighted =
        fits.empty() ? Sighted{}
                     : measure_rings({picture, fits[0].viewpoint, rings.scrap.thickness}, rings);
    if (sighted.table.size() < least_rings) {
        throw Refusal(
            tr("The camera does not see enough of the rings. Brush them clean, and check that they "
               "stand out and are all in the picture."));
    }
    const auto is_rival = [&](const vision::PoseFit& other) {
        return rms(other.misses_px) < std::max(2 * most_miss_px, 3 * rms(fits[0].misses_px)) &&
               length(other.viewpoint.eye - fits[0].viewpoint.eye) +
                       length(other.viewpoint.right - fits[0].viewpoint.right) * rings.diameter() >
                   1;
    };
    if (std::ranges::any_of(fits, is_rival)) {
        throw Refusal(tr(
            "There are two sets of rings in the picture. Cover the old one, or use fresh scrap."));
    }
    const vision::PoseFit fit = vision::fit_viewpoint(lens, sighted.table, sighted.pixels);
    return {.viewpoint = fit.viewpoint,
            .miss = miss_of(fit, with_z(rings.area.centre(), rings.scrap.thickness)),
            .height = rings.scrap.thickness,
            .height_doubt = rings.scrap.doubt,
            .span = length(rings.area.size())};
}

std::vector<Mark> find_references(const cv::Mat& picture, const Tie& tie) {
    const Viewpoint& viewpoint = tie.viewpoint;
    require_size(picture, viewpoint.lens.width, viewpoint.lens.height);
    const Box2 ground = ground_under(viewpoint, 0);
    const double pixel = viewpoint.mm_per_px(with_z(ground.centre(), 0));
    Tie trial = tie;
    trial.references.clear();
    const std::vector<Sighting> all = sightings(rectified({picture, viewpoint}, ground, pixel));
    for (const Sighting& each : all) {
        // A square label is seen as a mark too, round the one that is printed on it.
        const auto inside = [&](const Sighting& other) {
            return other.size < each.size && length(other.table - each.table) < each.size / 2;
        };
        if (std::ranges::none_of(all, inside))
            trial.references.push_back({each.table, each.shape, each.size});
    }
    // They come nearest the middle first, where they are likeliest to be covered.
    std::ranges::reverse(trial.references);
    trial.references.resize(std::min(trial.references.size(), most_references));

    // Measured once more just as each check will, so that the method's own bias cancels.
    std::vector<Mark> marks;
    Box2 spread;
    for (std::size_t i = 0;
         const std::optional<Vec2>& seen : references_in(picture, trial, 4 * pixel)) {
        const Mark& mark = trial.references[i++];
        if (!seen) continue;
        marks.push_back({*seen, mark.shape, mark.size});
        spread.add(*seen);
    }
    if (marks.size() < least_references || length(spread.size()) < length(ground.size()) / 3) {
        throw Refusal(
            tr("The camera sees {} marks. Stick four or more on the table, far apart and in the "
               "picture.",
               marks.size()));
    }
    return marks;
}

Tie tie_to_references(const cv::Mat& picture, Tie tie) {
    const Viewpoint old = tie.viewpoint;
    require_size(picture, old.lens.width, old.lens.height);
    double nearest = infinity;
    for (const Mark& a : tie.references) {
        for (const Mark& b : tie.references)
            nearest = std::min(nearest, &a == &b ? infinity : length(a.centre - b.centre));
    }
    Sighted sighted;
    for (std::size_t i = 0; const std::optional<Vec2>& seen :
                            references_in(picture, tie, std::min(nearest / 3, 40.0))) {
        const Vec2 truth = tie.references[i++].centre;
        if (!seen) continue;
        sighted.table.push_back(with_z(truth, 0));
        sighted.pixels.push_back(old.to_pixel(with_z(*seen, 0)));
    }
    if (sighted.table.size() < 4)
        throw Refusal(
            tr("That takes four reference marks, and the camera finds {}. Cut rings instead.",
               sighted.table.size()));
    const vision::PoseFit fit = vision::fit_viewpoint(old.lens, sighted.table, sighted.pixels);
    // So few points fit almost any pose, so their misses understate the error.
    constexpr double of_few_points_px = 0.08;
    tie.miss = std::hypot(tie.miss, 2 * miss_of(fit, sighted.table[0]),
                          of_few_points_px * old.mm_per_px(sighted.table[0]));
    tie.viewpoint = fit.viewpoint;
    tie.height = 0;
    return tie;
}

}  // namespace reticle
