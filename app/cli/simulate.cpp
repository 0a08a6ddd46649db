// `reticle simulate`: the whole main job, judged by the simulator's truth.
#include <fmt/core.h>

#include "app/cli/commands.hpp"
#include "app/cli/simulate_pieces.hpp"
#include "app/cli/simulate_watch.hpp"
#include "app/wiring/simulated_overhead.hpp"
#include "app/wiring/simulated_shop.hpp"
#include "core/base/files.hpp"
#include "core/base/text.hpp"
#include "core/gcode/reader.hpp"
#include "core/procedures/conclude.hpp"
#include "drivers/sim/judge.hpp"
#include "drivers/sim/painter.hpp"

namespace reticle::cli {
namespace {

bool by_marks(const SimulateOptions& options) {
    return options.find == SimulateOptions::Find::marks;
}

gcode::Program program_of(const SimulateOptions& options) {
    if (by_marks(options) && options.part)
        throw Refusal("--part goes with --find corner or --find outline.");
    if (!by_marks(options) && options.bow != 0)
        throw Refusal("--bow goes with --find marks: only marks can show a bow.");
    if (!options.program.empty()) return gcode::read_program_file(options.program, options.reading);
    if (!by_marks(options)) return part_program(options);
    return options.bow == 0 ? sample_program() : gcode::read_program(poster_text());
}

sim::Pose usual_pose(const gcode::Program& program, const SimulateOptions& options) {
    if (!options.program.empty()) return natural_pose(program);
    if (!by_marks(options)) return part_pose(options);
    return options.bow == 0 ? sample_print().pose : sim::Pose{{60, 45}, 3};
}

sim::Print print_of(const gcode::Program& program, const SimulateOptions& options) {
    const bool is_sample = options.program.empty() && by_marks(options) && options.bow == 0;
    sim::Pose pose = usual_pose(program, options);
    if (options.place) pose = {options.place->xy(), options.place->z};
    if (options.stretch) pose.stretch = *options.stretch;
    pose.bow = options.bow;
    if (by_marks(options) && program.marks.empty() &&
        (pose.degrees != 0 || pose.stretch != Vec2{1, 1} || pose.bow != 0 || options.overhead)) {
        throw Refusal(
            "This program has no MARK comments, so a turned or stretched print cannot be found. "
            "Try --find corner or --find outline.");
    }
    return is_sample ? sample_print(pose) : sim::print_for(program, pose);
}

/// Puts the job on the print, by camera or by zeroing on its origin. The result is the fit in the
/// table's frame, which is also the simulated machine's work system.
Alignment place_job(SimulatedShop& shop, const gcode::Program& program, const sim::Print& print,
                    const SimulateOptions& options, Json& found) {
    Machine& machine = shop.machine;
    const bool by_zero = by_marks(options) && program.marks.empty();
    for (const int system : work_systems(program, 0)) {
        machine.await(machine.select_work_system(system));
        shop.wait_for(State::idle);
        if (!by_zero) break;
        shop.jog_tool_to(with_z(print.pose.shift, 5));
        if (length(shop.simulator.mechanics.tool().xy() - print.pose.shift) > 0.1) {
            throw Refusal("The program's zero lies beyond the simulated machine's travel.");
        }
        machine.await(machine.set_zero(xy_axes));
        shop.wait_for(State::idle);
    }
    if (by_zero) {
        shop.lay(print);
        Alignment by_hand;
        by_hand.fit = align::Fit{Affine::shifting(print.pose.shift)};
        return by_hand;
    }
    Alignment alignment;
    if (!by_marks(options) || options.overhead) {
        alignment = place_from_above(shop, options, program, print, found);
    } else {
        const Calibration calibration = shop.calibrate();
        shop.lay(print);
        alignment = shop.align(program, print.pose, calibration, options.material);
        alignment.uncertainty =
            uncertainty_of(alignment, print.drawing.empty() ? print.sheet : print.drawing);
    }
    Vec2& shift = alignment.fit->placement.shift;
    shift = shift - machine.snapshot().controller.offsets.origin.xy();
    return alignment;
}

void write_trace(const std::filesystem::path& path, const std::vector<sim::TruePoint>& trace) {
    FileReplacement file(path);
    file.write("t,x,y,z\n");
    for (const auto& [time, at, feeding, tool_on] : trace) {
        file.write(
            fmt::format("{:.4f},{:.4f},{:.4f},{:.4f}\n", time - trace[0].time, at.x, at.y, at.z));
    }
    file.commit();
}

std::string how_found(const Alignment& alignment, const Json& found) {
    std::string text;
    for (const auto& [stage, by] : found.items()) {
        text += fmt::format(
            "Simulated: {}, the piece is within {:.3f} mm and {:.3f} degrees of the truth.\n",
            stage == "overhead" ? "from overhead" : "once refined", by["error"].get<double>(),
            by["angle_error"].get<double>());
    }
    if (!text.empty()) return text;
    if (alignment.marks.empty()) return "Simulated: no marks, so the job was cut from work zero.\n";
    return fmt::format("Simulated: camera calibrated, {} marks found, worst {:.3f} mm off{}.\n",
                       alignment.matches().size(), alignment.fit->worst_residual(),
                       alignment.warp ? " before the path was bent through them" : "");
}

Report report_on(const Alignment& alignment, const Json& found, double error,
                 const JobProgress& job) {
    const align::Fit& fit = *alignment.fit;
    const Vec2 at = fit.placement.shift;
    Report report;
    report.json = {{"completed", true},
                   {"max_error", error},
                   {"placement",
                    {{"x", at.x},
                     {"y", at.y},
                     {"angle", fit.turn()},
                     {"stretch", {fit.stretch().x, fit.stretch().y}},
                     {"skew", fit.skew()},
                     {"residuals", fit.residuals},
                     {"bent", alignment.warp != nullptr},
                     {"uncertainty", alignment.uncertainty}}},
                   {"seconds", job.seconds_run},
                   {"slips", Json::array()},
                   {"warnings", alignment.warnings}};
    report.json.update(found);
    report.text = how_found(alignment, found);
    report.text += fmt::format(
        "Placed at X{:.3f} Y{:.3f}, turned {:.3f} degrees, stretched {:+.2f} % by {:+.2f} %.\n"
        "Cut in {} of machine time, within {:.3f} mm of the print.\n",
        at.x, at.y, fit.turn(), fit.stretch().x * 100 - 100, fit.stretch().y * 100 - 100,
        clock_time(job.seconds_run), error);
    for (const std::string& warning : alignment.warnings)
        report.text += "Warning: " + warning + "\n";
    return report;
}

}  // namespace

Report simulate(const SimulateOptions& options) {
    const auto program = std::make_shared<const gcode::Program>(program_of(options));
    const sim::Print print = print_of(*program, options);

    sim::Design design =
        design_for(options.laser.value_or(gcode::is_laser_program(*program)), options.firmware);
    design.mounting = sim::Mounting::random(options.seed);
    design.seed = options.seed;
    const sim::Solid piece = piece_for(options, print);
    design.overhead = hung_to_see(sim::OverheadMounting::random(options.seed),
                                  sim::bounds_of(piece.on_table()), piece.top - piece.bottom);
    SimulatedShop shop(design);
    shop.switch_on_and_home();
    gcode::require_abilities(*program, shop.machine.snapshot().controller.abilities);
    shop.machine.await(shop.machine.load(program));
    WatchedCut watched(shop, options, *program, print);
    Json found = Json::object();
    const Alignment alignment = place_job(shop, *program, print, options, found);
    const JobProgress job = watched.cut();
    if (job.phase != JobProgress::Phase::done && !job.under_way())
        throw job.failure.value_or(Refusal("Stopped."));

    const std::vector<sim::TruePoint>& trace = shop.simulator.mechanics.trace();
    const double error =
        job.under_way() ? sim::stray_after(print, trace) : sim::cut_error(print, trace);
    Report report = report_on(alignment, found, error, job);
    watched.add_to(report);
    if (!options.trace.empty()) write_trace(options.trace, trace);
    if (!options.picture.empty()) {
        replace_file(options.picture, sim::picture_of_cut(print, trace));
        report.text += "The picture of print and cut is " + options.picture.string() + "\n";
    }
    return report;
}

}  // namespace reticle::cli
