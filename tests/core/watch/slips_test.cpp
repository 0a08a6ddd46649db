// Lost steps, judged by where the simulated tool truly went.
#include <utility>

#include "core/base/files.hpp"
#include "core/base/text.hpp"
#include "tests/core/watch/watched.hpp"
#include "tests/support/files.hpp"

namespace reticle::test {
namespace {

using Phase = JobProgress::Phase;
using Outcome = watch::Slip::Outcome;
using watch::Answer;

/// The true cut since the spindle was last started.
std::vector<Vec3> last_cut(const Watched& bench) {
    std::vector<Vec3> points;
    bool was_on = false;
    for (const sim::TruePoint& point : bench.simulator.mechanics.trace()) {
        if (!std::exchange(was_on, point.tool_on) && point.tool_on) points.clear();
        if (point.tool_on && point.feeding && point.at.z < -0.9) points.push_back(point.at);
    }
    return points;
}

double worst_of(const std::vector<Vec3>& points) {
    REQUIRE(points.size() > 100);
    double worst = 0;
    for (const Vec3 at : points) worst = std::max(worst, off_course(at.xy()));
    return std::max(worst, std::abs(points[points.size() / 2].z + 1));
}

}  // namespace

TEST_CASE("two cameras know the tool to 0.03 mm all over the field, on a head or a table") {
    for (const bool moving_table : {false, true}) {
        Bench bench;
        SimulatedWatch eyes(bench, field, moving_table, 7);
        bench.simulator.mechanics.record(0);
        const WatchSetup setup = eyes.set_up();
        CHECK(eyes.field_error(setup) < 0.03);
        CHECK(setup.threshold <= 0.06);
        CHECK(setup.cameras[xy_camera].calibration->follows == Axes{true, true, !moving_table});
        const auto lowest = [](const sim::TruePoint& point) { return point.at.z; };
        CHECK(std::ranges::min(bench.simulator.mechanics.trace(), {}, lowest).at.z > -5.02);
    }
}

TEST_CASE("a sound job takes no longer for being watched") {
    Bench alone;
    alone.cut(course);
    Watched bench(OnSlip::correct);
    CHECK(bench.cut_slipping(course, {}).seconds_run ==
          doctest::Approx(alone.see_job_through().seconds_run).epsilon(0.02));
    const watch::Report report = bench.report();
    CHECK(report.slips.empty());
    CHECK(report.needless_holds == 0);
    CHECK(report.state == watch::Report::State::watching);
    REQUIRE(!report.seen->empty());
    CHECK(report.recent.size() > 100);
}

TEST_CASE("a slip of 0.2 mm is held within 300 ms, and the rest is cut true, arcs as arcs") {
    for (const SlipOrder& order : {SlipOrder{{0.2, 0, 0}, 5},
                                   {{-0.2, 0, 0}, 5},
                                   {{0, 0.2, 0}, 5},
                                   {{0, -0.2, 0}, 6},
                                   {{0.2, 0, 0}, 6},
                                   {{0, 0, 0.2}, 6}}) {
        Watched bench(OnSlip::correct);
        REQUIRE(bench.cut_slipping(course, {order}).phase == Phase::done);
        const std::vector<watch::Slip> slips = bench.report().slips;
        REQUIRE(slips.size() == 1);
        CHECK(slips[0].line == order.line);
        CHECK(slips[0].outcome == Outcome::corrected);
        CHECK(length(slips[0].error - order.by) < 0.025);
        const std::size_t axis = order.by.x != 0 ? 0 : order.by.y != 0 ? 1 : 2;
        CHECK(bench.eyes.time_to_hold(axis, *bench.orders->at(0).happened, slips[0].held) < 0.3);
        CHECK(worst_of(last_cut(bench)) < 0.04);
        CHECK(holds(bench.sent.substr(bench.sent.rfind("M3")), "G3"));
    }
}

TEST_CASE("cutting again goes back to before the slip, and correcting does not") {
    const auto back_in_at = [](OnSlip on_slip) {
        Watched bench(on_slip);
        REQUIRE(bench.cut_slipping(course, {{{0, 0.3, 0}, 5}}).phase == Phase::done);
        CHECK(worst_of(last_cut(bench)) < 0.04);
        return last_cut(bench).front().x;
    };
    const double slipped_at = 92.5;
    CHECK(back_in_at(OnSlip::correct) > slipped_at + 2);
    const double redone_from = back_in_at(OnSlip::redo);
    CHECK(redone_from <= slipped_at);
    CHECK(redone_from > slipped_at - 12);
}

TEST_CASE("1: a slip that is too large, one too many, or not to be corrected, waits for a press") {
    const auto waits = [](Watched& bench, std::vector<SlipOrder> slips, std::string_view why) {
        bench.cut_slipping(course, std::move(slips));
        const Vec3 held = bench.tool();
        bench.watch(5);
        CHECK(bench.tool() == held);
        CHECK(holds(bench.report().question.value().text, why));
        CHECK(
            holds(refusal_of([&] { bench.supervisor->answer({0}, Answer::correct); }), "too late"));
        bench.answer(Answer::redo);
        CHECK(bench.finish().phase == Phase::done);
        CHECK(bench.report().slips.back().outcome == Outcome::redone);
        CHECK(worst_of(last_cut(bench)) < 0.04);
    };
    Watched asking(OnSlip::stop);
    waits(asking, {{{0, 0.2, 0}, 5}}, "Y +0.20");
    Watched large(OnSlip::correct);
    waits(large, {{{0, 6, 0}, 5}}, "more than the 2 mm");
    Watched often(OnSlip::correct, [](WatchSetup& setup) { setup.most_corrections = 1; });
    waits(often, {{{0, 0.2, 0}, 5}, {{0, 0.3, 0}, 7}}, "all the corrections");
}

TEST_CASE("a slip that the operator accepts is left alone, and a further one is caught") {
    Watched bench(OnSlip::stop);
    bench.cut_slipping(course, {{{0, 0.2, 0}, 5}, {{0.3, 0, 0}, 8}});
    bench.answer(Answer::go_on);
    bench.finish();
    const std::vector<watch::Slip> slips = bench.report().slips;
    REQUIRE(slips.size() == 2);
    CHECK(slips[0].outcome == Outcome::accepted);
    CHECK(length(slips[1].error - Vec3{0.3, 0, 0}) < 0.025);

    bench.machine.stop();
    bench.watch(3);
    CHECK(bench.report().slips[1].outcome == Outcome::left);
    CHECK(holds(bench.told, "home the machine"));
}

TEST_CASE("2: Pause or Stop at any moment of a correction leaves the machine still") {
    for (int moment = 0; moment < 12; ++moment) {
        Watched bench(OnSlip::correct);
        std::optional<Seconds> held;
        std::optional<Vec3> rest;
        bench.simulator.loop.every(0.01, [&] {
            if (held || bench.machine.snapshot().permit == 0) return;
            held = bench.simulator.loop.now();
            const Seconds delay = 0.05 + 0.27 * (moment / 2 % 6);
            bench.simulator.loop.after(delay, [&] {
                moment % 2 == 0 ? bench.machine.pause() : void(bench.machine.stop());
            });
            bench.simulator.loop.after(delay + 0.5, [&] { rest = bench.tool(); });
        });
        bench.orders = arrange_slips(bench, {{{0, 0.2, 0}, 5}});
        bench.cut(course);
        bench.watch(12);
        CHECK(bench.tool() == rest.value());
    }
}

TEST_CASE("a correction serves the next job and new zeros, and homing ends it") {
    Watched bench(OnSlip::correct);
    bench.cut_slipping(course, {{{0.5, 0, 0}, 5}});
    CHECK(length(bench.tool() - bench.status().work_position()) < 0.025);
    CHECK(holds(bench.refusal(bench.machine.send_lines(bench.press(), {"G0 X0"})), "Home"));
    bench.cut(course);
    CHECK(bench.finish().phase == Phase::done);
    CHECK(bench.report().slips.empty());
    CHECK(worst_of(last_cut(bench)) < 0.04);

    bench.jog_tool_to({100, 90, 3});
    bench.machine.await(bench.machine.set_zero(xy_axes));
    bench.wait_for(State::idle);
    bench.switch_on_and_home();
    CHECK(bench.machine.snapshot().correction == Vec3{});
    CHECK(length((bench.tool() - bench.status().work_position()).xy() - Vec2{100, 90}) < 0.03);
}

TEST_CASE("steps lost before the zero is set do not count, and those after it are asked about") {
    Watched bench(OnSlip::correct);
    bench.simulator.mechanics.slip({0.4, 0, 0}, bench.simulator.loop.now());
    bench.watch(1);
    SUBCASE("before") {
        bench.machine.await(bench.machine.set_zero(xy_axes));
        bench.watch(1);
        CHECK(holds(bench.told, "0.40 mm out when it was zeroed"));
        CHECK(bench.cut_slipping("G0 X-10 Y0\nG1 Z-3 F600\nX10\n", {}).phase == Phase::done);
        CHECK(bench.report().slips.empty());
    }
    SUBCASE("after, with only another axis zeroed since") {
        bench.jog_tool_to({100, 100, 0});
        bench.machine.await(bench.machine.set_zero(z_axis));
        bench.watch(1);
        bench.cut_slipping(course, {});
        CHECK(holds(bench.report().question.value().text, "before this cut began"));
    }
}

TEST_CASE("a slip of Z that a new tool's zero has made up for is not corrected as well") {
    for (const double height : {2.0, 40.0}) {
        Watched bench(OnSlip::correct);
        bench.cut("T1 M6\nG0 X90 Y90 Z2\nG1 Z-1 F600\nX110\nT2 M6\nG0 X90 Y95\nG1 Z-1\nX110\n");
        bench.watch_until([&] { return bench.job().phase == Phase::changing_tool; });
        bench.simulator.mechanics.slip({0, 0, -0.5}, bench.simulator.loop.now());
        bench.jog_tool_to({100, 100, height});
        {
            Hands hands(bench.machine, bench.press(), During::break_or_no_job);
            hands.put_zero(z_axis, bench.status().position - Vec3{0, 0, height});
        }
        bench.watch(1.5);
        bench.finish();
        CHECK(bench.machine.snapshot().correction == Vec3{});
        const std::optional<watch::Question> question = bench.report().question;
        CHECK(question.has_value() == (height > 5));
        CHECK(!(question && question->can_correct));
    }
}

TEST_CASE("a correction is refused if the error has changed since the question") {
    Watched bench(OnSlip::stop);
    bench.cut_slipping(course, {{{0, 0.2, 0}, 5}});
    bench.simulator.mechanics.slip({0.5, 0, 0}, bench.simulator.loop.now());
    bench.watch(1);
    CHECK(holds(refusal_of([&] { bench.answer(Answer::correct); }), "has changed"));
    bench.answer(Answer::correct);
    CHECK(bench.finish().phase == Phase::done);
    CHECK(worst_of(last_cut(bench)) < 0.04);
}

TEST_CASE("a corrected job may still retract to the top of the travel") {
    Watched bench(OnSlip::correct);
    CHECK(bench.cut_slipping(std::string(course) + "G53 G0 Z0\n", {{{0, 0, -0.5}, 5}}).phase ==
          Phase::done);
    CHECK(bench.report().slips.at(0).outcome == Outcome::corrected);
}

TEST_CASE("with one camera, what may be a slip of Z is not corrected as one of X") {
    const auto one_camera = [](WatchSetup& setup) { setup.cameras[z_camera] = {}; };
    Watched risen(OnSlip::correct, one_camera);
    risen.cut_slipping(course, {{{0, 0, 1}, 6}});
    CHECK(holds(risen.report().question.value().text, "in Z instead"));
    CHECK(!risen.report().question->can_correct);

    Watched aside(OnSlip::correct, one_camera);
    CHECK(aside.cut_slipping(course, {{{0, 0.5, 0}, 6}}).phase == Phase::done);
    CHECK(worst_of(last_cut(aside)) < 0.04);
}

TEST_CASE("the log is in order, and has the slip and what was done") {
    const ScratchFolder folder;
    Watched bench(OnSlip::redo);
    bench.supervisor->log_path = [&] { return watch::new_log_in(folder / "logs", "=a,b/../c.nc"); };
    bench.cut_slipping(course, {{{0, 0.2, 0}, 5}});
    const std::filesystem::path log = bench.report().log;
    CHECK(log.parent_path() == folder / "logs");
    const std::string text = read_file(log, 1 << 20);
    std::vector<double> times;
    std::string events;
    for (const std::string_view row :
         split(std::string_view(text).substr(text.find('\n') + 1), '\n')) {
        if (row.empty()) continue;
        CHECK(std::ranges::count(row, ',') == 8);
        times.push_back(to_number(row.substr(0, row.find(','))).value());
        if (row.back() != ',' && !row.ends_with("watching")) events += row.substr(row.rfind(','));
    }
    CHECK(times.size() > 150);
    CHECK(std::ranges::is_sorted(times));
    CHECK(events == ",held,slip,redone");
}

}  // namespace reticle::test
