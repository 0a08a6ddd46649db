// Setting up the overhead camera, judged by the simulator's truth.
#include <opencv2/imgproc.hpp>

#include "core/gcode/reader.hpp"
#include "core/procedures/conclude.hpp"
#include "tests/core/procedures/table_from_above.hpp"
#include "tests/support/files.hpp"

namespace reticle::test {
namespace {

/// The worst over the table, at that height above it.
double tie_error(const TableFromAbove& table, const Tie& tie, double height,
                 bool mirrored = false) {
    double worst = 0;
    for (const Vec2 at : box_contour({{40, 60}, {360, 240}}).points) {
        Vec2 pixel = table.simulator.overhead.true_pixel(with_z(at, TableFromAbove::bed + height));
        if (mirrored) pixel.x = 1279 - pixel.x;
        worst =
            std::max(worst, length(tie.viewpoint.to_table(pixel, height) - table.on_machine(at)));
    }
    return worst;
}

cv::Mat picture_of(TableFromAbove& table) {
    Hands hands(table.machine, table.press());
    park_for(hands, *TableFromAbove::profile().overheads[0].tie);
    return still_picture(table.simulator.overhead, table.simulator.loop, [&] { hands.wait(0); });
}

}  // namespace

TEST_CASE("rings tie the camera to the axes at any height, and the profile keeps the tie") {
    TableFromAbove table;
    table.simulator.lay(TableFromAbove::bare());
    const Profile& profile = TableFromAbove::profile();
    for (const double height : {0, 12, 25})
        CHECK(tie_error(table, *profile.overheads[0].tie, height) < 0.04);
    CHECK(profile.overheads[0].tie->references.size() == 4);

    const ScratchFolder folder;
    write_profile(folder / "machine.toml", profile);
    CHECK(read_profile(folder / "machine.toml").overheads == profile.overheads);
    CHECK(read_profile(folder / "machine.toml").calibration == profile.calibration);
}

TEST_CASE("the rings") {
    TableFromAbove table;
    const Box2 area = scrap_area({});
    sim::Scene scene = TableFromAbove::bare();
    scene.solids = {scrap_on(area, TableFromAbove::bed)};
    table.simulator.lay(scene);
    Rings rings{{table.on_machine(area.min), table.on_machine(area.max)}, {scrap_thickness}, 7};
    const auto cut = [&] {
        Hands hands(table.machine, table.press());
        cut_rings(hands, rings, 10);
    };
    Lens lens = TableFromAbove::profile().overheads[0].lens->lens;

    SUBCASE("serve a mirrored picture, and are not taken for those of another day") {
        cut();
        CHECK_FALSE(table.spindle_on());
        cv::Mat picture = picture_of(table);
        cv::flip(picture, picture, 1);
        lens.centre.x = 1279 - lens.centre.x;
        lens.distortion[3] *= -1;
        CHECK(tie_error(table, tie_to_rings(picture, lens, rings), 25, true) < 0.04);
        for (rings.seed = 8; rings.seed < 11; ++rings.seed)
            CHECK_THROWS_AS(tie_to_rings(picture, lens, rings), Refusal);
    }
    SUBCASE("are not begun if one would meet a clamp") {
        table.machine.set_keep_outs(
            {{Box2{rings.centres().back(), rings.centres().back()}.grown(5)}});
        table.simulator.mechanics.record(0);
        CHECK(holds(refusal_of(cut), "keep-out"));
        CHECK(table.simulator.mechanics.trace().size() == 1);
        CHECK(holds(refusal_of([&] { tie_to_rings(picture_of(table), lens, rings); }),
                    "enough of the rings"));
    }
}

TEST_CASE("6: before each use, the overhead camera") {
    TableFromAbove table;
    sim::Scene scene = TableFromAbove::bare();
    table.simulator.lay(scene);
    Overhead camera = TableFromAbove::profile().overheads[0];
    const auto refusal = [&] { return refusal_of([&] { table.look(camera); }); };

    SUBCASE("parks the gantry") {
        CHECK(table.look().warnings.empty());
        CHECK(table.tool().y > 470);
    }
    SUBCASE("notices a knock of 0.03 degrees") {
        table.simulator.overhead.bump(0.03);
        CHECK(holds(refusal(), "has moved"));
    }
    SUBCASE("can be put right after a knock") {
        table.simulator.overhead.bump(1);
        CHECK(holds(refusal(), "has moved"));
        camera.tie = tie_to_references(picture_of(table), *camera.tie);
        CHECK(refusal().empty());
        CHECK(tie_error(table, *camera.tie, 25) < 0.06);
    }
    SUBCASE("tells a slipped mark from a knock") {
        scene.stickers[2].centre.x += 1;
        table.simulator.lay(scene);
        CHECK(holds(table.look().warnings.at(0), "slipped by 1.0"));
    }
    SUBCASE("needs two marks in sight") {
        scene.stickers.resize(1);
        table.simulator.lay(scene);
        CHECK(holds(refusal(), "sees 1 of its 4"));
    }
    SUBCASE("refuses another resolution") {
        camera.tie->viewpoint.lens.width = 1920;
        CHECK(holds(refusal(), "calibrated at 1920x720"));
    }
    SUBCASE("must be plugged in") {
        table.simulator.overhead.plugged_in = false;
        CHECK(holds(refusal(), "no picture"));
    }
}

TEST_CASE("a grid of marks with its last column hidden is refused, not read one step off") {
    TableFromAbove table;
    gcode::Program program;
    for (int i = 0; i < 8; ++i)
        program.marks.push_back({{(i - i % 2) * 20.0, i % 2 * 55.0}, MarkShape::circle, 5});
    sim::Scene scene = TableFromAbove::bare();
    scene.print = sim::print_for(program, {{120, 110}, 5});
    scene.print->marks.resize(6);
    table.simulator.lay(scene);
    Alignment alignment(program.marks);
    CHECK(holds(
        refusal_of([&] { marks_from_above(alignment, {table.look()}, align::Material::print); }),
        "two ways"));
}

TEST_CASE("marks are found from above, whichever way round the sheet lies") {
    TableFromAbove table;
    const gcode::Program program = gcode::read_program(
        "(MARK X0 Y0 S5)\n(MARK X110 Y0 D4)\n(MARK X110 Y70 D4)\n(MARK X0 Y70 D4)\n(MARK X40 Y70 "
        "D4)\nG0 X9 Y9\nG1 X99 Y60 F900\n");
    for (const sim::Pose& pose :
         {sim::Pose{{120, 90}, 11}, sim::Pose{{300, 200}, 170, {1.03, 0.98}}}) {
        sim::Scene scene = TableFromAbove::bare();
        scene.print = sim::print_for(program, pose);
        if (pose.degrees > 90) scene.print->marks.pop_back();  // a clamp lies on it
        table.simulator.lay(scene);
        Alignment alignment(program.marks);
        marks_from_above(alignment, {table.look()}, align::Material::print);
        conclude(alignment, align::Material::print);
        CHECK(alignment.found[4]->left_out == (pose.degrees > 90));
        const Box2 job{{0, 0}, {110, 70}};
        CHECK(table.error_of(alignment.fit->placement, pose, job) < uncertainty_of(alignment, job));
        CHECK(uncertainty_of(alignment, job) < 0.15);
    }
}

}  // namespace reticle::test
