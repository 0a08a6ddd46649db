#include "app/cli/simulate_pieces.hpp"

#include "app/wiring/simulated_overhead.hpp"
#include "core/artwork/outline.hpp"
#include "core/gcode/reader.hpp"
#include "core/procedures/conclude.hpp"
#include "core/procedures/refine.hpp"
#include "drivers/sim/parts.hpp"

namespace reticle::cli {
namespace {

using Find = SimulateOptions::Find;
using Part = SimulateOptions::Part;
using Refine = SimulateOptions::Refine;

constexpr double stock_margin = 10;
constexpr double usual_thickness = 12;
/// Where a gloved finger lands, from the corner that it means.
constexpr Vec2 tap_miss{3, -2.5};

sim::Part named_part(const SimulateOptions& options) {
    const Part part = options.part.value_or(options.find == Find::corner ? Part::plate : Part::cam);
    if (options.find == Find::corner && part != Part::plate)
        throw Refusal("Only the plate has a corner. Use --find outline.");
    return part == Part::cam ? sim::cam() : part == Part::disc ? sim::disc() : sim::plate();
}

/// With its corner at program zero, on the side where the job is.
sim::Loops stock_for(const sim::Print& print) {
    const Box2 job = print.drawing.empty() ? Box2{{}, {}} : print.drawing;
    const auto reach = [](double from, double to) {
        return from + to < 0 ? from - stock_margin : to + stock_margin;
    };
    Box2 stock{{}, {}};
    stock.add({reach(job.min.x, job.max.x), reach(job.min.y, job.max.y)});
    return {sim::rectangle(stock)};
}

sim::Loops largest_figure(const sim::Print& print) {
    const auto size = [](const sim::Stroke& stroke) {
        return stroke.closed ? stroke.bounds.size().x * stroke.bounds.size().y : 0;
    };
    const auto largest = std::ranges::max_element(print.strokes, {}, size);
    if (largest == print.strokes.end() || size(*largest) == 0)
        throw Refusal("This program cuts no closed contour to make a piece of.");
    return {{largest->points.begin(), largest->points.end() - 1}};
}

/// The worst of any of the points, in millimetres; and of the angle, in degrees.
Json error_of(const Alignment& alignment, const sim::Pose& truth, const std::vector<Vec2>& points,
              Vec2 origin) {
    const Affine& placement = alignment.fit->placement;
    double worst = 0;
    for (const Vec2 point : points)
        worst = std::max(worst, length(placement(point) - origin - truth.on_table(point)));
    return {{"error", worst},
            {"angle_error", std::abs(std::remainder(alignment.fit->turn() - truth.degrees, 360))},
            {"uncertainty", alignment.uncertainty}};
}

/// The operator sees the overlay, and picks the way that is meant.
void choose_turn(Alignment& alignment, double true_degrees,
                 const std::function<void()>& conclude_it) {
    const auto off = [&] {
        return std::abs(std::remainder(alignment.fit->turn() - true_degrees, 360));
    };
    conclude_it();
    const std::size_t turns = turns_of(alignment);
    for (std::size_t i = 1; i < turns && off() > 180 / static_cast<double>(turns); ++i) {
        turn_round(alignment);
        conclude_it();
    }
}

Search search_for(const SimulateOptions& options, const gcode::Program& program,
                  const sim::Solid& piece, Vec2 origin) {
    if (options.find == Find::corner)
        return {Method::corner, {origin + piece.pose.shift + tap_miss}};
    Blueprint blueprint = blueprint_of("", piece.loops);
    if (!options.program.empty() && !options.part)
        blueprint.contours = artwork::outline_of(program, 0).contours;
    return {Method::outline, {}, std::make_shared<const Blueprint>(std::move(blueprint))};
}

void refine(SimulatedShop& shop, Alignment& alignment, const SimulateOptions& options,
            const std::optional<Calibration>& head, const Stock& stock) {
    const Profile profile;
    Rig rig(shop.machine, shop.simulator.camera, shop.machine.press_now());
    if (!head) return refine_by_probe(rig, alignment.pieces.at(alignment.piece), stock, profile);
    Eye eye(rig, alignment.pieces.empty() ? *head : head->from(profile.safe_height));
    if (!alignment.pieces.empty())
        return refine_by_camera(eye, alignment.pieces[alignment.piece], stock);
    expect_marks(alignment);
    find_all_marks(eye, alignment, options.material);
    alignment.shared_doubt = head_doubt(*head, stock);
}

}  // namespace

sim::Solid piece_for(const SimulateOptions& options, const sim::Print& print) {
    sim::Part part{{sim::rectangle(print.sheet)}, usual_thickness};
    if (options.find != Find::marks) {
        const bool named = options.program.empty() || options.part;
        part = named ? named_part(options)
                     : sim::Part{
                           options.find == Find::corner ? stock_for(print) : largest_figure(print),
                           usual_thickness};
    }
    part.thickness = options.thickness.value_or(part.thickness);
    return part.lying(print.pose, -part.thickness);
}

gcode::Program part_program(const SimulateOptions& options) {
    return gcode::read_program(engraving_for(named_part(options).loops));
}

sim::Pose part_pose(const SimulateOptions& options) {
    sim::Pose pose{.degrees = 30};
    pose.shift = Vec2{270, 160} - pose.on_table(sim::bounds_of(named_part(options).loops).centre());
    return pose;
}

Alignment place_from_above(SimulatedShop& shop, const SimulateOptions& options,
                           const gcode::Program& program, const sim::Print& print, Json& found) {
    const bool by_marks = options.find == Find::marks;
    if (by_marks && options.refine == Refine::probe)
        throw Refusal("A probe cannot touch printed marks.");
    const sim::Solid piece = piece_for(options, print);
    const std::optional<Calibration> head =
        options.refine == Refine::camera ? std::optional(shop.calibrate()) : std::nullopt;
    sim::Scene scene =
        bare_table(shop.simulator.overhead.true_mounting(), piece.bottom, options.seed);
    const Overhead camera = set_up_overhead(shop, scene);
    scene.cluttered = true;
    if (by_marks) {
        scene.print = print;
    } else {
        scene.solids = sim::clamps_for(piece, options.seed);
        scene.solids.push_back(piece);
    }
    shop.simulator.lay(scene);
    shop.simulator.mechanics.set_probe_surface(
        options.refine == Refine::probe ? sim::touching(scene, ProbeKit{}.tip) : nullptr);

    const Vec2 origin = shop.machine.snapshot().controller.offsets.origin.xy();
    const Stock stock = shop.measured(piece.top - piece.bottom);
    const std::vector<Survey> surveys{look_from_above(shop, camera, stock)};
    Alignment alignment(program.marks);
    if (by_marks) {
        marks_from_above(alignment, surveys, options.material);
    } else {
        alignment.pieces = pieces_in(surveys, search_for(options, program, piece, origin));
    }
    const Box2 job = print.drawing.empty() ? print.sheet : print.drawing;
    const auto conclude_it = [&] {
        by_marks ? conclude(alignment, options.material) : conclude_piece(alignment, job);
        alignment.uncertainty = uncertainty_of(alignment, job);
    };
    choose_turn(alignment, print.pose.degrees, conclude_it);
    if (!by_marks) found["overhead"] = error_of(alignment, print.pose, piece.loops[0], origin);

    if (options.refine != Refine::none) {
        refine(shop, alignment, options, head, stock);
        conclude_it();
        if (!by_marks) found["refined"] = error_of(alignment, print.pose, piece.loops[0], origin);
    }
    shop.simulator.mechanics.set_probe_surface(nullptr);
    shop.machine.await(shop.machine.place(
        alignment.fit->placement, shop.machine.snapshot().controller.epoch, alignment.warp));
    return alignment;
}

}  // namespace reticle::cli
