#include "core/procedures/watching/check_up.hpp"

#include "core/base/files.hpp"
#include "core/base/text.hpp"
#include "core/machine/profile.hpp"
#include "tests/core/watch/watched.hpp"
#include "tests/support/files.hpp"

namespace reticle::test {

TEST_CASE("the check-up finds a wrong screw and a loose nut, and says what to set") {
    sim::Design design;
    design.build.pitch = {1.012, 1, 1};
    design.build.backlash = 0.08;
    Bench bench(design);
    SimulatedWatch eyes(bench, {{55, 60, -5}, {145, 140, 5}}, false, 3);
    const WatchSetup setup = eyes.set_up();
    CHECK(setup.threshold > 0.08);
    for (const auto& camera : eyes.cameras) camera->show_gauge(20);

    Hands hands(bench.machine, bench.press());
    const watch::CheckUp result = check_up(hands, setup, eyes.watchers(), 20);
    for (std::size_t axis = 0; axis < 3; ++axis) {
        const watch::AxisCheck& check = result.axes[axis].value();
        CHECK(std::abs(check.backlash - 0.08) < 0.01);
        CHECK(check.repeatability < 0.01);
        CHECK(std::abs(check.scale.value() - design.build.pitch[axis]) < 0.001);
    }
    REQUIRE(result.suggestions.size() == 1);
    CHECK(result.suggestions[0].key == "$100");
    CHECK(to_number(result.suggestions[0].value).value() ==
          doctest::Approx(250 / 1.012).epsilon(0.001));
}

TEST_CASE("a sound machine gets no suggestion, and with no gauge no scale") {
    Watched bench(OnSlip::stop);
    Hands hands(bench.machine, bench.press());
    const watch::CheckUp result = check_up(hands, bench.setup, bench.eyes.watchers(), 0);
    CHECK(result.suggestions.empty());
    CHECK(!result.axes[0]->scale);
    CHECK(holds(result.advice.back(), "not measured for X, Y, Z"));
    CHECK(length(bench.tool() - Vec3{100, 100, 5}) < 0.02);
}

TEST_CASE("8: a format 1 watch opens whole, and a calibrated one survives being saved") {
    const std::filesystem::path fixture = "tests/fixtures/profile-format-1-watch.toml";
    const WatchSetup stored = *read_profile(fixture).watch;
    CHECK(stored.on_slip == OnSlip::redo);
    CHECK(!stored.cuts_unwatched);
    CHECK(stored.axes() == xy_axes);
    CHECK(stored.cameras[xy_camera].landmark->grey.at(9) == 0x9a);
    CHECK(stored.cameras[xy_camera].calibration->map.pixel({-500, -380, -90}) == Vec2{510, 380});
    CHECK(stored.field.size() == Vec3{80, 80, 10});
    CHECK(stored.drift_mark->mark.size == 4);

    const ScratchFolder folder;
    for (const WatchSetup& setup : {stored, Watched::calibrated()}) {
        write_profile(folder / "machine.toml",
                      {.watch = std::make_shared<const WatchSetup>(setup)});
        CHECK(*read_profile(folder / "machine.toml").watch == setup);
    }
    std::string text = read_file(fixture, 9999);
    text.replace(text.find("9a"), 2, "9");
    CHECK(holds(refusal_of([&] { read_profile(folder.write("bad.toml", text)); }), "hexadecimal"));
}

}  // namespace reticle::test
