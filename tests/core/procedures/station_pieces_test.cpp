// Pieces as the panel finds them: the station with its threads, on the wall clock.
#include "app/wiring/real_machine.hpp"
#include "core/base/files.hpp"
#include "core/gcode/reader.hpp"
#include "core/gcode/save.hpp"
#include "drivers/sim/live_camera.hpp"
#include "tests/core/procedures/comes_true.hpp"
#include "tests/core/procedures/table_from_above.hpp"
#include "tests/support/files.hpp"

namespace reticle::test {
namespace {

/// A simulated camera's frames, on another machine's clock.
class Restamped final : public Camera {
public:
    Restamped(Camera& source, const Clock& clock) : source_(source), clock_(clock) {}
    std::optional<Frame> latest() override {
        std::optional<Frame> frame = source_.latest();
        if (frame) frame->arrived = clock_.now();
        return frame;
    }
    std::string trouble() const override { return source_.trouble(); }

private:
    Camera& source_;
    const Clock& clock_;
};

Vec2 last_point_of(const std::filesystem::path& program) {
    Vec2 end;
    gcode::for_each_move(gcode::read_program_file(program),
                         [&](Vec3, const gcode::Move& move) { end = move.to.xy(); });
    return end;
}

}  // namespace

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
    CHECK(length(last_point_of(folder / "cam-placed-2.nc") - poses[1].on_table({10, 0})) < 0.1);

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

TEST_CASE(
    "a machine that Reticle does not drive is tied by a saved program, and given a placed one") {
    const ScratchFolder folder;
    TableFromAbove table;
    const Rings rings{scrap_area({}), {scrap_thickness}, 3};
    sim::Scene scene = TableFromAbove::bare();
    scene.solids = {scrap_on(rings.area, TableFromAbove::bed)};
    table.simulator.lay(scene);
    gcode::save(folder / "rings.nc",
                std::make_shared<const gcode::Program>(ring_program(rings, 10)),
                gcode::Dialect::grbl);
    table.cut(read_file(folder / "rings.nc", 99'999));
    REQUIRE(table.see_job_through().phase == JobProgress::Phase::done);
    table.jog_tool_to({300, 475, 50});
    table.simulator.loop.go_live();

    Profile profile{.port = std::string(no_port),
                    .overheads = {{"above", TableFromAbove::profile().overheads[0].lens}}};
    RealMachine unconnected(profile);
    Station station(unconnected.machine(), profile, {folder / "machine.toml", folder / "marks"});
    station.use_overheads([&](const std::string&) {
        return std::make_shared<Restamped>(table.simulator.overhead, unconnected.machine().loop());
    });
    station.open_program("job.nc", [] { return "G0 X0 Y0 Z5\nG1 X80 Y20 F900\n"; });
    const auto idle_with = [&](const std::function<bool(const StationSnapshot&)>& done) {
        return comes_true(station, [&](const StationSnapshot& now) {
            return now.activity.empty() && !now.opening && done(now);
        });
    };
    REQUIRE(idle_with([](const StationSnapshot& now) { return now.program != nullptr; }));
    station.tie_to_rings({}, 0, rings);
    REQUIRE(idle_with(&StationSnapshot::sees_from_above));

    const sim::Pose pose{{150, 90}, 33};
    table.lay_parts(sim::plate(), {pose});
    station.set_stock({12});
    station.find_piece({}, Method::corner, {pose.shift});
    REQUIRE(idle_with([](const StationSnapshot& now) { return now.alignment.fit.has_value(); }));
    CHECK(holds(station.snapshot().alignment.warnings.at(0), "no reference marks"));
    station.save_placed(folder.path(), gcode::Dialect::nk105);
    REQUIRE(idle_with(
        [](const StationSnapshot& now) { return holds(now.message.text, "job-placed.nc"); }));
    CHECK(length(last_point_of(folder / "job-placed.nc") - pose.on_table({80, 20})) < 0.1);
}

}  // namespace reticle::test
