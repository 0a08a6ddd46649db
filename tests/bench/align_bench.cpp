// How near the print the true cut lies, on the simulator, which calibrates itself for every run.
#include <random>

#include <fmt/core.h>

#include "app/wiring/simulated_shop.hpp"
#include "core/gcode/reader.hpp"
#include "drivers/sim/judge.hpp"

namespace reticle {
namespace {

constexpr unsigned runs_a_row = 10;
constexpr unsigned random_runs = 60;

/// A 150 mm square with a circle in it, and three marks of that kind just outside its corners.
gcode::Program job(std::string_view mark) {
    return gcode::read_program(fmt::format(
        "(MARK X-8 Y-8 {0})\n(MARK X158 Y-8 {0})\n(MARK X-8 Y158 {0})\nG21 M3 S9000 G0 Z3\nG0 X0 "
        "Y0\n"
        "G1 Z-1 F3000\nX150\nY150\nX0\nY0\nG0 Z3\nG0 X110 Y75\nG1 Z-1\nG2 I-35\nG0 Z3\n",
        mark));
}

double error_of(const sim::Pose& pose, unsigned seed) {
    constexpr std::array<std::string_view, 5> kinds{"D4", "S4", "D1.5", "S8", "D10"};
    const auto program = std::make_shared<const gcode::Program>(job(kinds.at(seed % kinds.size())));
    const sim::Print print = sim::print_for(*program, pose);
    SimulatedShop shop({.mounting = sim::Mounting::random(seed), .seed = seed});
    shop.switch_on_and_home();
    const Calibration calibration = shop.calibrate();
    shop.lay(print);
    shop.machine.await(shop.machine.load(program));
    shop.align(*program, pose, calibration, align::Material::print);
    shop.start_cut();
    shop.see_job_through();
    return sim::cut_error(print, shop.simulator.mechanics.trace());
}

void row(const std::string& name, unsigned runs, const std::function<sim::Pose()>& pose) {
    static unsigned seed = 0;
    std::vector<double> errors;
    for (unsigned run = 0; run < runs; ++run) {
        try {
            errors.push_back(error_of(pose(), ++seed));
        } catch (const Refusal& refusal) {
            fmt::print(stderr, "Seed {}: {}\n", seed, refusal.what());
        }
    }
    std::ranges::sort(errors);
    if (errors.empty()) return fmt::print("| {} | 0 of {} | | |\n", name, runs);
    fmt::print("| {} | {} of {} | {:.3f} | {:.3f} |\n", name, errors.size(), runs,
               errors[errors.size() / 2], errors.back());
}

void study() {
    fmt::print("| Pose | Cut | Median error, mm | Worst, mm |\n|---|---|---|---|\n");
    for (const sim::Pose& pose : std::vector<sim::Pose>{{{100, 100}, 15.46},
                                                        {{97.46, 94.54}, -17.7},
                                                        {{96.24, 106.83}, 28.07},
                                                        {{99.46, 93.21}, -25.2},
                                                        {{100, 100}, 1.71}}) {
        row(fmt::format("{:g}°", pose.degrees), runs_a_row, [&] { return pose; });
    }
    row("-4°, 150 mm printed as 140 x 130", runs_a_row,
        [] { return sim::Pose{{100, 100}, -4, {140.0 / 150, 130.0 / 150}}; });

    std::mt19937 random(1);
    const auto within = [&](double a, double b) {
        return std::uniform_real_distribution(a, b)(random);
    };
    row("Random, up to 30° and 5 % of stretch", random_runs, [&] {
        return sim::Pose{{within(100, 250), within(100, 170)},
                         within(-30, 30),
                         {within(0.95, 1.05), within(0.95, 1.05)}};
    });
}

}  // namespace
}  // namespace reticle

int main() try { reticle::study(); } catch (const std::exception& error) {
    std::fputs(error.what(), stderr);
    return 1;
}
