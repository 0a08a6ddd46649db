#include "core/base/files.hpp"
#include "tests/core/procedures/comes_true.hpp"
#include "tests/shop/bench.hpp"
#include "tests/support/files.hpp"

namespace reticle::test {
namespace {

namespace fs = std::filesystem;

class Shift {
public:
    explicit Shift(const fs::path& folder) {
        bench.simulator.loop.go_live();
        station.emplace(bench.machine, Profile{},
                        Places{folder / "machine.toml", folder / "marks", folder / "journal.toml",
                               folder / "history.toml"});
    }
    bool shows(const std::function<bool(const StationSnapshot&)>& done) const {
        return comes_true(*station, done);
    }
    void cut() {
        REQUIRE(shows(&StationSnapshot::plan_is_current));
        bench.machine.await(bench.machine.confirm(station->snapshot().plan));
        bench.machine.await(bench.machine.start_cut(bench.press()));
    }

    Bench bench;
    std::optional<Station> station;
};

bool has_start(const StationSnapshot& now) {
    return now.machine.setup.start && now.plan_is_current() && !now.opening;
}

}  // namespace

TEST_CASE("a job that was cut off is offered at the next start") {
    const ScratchFolder before;
    const ScratchFolder after;
    const fs::path file = before.write("long.nc", "G21 G0 Z5\n" + strokes(90, 2400));
    {
        Shift shift(before.path());
        shift.station->open_file(file);
        REQUIRE(shift.shows(&StationSnapshot::plan_is_current));
        shift.station->arrange([](Arrangement& job) { job.shift = {0, 7}; });
        REQUIRE(shift.shows(
            [](const StationSnapshot& now) { return now.program->arrangement.shift.y == 7; }));
        shift.bench.machine.change_overrides([](Overrides& wanted) { wanted.feed = 120; });
        REQUIRE(shift.shows([](const StationSnapshot& now) {
            return now.machine.controller.overrides.feed == 120;
        }));
        shift.cut();
        // What is on the disk at this moment is all that a power cut would leave.
        REQUIRE(shift.shows([&](const StationSnapshot&) {
            return fs::exists(before / "journal.toml") &&
                   read_journal(before / "journal.toml").finished_line > 5;
        }));
        fs::copy(before / "journal.toml", after / "journal.toml");
        const double reached_x =
            shift.bench.simulator.mechanics.tool_at(shift.bench.simulator.loop.now()).x;
        CHECK(100 + 2.0 * (read_journal(after / "journal.toml").next.line - 2) <= reached_x + 0.02);
    }

    const Journal journal = read_journal(after / "journal.toml");
    Shift shift(after.path());
    REQUIRE(shift.station->snapshot().offers_unfinished);
    CHECK(shift.station->snapshot().history->at(0).kind == PastEvent::Kind::interrupted);

    SUBCASE("and carries on from the last finished line, as it was arranged") {
        shift.station->carry_on();
        REQUIRE(shift.shows(has_start));
        CHECK(shift.station->snapshot().machine.setup.start->at.line == journal.finished_line + 1);
        CHECK(shift.station->snapshot().plan->cautions.empty());
        CHECK(shift.shows([](const StationSnapshot& now) {
            return now.machine.controller.overrides.feed == 120;
        }));
        CHECK(length(shift.bench.status().work_position() - Vec3{100, 100, 5}) < 0.02);
        shift.cut();
        REQUIRE(shift.shows([](const StationSnapshot& now) { return now.history->size() == 2; }));
        CHECK(shift.station->snapshot().history->at(0).kind == PastEvent::Kind::done);
        CHECK(length(shift.bench.status().work_position() - Vec3{280, 107, 1}) < 0.02);
        CHECK_FALSE(fs::exists(after / "journal.toml"));
    }
    SUBCASE("but says so if the zero is moved, even afterwards") {
        shift.station->carry_on();
        REQUIRE(shift.shows(has_start));
        shift.bench.machine.await(shift.bench.machine.set_zero(xy_axes));
        CHECK(shift.shows([](const StationSnapshot& now) {
            return !now.plan->cautions.empty() && holds(now.plan->cautions[0], "zero has moved");
        }));
    }
    SUBCASE("and puts back a zero that the controller has forgotten") {
        shift.bench.machine.await(shift.bench.machine.restore_zero({}));
        shift.bench.wait_for(State::idle);
        shift.station->carry_on();
        REQUIRE(shift.shows(has_start));
        CHECK(length(shift.bench.status().work_position() - Vec3{100, 100, 5}) < 0.02);
    }
    SUBCASE("but not if the file has changed") {
        before.write("long.nc", strokes(91));
        shift.station->carry_on();
        CHECK(shift.shows([](const StationSnapshot& now) {
            return now.not_opened && holds(now.not_opened->why, "has changed");
        }));
        CHECK_FALSE(shift.station->snapshot().machine.setup.start);
    }
}

TEST_CASE("with Z zero on the table, the tool lifts out as high as the program goes") {
    const ScratchFolder folder;
    Shift shift(folder.path());
    shift.station->open_file(
        folder.write("tall.nc", "G21 S9000 M3 G0 X100 Y100 Z30\nG1 Z4 F3000\nX200 F60\nG0 Z30\n"));
    shift.cut();
    REQUIRE(
        shift.shows([](const StationSnapshot& now) { return now.machine.job.finished_line == 2; }));
    shift.bench.machine.pause();
    REQUIRE(shift.shows(
        [](const StationSnapshot& now) { return now.machine.controller.state == State::paused; }));
    shift.station->step_away(shift.bench.press());
    REQUIRE(shift.shows([](const StationSnapshot& now) { return now.activity.empty(); }));
    CHECK(shift.bench.status().work_position().z == doctest::Approx(30).epsilon(0.001));
}

TEST_CASE("8: an unreadable journal is kept and reported") {
    const ScratchFolder folder;
    folder.write("journal.toml", "format = 1\nname = \n");
    const Shift shift(folder.path());
    CHECK(holds(shift.station->snapshot().message.text, "journal.toml.unreadable-1"));
    CHECK(read_file(folder / "journal.toml.unreadable-1", 99) == "format = 1\nname = \n");
    CHECK_FALSE(shift.station->snapshot().offers_unfinished);
}

TEST_CASE("a piece that the camera placed is not taken up at work zero") {
    const ScratchFolder before;
    const ScratchFolder after;
    const fs::path file = before.write("long.nc", "G21 G0 Z5\n" + strokes(90, 2400));
    Affine placement;
    {
        Shift shift(before.path());
        shift.station->open_file(file);
        REQUIRE(shift.shows(&StationSnapshot::plan_is_current));
        placement = Affine::shifting(shift.bench.status().offsets.origin.xy() + Vec2{9, -7}) *
                    Affine::turning(0.1);
        shift.station->place_by_eye(placement);
        REQUIRE(
            shift.shows([](const StationSnapshot& now) { return now.alignment.fit.has_value(); }));
        shift.cut();
        REQUIRE(shift.shows([&](const StationSnapshot&) {
            return fs::exists(before / "journal.toml") &&
                   read_journal(before / "journal.toml").finished_line > 5;
        }));
        fs::copy(before / "journal.toml", after / "journal.toml");
    }
    for (const bool homed : {true, false}) {
        Journal journal = read_journal(after / "journal.toml");
        journal.homed = homed;
        write_journal(after / "journal.toml", journal);
        Shift shift(after.path());
        shift.station->carry_on();
        REQUIRE(shift.shows(has_start));
        const JobSetup setup = shift.station->snapshot().machine.setup;
        CHECK(setup.placed() == homed);
        CHECK(setup.placement == (homed ? std::optional(placement) : std::nullopt));
    }
}

}  // namespace reticle::test
