// Parts, racks and recipes to turn, and the way from a plan to the judge's verdict on its file.
#pragma once

#include "core/gcode/dialect.hpp"
#include "core/turning/plan.hpp"
#include "tests/core/turning/judge.hpp"

namespace reticle::test {

struct TurningJob {
    std::vector<Vec2> outline;  ///< the half section, as the judge is given it
    turning::Recipe recipe;
    ToolRack rack;

    turning::Part part() const { return turning::part_of({{outline}}); }
    turning::Plan plan() const { return turning::plan(part(), recipe, rack); }
    /// On the one stretch that is of its size.
    void add_thread(std::string_view name);
    Bench bench() const;
};

ToolRack sample_lathe_rack();

/// An outside insert with no holder, which takes 1 mm at 120 mm/min.
Tool bare_insert(int number, double front, double back, double nose_radius);

/// "shaft", "bush" or "stud", faced, threaded and parted off with the sample rack.
TurningJob sample_job(const std::string& name);

/// Steps, tapers, radii and grooves, with or without a bore, a chuck and parting off.
TurningJob random_job(unsigned seed);

/// With that many straight sides outside, a bore, and the sample rack.
TurningJob long_job(unsigned seed, std::size_t sides);

std::string written(const turning::Plan& plan, gcode::Dialect dialect = gcode::Dialect::linuxcnc);

}  // namespace reticle::test
