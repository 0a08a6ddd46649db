// The station with its threads, on the wall clock.
#include "core/procedures/station.hpp"

#include "tests/core/procedures/comes_true.hpp"
#include "tests/core/procedures/job_by_camera.hpp"
#include "tests/support/files.hpp"

namespace reticle::test {

TEST_CASE("the station") {
    const ScratchFolder folder;
    Bench bench;
    bench.simulator.loop.go_live();
    Station station(bench.machine, {.calibration = Calibration{.height = 5}},
                    {folder / "machine.toml", folder / "marks"});
    station.open_file(folder.write("good.nc", strokes(3)));
    REQUIRE(comes_true(station, &StationSnapshot::plan_is_current));
    bench.machine.await(bench.machine.confirm(station.snapshot().plan));

    SUBCASE("4: withdraws the confirmation when the calibration changes, and saves it") {
        station.change_profile([](Profile& profile) { profile.calibration->offset.x = 12; });
        CHECK(
            comes_true(station, [](const StationSnapshot& now) { return !now.machine.confirmed; }));
        CHECK(comes_true(station, [&](const StationSnapshot&) {
            return open_profile(folder / "machine.toml")
                       .profile.calibration.value_or(Calibration{})
                       .offset.x == 12;
        }));
    }
    SUBCASE("can be told to give up opening a file, and keeps the open program") {
        std::promise<void> cancelled;
        station.open_program("slow.nc", [gate = cancelled.get_future().share()] {
            gate.wait();
            return strokes(20'000);
        });
        CHECK(station.snapshot().opening);
        station.cancel_opening();
        cancelled.set_value();
        station.change_profile([](Profile&) {});  // its save is queued behind the opening
        CHECK(comes_true(station, [&](const StationSnapshot&) {
            return std::filesystem::exists(folder / "machine.toml");
        }));
        bench.pass(0.3);
        CHECK(station.snapshot().program->name == "good.nc");
        CHECK_FALSE(station.snapshot().not_opened);
    }
    SUBCASE("keeps the open program when another is refused, and gives the line") {
        station.open_file(folder.write("bad.nc", "G21\nG1 X1,5 F100\n"));
        CHECK(comes_true(station, [](const StationSnapshot& now) {
            return now.not_opened && holds(now.not_opened->why, "Line 2");
        }));
        CHECK(station.snapshot().program->name == "good.nc");
    }
}

}  // namespace reticle::test
