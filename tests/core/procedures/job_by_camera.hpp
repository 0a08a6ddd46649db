// A calibrated simulated machine, and a marked job to find on it.
#pragma once

#include <fmt/core.h>

#include "core/gcode/reader.hpp"
#include "drivers/sim/judge.hpp"
#include "tests/shop/bench.hpp"

namespace reticle::test {

inline constexpr std::string_view three_circles =
    "(MARK X0 Y0 D4)\n(MARK X150 Y0 D4)\n(MARK X0 Y150 D4)\n";
inline constexpr std::string_view four_circles =
    "(MARK X0 Y0 D4)\n(MARK X150 Y0 D4)\n(MARK X150 Y150 D4)\n(MARK X0 Y150 D4)\n";

class JobByCamera : public Bench {
public:
    explicit JobByCamera(const sim::Design& design = {})
        : Bench(design), calibration(calibrate()) {}

    /// A 150 mm sheet with a rounded square and a circle on it.
    void lay_job(std::string_view marks, const sim::Pose& pose) {
        const std::string text = fmt::format(
            "{}G21 M3 S9000 G0 Z3\nG0 X8 Y8\nG1 Z-1 F3000\nX142\nY122\nG3 X122 Y142 R20\nG1 "
            "X8\nY8\nG0 Z3\n"
            "G0 X60 Y50\nG1 Z-1\nG2 I-15\nG0 Z3\n",
            marks);
        load(text);
        program = gcode::read_program(text);
        print = sim::print_for(program, pose);
        lay(print);
    }

    Alignment find(align::Material material = align::Material::print) {
        return align(program, print.pose, calibration, material);
    }

    /// The true error of the cut.
    double cut_and_judge() {
        start_cut();
        REQUIRE(see_job_through().phase == JobProgress::Phase::done);
        return sim::cut_error(print, simulator.mechanics.trace());
    }

    Calibration calibration;
    gcode::Program program;
    sim::Print print;
};

}  // namespace reticle::test
