// Seeded programs, paused anywhere and again, are judged by their written text read back.
#include <doctest/doctest.h>

#include "core/gcode/arc.hpp"
#include "core/gcode/belief.hpp"
#include "core/gcode/placement.hpp"
#include "core/gcode/reader.hpp"
#include "core/gcode/resume.hpp"
#include "core/gcode/tops.hpp"
#include "tests/core/gcode/canon.hpp"
#include "tests/core/gcode/helpers.hpp"
#include "tests/core/gcode/random_program.hpp"

namespace reticle::gcode {
namespace {

Belief belief_before(const Program& program, std::size_t step) {
    Belief belief;
    for (std::size_t i = 0; i < step; ++i) belief.follow(program.steps[i].action);
    return belief;
}

Entry random_entry(const Program& program, std::size_t step, std::mt19937& random) {
    Entry entry{.step = step, .laser = false};
    if (random() % 2 == 0) entry.machine_z = -1;
    const auto* move = std::get_if<Move>(&program.steps[step].action);
    if (move == nullptr || random() % 4 == 0) return entry;
    const Vec3 from = start_of(*move, belief_before(program, step).position);
    const double fraction = std::clamp(uniform(random, -0.2, 1.2), 0.0, 1.0);
    const Vec3 on_path =
        move->is_arc() ? Arc(from, *move).at(fraction) : from + (move->to - from) * fraction;
    entry.at = on_path + Vec3{uniform(random, -0.01, 0.01), uniform(random, -0.01, 0.01), 0.005};
    return entry;
}

void check_lead_in(const Resumed& resumed, double top) {
    Belief belief;
    bool is_up_to_speed = false;
    for (std::size_t i = 0; i < resumed.lead_in; ++i) {
        const Step& step = resumed.program.steps[i];
        CHECK(step.line == 0);
        if (std::holds_alternative<Dwell>(step.action)) is_up_to_speed = belief.spindle.on();
        if (const auto* move = std::get_if<Move>(&step.action)) {
            CHECK(move->implied);
            if (move->known.x) {
                CHECK_FALSE(move->known.z);
                CHECK((belief.retract || (belief.known.z && belief.position.z >= top)));
            } else if (move->motion == Motion::rapid) {
                CHECK(move->to.z > 0);
            } else {
                CHECK(is_up_to_speed == belief.spindle.on());
            }
        }
        belief.follow(step.action);
    }
}

/// From the step after the entry the cuts are the source's, and the first is the end of its own.
void check_rest(const Program& source, const Entry& entry, const Resumed& resumed) {
    const Program& rest = resumed.program;
    REQUIRE(rest.steps.size() - resumed.lead_in == source.steps.size() - entry.step);
    const auto* move = std::get_if<Move>(&rest.steps[resumed.lead_in].action);
    const Belief was = belief_before(source, entry.step);
    const Belief is = belief_before(rest, resumed.lead_in);
    if (move != nullptr && move->motion != Motion::rapid && was.known.all()) {
        CHECK(is.spindle == was.spindle);
        CHECK(near(is.position, entry.at.value_or(was.position), 0.05));
        const Move& whole = std::get<Move>(source.steps[entry.step].action);
        CHECK(move_length(is.position, *move) <= move_length(was.position, whole) + 1e-9);
        if (move->is_arc()) CHECK(Arc(is.position, *move).radius_change() < 0.003);
    }
    Program all_cuts = rest;
    for (Step& step : all_cuts.steps) {
        if (auto* each = std::get_if<Move>(&step.action)) each->implied = false;
    }
    const Program read_back = written_and_read_back(rest, Dialect::grbl);
    CHECK(distance_between(cuts_of(read_back), cuts_of(all_cuts)) < 0.01);
}

TEST_CASE("a program paused anywhere, and again, is led in safely and goes on as it would have") {
    for (unsigned seed = 0; seed < 60; ++seed) {
        CAPTURE(seed);
        std::mt19937 random(seed);
        Program program = place(read_program(random_program(seed)), Affine::turning(seed % 2));
        const double top = find_tops(program.steps)[0].z;
        std::size_t reach = program.steps.size();
        for (int pause = 0; pause < 4; ++pause) {
            const Entry entry = random_entry(program, random() % reach, random);
            CAPTURE(entry.step);
            Resumed resumed = resume(program, entry);
            check_lead_in(resumed, top);
            check_rest(program, entry, resumed);
            program = std::move(resumed.program);
            reach = std::min(resumed.lead_in + 3, program.steps.size());
        }
    }
}

}  // namespace
}  // namespace reticle::gcode
