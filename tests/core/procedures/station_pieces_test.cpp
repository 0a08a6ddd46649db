// Pieces as the panel finds them: the station with its threads, on the wall clock.
#include "core/base/files.hpp"
#include "core/gcode/reader.hpp"
#include "drivers/sim/live_camera.hpp"
#include "tests/core/procedures/comes_true.hpp"
#include "tests/core/procedures/table_from_above.hpp"
#include "tests/support/files.hpp"

namespace reticle::test {

TEST_CASE(
    "like pieces are found and taken in turn, and a found job never falls back on work zero") {
    const ScratchFolder folder;
    TableFromAbove table;
    const std::vector<sim::Pose> poses{{{100, 160}, 80}, {{280, 150}, -70}};
    table.lay_parts(sim::cam(), poses);
    table.look();  // which parks, while that still takes no time
    table.simulator.loop.go_live();
    Station station(table.machine, TableFromAbove::profile(),
                    {folder / "machine.toml", folder / "marks"});
    station.use_overheads([&](const std::string&) {
        return std::make_shared<sim::LiveCamera>(table.simulator.overhead);
    });
    station.open_program("cam.nc", [] { return "G0 X0 Y0 Z5\nG1 X10 F900\n"; });
    station.use_blueprint([] { return blueprint_of("cam", sim::cam().loops); });
    REQUIRE(
        comes_true(station, [](const StationSnapshot& now) { return now.blueprint != nullptr; }));
    const auto says = [&](std::string_view part) {
        return comes_true(station, [&](const StationSnapshot& now) {
            return holds(now.message.text, part) && now.activity.empty();
        });
    };
    const auto is_on = [&](const sim::Pose& pose) {
        return comes_true(station, [&](const StationSnapshot& now) {
            return now.activity.empty() && now.machine.setup.placement &&
                   table.error_of(now.placement(), pose, {{}, {30, 30}}) < 0.1;
        });
    };

    station.find_piece(table.press(), Method::outline, {});
    CHECK(says("thickness"));
    CHECK_FALSE(station.snapshot().machine.setup.placed());
    station.set_stock({12});
    station.find_piece(table.press(), Method::outline, {});
    REQUIRE(is_on(poses[0]));
    station.next_piece(table.press());
    REQUIRE(is_on(poses[1]));

    folder.write("cam-placed.nc", "precious");
    station.save_placed(folder.path(), gcode::Dialect::linuxcnc);
    REQUIRE(says("cam-placed-2.nc"));
    CHECK(read_file(folder / "cam-placed.nc", 99) == "precious");
    Vec2 end;
    gcode::for_each_move(gcode::read_program_file(folder / "cam-placed-2.nc"),
                         [&](Vec3, const gcode::Move& move) { end = move.to.xy(); });
    CHECK(length(end - poses[1].on_table({10, 0})) < 0.1);

    const Vec2 table_zero = table.on_machine({});
    station.zero_on_piece(table.press());
    REQUIRE(says("holds no turn"));
    CHECK(length(table.status().offsets.origin.xy() - table_zero - poses[1].shift) < 0.1);

    station.arrange([](Arrangement& job) { job.mirrored = true; });
    REQUIRE(comes_true(
        station, [](const StationSnapshot& now) { return now.program->arrangement.mirrored; }));
    CHECK_FALSE(station.snapshot().machine.setup.placed());
    // Mirrored about its middle, the file's zero is at X10.
    station.find_piece(table.press(), Method::hole, {table_zero + poses[0].shift});
    CHECK(comes_true(station, [&](const StationSnapshot& now) {
        return length(now.placement()({10, 0}) - table_zero - poses[0].shift) < 0.1;
    }));
}

}  // namespace reticle::test
