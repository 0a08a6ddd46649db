#include <csignal>

#include "drivers/link/ports.hpp"
#include "tests/panel/operator.hpp"
#include "tests/shop/bench.hpp"
#include "tests/shop/served_board.hpp"

namespace reticle::test {
namespace {

constexpr std::string_view label =
    "(MARK X0 Y0 D3)\n(MARK X40 Y0 D3)\n(MARK X0 Y30 D3)\nG21 T1 M6\nM3 S9000\nG0 X8 Y6 Z2\nG1 Z-1 "
    "F1500\n"
    "X34\nY24\nX8\nY6\nG0 Z5\nM30\n";

void open_first_file(const Operator& person) {
    person.tap("Open…");
    const Box2 rows = person.wait_for_target("Files");
    person.wait_for_text(" × ");  // a new file is offered once it has settled
    person.tap_at(rows.min + Vec2{100, 30});
}

void check_legible(const Operator& person) {
    CHECK(person.screen()["clipped"].dump() == "[]");
}

}  // namespace

TEST_CASE("the main job, from opening the file to the end of the cut") {
    const ScratchFolder files;
    files.write("50%s ##label.nc", label);
    const Operator person(files, {"--simulate"});
    person.wait_for_text("shop-sign.nc");
    open_first_file(person);
    person.wait_for_text("26.0 × 18.0 mm");
    person.tap("Next: align");
    person.wait_for_text("50%s ##label.nc");

    person.tap("Cut");  // nothing can be confirmed, let alone cut, before the marks are found
    person.wait_for_text("has not been found yet");
    person.tap("Next: align");
    person.tap("Find the marks");
    person.wait_for_target("Hold to confirm");
    CHECK((person.shows("+8.00°") || person.shows("+7.99°") || person.shows("+8.01°")));
    CHECK(person.shows("Cut line 3"));
    check_legible(person);

    person.tap("Hold to confirm");
    person.wait_for_text("Keep your finger");
    person.hold("Hold to confirm", "Hold to cut");
    person.hold("Hold to cut", "Cutting");
    person.tap("Pause");
    person.wait_for_text("Paused");
    person.hold("Hold to resume", "Stay by the machine");
    person.wait_for_text("The job is done");
    CHECK(person.shows("100 %"));
    check_legible(person);
    // The print's (8, 6), turned 8 degrees about its first mark at (190, 130).
    CHECK(length(person.position() - Vec3{197.087, 137.055, 5}) < 0.03);
}

TEST_CASE("aligning step by step, with a mark taken by a tap on the picture") {
    const ScratchFolder files;
    const Operator person(files, {files.write("label.nc", label), "--simulate"}, "1920x1080");
    person.wait_for_text("26.0 × 18.0 mm");
    person.tap("Align");
    person.tap("Step by step");
    person.wait_for_target("Find mark 3");  // the nearest to the first
    check_legible(person);
    person.tap("Find mark 3");
    person.wait_for_text("2 of 3 marks found");
    person.wait_for_target("Find mark 2");

    // A tap moves the camera, here to bare paper, and a mark taken there gives no fit.
    const Vec3 before = person.position();
    person.tap_at(person.wait_for_target("View").centre() + Vec2{120, 0});
    person.wait_for_text("Moving the camera");
    person.wait_for_target("Take it here");
    CHECK(person.position().x - before.x > 3);
    CHECK(std::abs(person.position().y - before.y) < 0.1);
    person.tap("Take it here");
    person.wait_for_target("Find again");
    CHECK(person.shows("Check that this is the right sheet"));
    check_legible(person);
    person.tap("Find again");
    person.wait_for_target("Hold to confirm");
}

TEST_CASE("calibrating, on a small screen") {
    const ScratchFolder files;
    files.write("label.nc", label);
    const Operator person(files, {files / "label.nc", "--simulate"}, "1024x600");
    person.wait_for_text("26.0 × 18.0 mm");
    person.tap("Setup");
    person.tap("Calibrate the camera");
    person.wait_for_text("Step 1 of 3");
    check_legible(person);
    person.tap("Measure the mark");
    person.wait_for_target("Hold to make the dot");
    check_legible(person);
    // The tool stands beside the sheet; two steps put it on the margin, clear of the marks.
    person.tap("Step 4");
    for (const char* key : {"X+", "X+", "X+", "Y+"}) person.tap(key);
    person.hold("Hold to make the dot", "Making the dot");
    person.tap("Find the dot");
    person.wait_for_text("Calibrated");
    CHECK((person.shows("X+38.7") || person.shows("X+38.69")));
}

TEST_CASE("a real port, chosen on the panel: a jog that slides off, and Stop") {
    const ScratchFolder files;
    files.write("long.nc", "G21 M3 S9000\nG1 X-900 Y0 F600\n");
    ServedBoard board(ServedBoard::Via::socket);
    Operator person(files, {});
    person.tap("Setup");
    person.tap("Controller");
    const Box2 rows = person.wait_for_target("Options");
    person.wait_for_text("Type an address");
    person.tap_at(rows.min +
                  Vec2{100, 30 + 80.0 * static_cast<double>(list_serial_ports().size())});
    person.type(board.port());
    person.tap("Done");
    person.wait_for_text("Not homed");

    person.tap("Jog");
    const auto moving = [](const ServedBoard::Truth& truth) { return truth.moving; };
    const Vec2 key = person.wait_for_target("X−").centre();
    person.finger(key, true);
    REQUIRE(board.wait_until(moving));
    person.slide(key + Vec2{0, -300});  // off the key, with the finger still down
    CHECK(board.wait_until(std::not_fn(moving)));
    person.finger(key, false);

    person.tap("Job");
    open_first_file(person);
    person.tap("Next: cut");
    person.hold("Hold to confirm", "is not homed");
    person.hold("Hold to accept", "Hold to cut");
    person.hold("Hold to cut", "Cutting");
    REQUIRE(board.wait_until([](const auto& truth) { return truth.moving && truth.spindle_on; }));
    SUBCASE("Stop acts on the press") {
        person.finger(person.wait_for_target("STOP").centre(), true);
        person.wait_for_text("kept its position");
    }
    SUBCASE("so does closing the panel") {
        person.panel().signal(SIGTERM);
        CHECK(person.panel().wait().exit_code == 0);
    }
    CHECK_FALSE(board.truth().moving);
    CHECK_FALSE(board.truth().spindle_on);
}

}  // namespace reticle::test
