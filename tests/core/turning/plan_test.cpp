#include <doctest/doctest.h>

#include "core/gcode/adapt.hpp"
#include "core/gcode/reader.hpp"
#include "core/geometry/region.hpp"
#include "core/turning/schedule.hpp"
#include "tests/core/turning/jobs.hpp"
#include "tests/support/rs274.hpp"

namespace reticle::test {
namespace {

using namespace turning;
using doctest::Approx;
using doctest::Contains;

/// A collar, 20 mm across, in the middle of a shaft of 12.
TurningJob collar(ToolRack rack) {
    return {{{0, 0}, {0, 6}, {-10, 6}, {-10, 10}, {-15, 10}, {-15, 6}, {-25, 6}, {-25, 0}},
            {.stock_diameter = 22},
            std::move(rack)};
}

std::string refusal_of(const TurningJob& job) {
    try {
        job.plan();
    } catch (const Refusal& refusal) {
        return refusal.what();
    }
    return "";
}

/// Gives the verdict, once it has checked that and has had LinuxCNC read the file.
Verdict passed(const TurningJob& job, const Plan& plan) {
    const std::string text = written(plan);
    Verdict verdict = judge(text, job.bench());
    CHECK(verdict.told() == "");
    CHECK(std::abs(verdict.left_area - plan.unreached_area) < 0.2);
    CHECK(verdict.is_parted == job.recipe.parts_off);
    static const auto root = Rs274::find();
    if (!root) return verdict;
    std::map<int, double> table;
    for (const Tool& tool : job.rack) table[tool.number] = 0;
    Rs274 linuxcnc(*root, table);
    CHECK_MESSAGE(linuxcnc.run(text).has_value(), linuxcnc.complaint());
    return verdict;
}

TEST_CASE("the samples are turned whole, and their threads are of the standard's depth") {
    const std::map<std::string, std::map<double, double>> roots{
        {"shaft", {}}, {"bush", {{1.25, 12}}}, {"stud", {{1, 10.773}, {1.5, 16.160}}}};
    for (const auto& sample : roots) {
        CAPTURE(sample.first);
        const TurningJob job = sample_job(sample.first);
        const Plan plan = job.plan();
        const Verdict verdict = passed(job, plan);
        CHECK(plan.unreached_area < 0.05);
        CHECK(plan.warnings.empty());
        std::map<double, std::vector<double>> radii;
        for (const ThreadPass& pass : verdict.passes) radii[pass.pitch].push_back(pass.radius);
        REQUIRE(radii.size() == sample.second.size());
        for (const auto& [pitch, each] : radii) {
            CHECK(std::abs(2 * each.back() - sample.second.at(pitch)) < 0.002);
            for (std::size_t i = 2; i < each.size(); ++i)
                CHECK(std::abs(each[i] - each[i - 1]) < std::abs(each[i - 1] - each[i - 2]));
        }
        if (sample.first != "bush") continue;
        CHECK(verdict.passes.back().from >= 2 * 1.25);
        CHECK(verdict.passes.back().to < -16);
    }
}

TEST_CASE("random parts are cut with no gouge or collision, and nothing within reach is left") {
    for (unsigned seed = 1; seed <= 40; ++seed) {
        CAPTURE(seed);
        const TurningJob job = random_job(seed);
        passed(job, job.plan());
    }
    for (const unsigned seed :
         {122U, 233U, 332U, 390U, 458U}) {  // a blade in a hollow at a wall's foot; a burr
        CAPTURE(seed);
        CHECK(judge(written(random_job(seed).plan()), random_job(seed).bench()).told() == "");
    }
}

TEST_CASE("the judge finds each kind of fault") {
    const TurningJob job = sample_job("shaft");
    const Plan plan = job.plan();
    const auto with_moves = [&](auto spoil) {
        Plan spoilt = plan;
        for (gcode::Step& step : spoilt.program.steps) {
            if (auto* move = std::get_if<gcode::Move>(&step.action)) spoil(*move);
        }
        return doctest::String(judge(written(spoilt), job.bench()).told().c_str());
    };
    const auto shifted = [&](Vec3 by) {
        return with_moves([&](gcode::Move& move) {
            move.to = move.to + by;
            move.centre = move.centre + by;
        });
    };
    CHECK(shifted({-0.012, 0, 0}) == Contains("gouge"));
    CHECK(shifted({0, 0, -0.012}) == Contains("gouge"));
    CHECK(shifted({0.025, 0, 0}) == Contains("left"));
    CHECK(with_moves([](gcode::Move& move) {
              if (move.motion == gcode::Motion::line) move.motion = gcode::Motion::rapid;
          }) == Contains("rapid"));
    const auto on_bench = [&](auto spoil) {
        Bench bench = job.bench();
        spoil(bench);
        return doctest::String(judge(written(plan), bench).told().c_str());
    };
    CHECK(on_bench([](Bench& bench) { bench.rack[3].reach = 5; }) == Contains("holder"));
    CHECK(on_bench([](Bench& bench) { bench.chuck.max.x = -75; }) == Contains("chuck"));
    CHECK(on_bench([](Bench& bench) { bench.rack[0].stepdown = 0.5; }) == Contains("deep"));
}

TEST_CASE("a shoulder that faces the chuck takes a left-hand insert") {
    for (const double nose : {0.0, 0.4}) {
        const TurningJob one = collar({bare_insert(2, 85, 5, nose)});
        const Plan half = one.plan();
        passed(one, half);
        // All behind the collar, but for what the back edge's 5 degrees can ramp into.
        if (nose == 0)
            CHECK(half.unreached_area == Approx(40 - 50 * std::tan(radians(5))).epsilon(1e-3));
        CHECK(half.advice.find("other hand") != std::string::npos);

        const TurningJob both =
            collar({bare_insert(2, 85, 5, nose), bare_insert(3, 95, 175, nose)});
        const Plan whole = both.plan();
        passed(both, whole);
        REQUIRE(whole.tools.size() == 2);
        const double fillets = 2 * nose * nose * (1 - pi / 4);
        CHECK(std::abs(whole.unreached_area - fillets) < 0.01);
        CHECK(area_of(whole.tools[0].area) + area_of(whole.tools[1].area) ==
              Approx(105).epsilon(1e-3));
        CHECK(whole.tools[0].why.starts_with("No other tool reaches"));
        CHECK(whole.seconds == Approx(whole.tools[0].seconds + whole.tools[1].seconds + 120));
    }
}

/// Every order of the tools, each up to `left` long, with no pruning.
double least_by_trying_all(const Blank& blank, const Choosing& choosing, const Skyline& goal,
                           int left) {
    if (is_down_to(blank.stock, goal, blank)) return 0;
    double least = infinity;
    for (const Cutter* cutter : left > 0 ? choosing.cutters : std::vector<const Cutter*>{}) {
        const std::optional<Visit> made = visit(*cutter, blank);
        if (!made) continue;
        Blank next = blank;
        next.stock = made->left;
        least = std::min(least, choosing.change_seconds + made->route.seconds +
                                    least_by_trying_all(next, choosing, goal, left - 1));
    }
    return least;
}

TEST_CASE("no order of the tools is quicker than the one chosen") {
    int beats_first_fit = 0;
    for (unsigned seed = 1; seed <= 12; ++seed) {
        CAPTURE(seed);
        const TurningJob job = random_job(seed);
        const Kit kit = kit_for(job.part(), job.recipe, job.rack);
        const Blank blank = outside_of(job.part(), job.recipe, kit.overrun, kit.home);
        const Choosing choosing{kit.shaping(Side::outside), seed % 2 == 0 ? 60.0 : 5.0};
        const Chain first = first_fit(blank, choosing);
        const double chosen = choosing.seconds_of(quickest(blank, choosing));
        CHECK(chosen <= least_by_trying_all(blank, choosing, first.back().left, 5) + 0.5);
        beats_first_fit += chosen < choosing.seconds_of(first) - 10 ? 1 : 0;
    }
    CHECK(beats_first_fit >= 6);
}

TEST_CASE("a roughing insert is fetched only if it saves more than its change") {
    Tool rougher = bare_insert(1, 85, 5, 0.8);
    rougher.feed = 400;
    TurningJob job{{{0, 0}, {0, 4}, {-20, 4}, {-20, 10}, {-25, 10}, {-25, 0}},
                   {.stock_diameter = 22},
                   {rougher, bare_insert(2, 85, 30, 0.2)}};
    CHECK(job.plan().tools.size() == 1);
    job.recipe.tool_change_seconds = 5;
    CHECK(job.plan().tools.size() == 2);
    job.recipe.left_out = {1};
    CHECK(job.plan().idle.at(0).why == "It was left out.");
}

TEST_CASE("every dialect's file reads back as a lathe's, with radii as arcs where it has them") {
    const TurningJob job = sample_job("shaft");
    const Plan plan = job.plan();
    for (const auto dialect : {gcode::Dialect::grbl, gcode::Dialect::marlin}) {
        const std::string text = written(plan, dialect);
        CHECK(text.find('Y') == std::string::npos);

        CHECK(judge(text, job.bench()).told() == "");
    }
    const std::string text = written(plan, gcode::Dialect::grbl);
    CHECK(gcode::read_program(text).warnings.empty());
    CHECK(text.find("G17") == std::string::npos);
    CHECK(text.find("G3 X13 Z-20.8 ") != std::string::npos);  // R2, with a nose of 0.8
    CHECK_THROWS_WITH(gcode::adapt(sample_job("stud").plan().program, gcode::Dialect::grbl),
                      Contains("cannot cut a thread"));
}

TEST_CASE("what cannot be made is refused, with the reason") {
    const auto check = [](const char* sample, const char* words, auto spoil) {
        TurningJob job = sample_job(sample);
        spoil(job);
        CHECK(doctest::String(refusal_of(job).c_str()) == Contains(words));
    };
    check("shaft", "thicker stock", [](TurningJob& job) { job.recipe.stock_diameter = 25; });
    check("shaft", "solid stock", [](TurningJob& job) { job.recipe.stock_bore = 3; });
    check("bush", "only 10.7 mm", [](TurningJob& job) { job.recipe.stock_bore = 11; });
    check("shaft", "out of range", [](TurningJob& job) { job.recipe.facing = std::nan(""); });
    check("shaft", "covers the whole", [](TurningJob& job) { job.recipe.chuck->gap = -80; });
    check("shaft", "too near the chuck", [](TurningJob& job) { job.recipe.chuck->gap = 2; });
    check("shaft", "too short", [](TurningJob& job) { job.rack[3].reach = 8; });
    check("stud", "has no tool for that", [](TurningJob& job) { job.recipe.left_out = {5}; });
    check("stud", "too blunt", [](TurningJob& job) { job.rack[4].nose_radius = 0.4; });
    check("stud", "not the size", [](TurningJob& job) { job.recipe.threads[0].size = {16, 2}; });
    check("bush", "does not fit the bore", [](TurningJob& job) { job.rack[7].min_bore = 12; });
    check("bush", "to size first", [](TurningJob& job) { job.recipe.left_out = {7}; });
    Tool no_feed = bare_insert(4, 85, 5, 0);
    no_feed.feed.reset();
    CHECK(refusal_of(collar({no_feed})).ends_with("Tool 4: The rack gives no feed for it."));
}

TEST_CASE("a thread stops short of a shoulder, and says so") {
    TurningJob job{{{0, 0}, {0, 6}, {-12, 6}, {-12, 9}, {-16, 9}, {-16, 0}},
                   {.stock_diameter = 20, .chuck = Chuck{}},
                   sample_lathe_rack()};
    job.add_thread("M12");
    const Plan plan = job.plan();
    // Half the tooth, the air round the holder, and the gap to stop in.
    CHECK(passed(job, plan).passes.back().to == Approx(-12 + 1.25 + 0.5 + 0.2));
    CHECK(plan.warnings.at(0).find("short of its end") != std::string::npos);
}

TEST_CASE("a part that ends in a point stays on the bar until it is parted off") {
    const TurningJob job{{{0, 0}, {0, 6}, {-8, 6}, {-14, 0}},
                         {.stock_diameter = 14, .chuck = Chuck{}},
                         sample_lathe_rack()};
    const Plan plan = job.plan();
    double least = infinity;
    gcode::for_each_move(
        plan.program, [&](Vec3, const gcode::Move& move) { least = std::min(least, move.to.x); });
    CHECK(least == Approx(0.8));
    CHECK(plan.advice.starts_with("A pip is left"));
}

TEST_CASE("planning can be cancelled") {
    const TurningJob job = sample_job("shaft");
    const auto cancel = [](double fraction) {
        if (fraction > 0.1) throw std::logic_error("cancelled");
    };
    CHECK_THROWS_AS(plan(job.part(), job.recipe, job.rack, cancel), std::logic_error);
}

}  // namespace
}  // namespace reticle::test
