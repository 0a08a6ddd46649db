// A day's work, through the real window.
#include <csignal>

#include "core/machine/profile.hpp"
#include "core/shop/journal.hpp"
#include "tests/panel/operator.hpp"
#include "tests/shop/bench.hpp"
#include "tests/shop/served_board.hpp"

namespace reticle::test {
namespace {

constexpr std::string_view label =
    "(MARK X0 Y0 D3)\n(MARK X40 Y0 D3)\n(MARK X0 Y30 D3)\nG21 M3 S9000\nG0 X8 Y6 Z2\nG1 Z-1 "
    "F1500\nX34\nY24\n"
    "M0 (Brush it 100%s)\nX8\nY6\nG0 Z5\nM30\n";
/// Its (8, 6), turned 8 degrees about its first mark at (190, 130).
constexpr Vec3 end_of_label{197.087, 137.055, 5};

void cut_in_four_touches(const Operator& person) {
    person.wait_for_text("26.0 × 18.0 mm");
    person.tap("Next: align");
    person.tap("Find the marks");
    person.hold("Hold to confirm", "Hold to cut");
    person.hold("Hold to cut", "Cutting");
}

void enter(const Operator& person, const std::string& field, std::string_view number) {
    person.tap(field);
    person.type(number);
}

}  // namespace

TEST_CASE("four touches to the cut; a prompt; away and back; the next sheet in one") {
    const ScratchFolder files;
    const Operator person(files, {files.write("label.nc", label), "--simulate"});
    cut_in_four_touches(person);
    person.tap("Feed+");
    person.wait_for_text("110 %");
    person.wait_for_text("Brush it 100%s");
    person.hold("Hold: lift out, and jog away", "Out of the cut");
    person.wait_for_target("X+");
    const double left_at = person.position().x;
    for (const char* id : {"Step 4", "X+"}) person.tap(id);
    person.wait_until(
        "the step", [&] { return person.position().x > left_at + 9.9 && person.shows("Waiting"); });
    person.hold("Hold to go back and cut", "Stay by the machine");
    person.wait_for_text("The program waits");
    person.hold("Hold to resume", "The job is done");
    CHECK(length(person.position() - end_of_label) < 0.03);

    person.tap("Next sheet");
    person.wait_for_target("Hold to confirm");
    for (const char* id : {"Console", "Past jobs…"}) person.tap(id);
    person.wait_for_text("label.nc: done in");
}

TEST_CASE("after kill -9 the panel offers to find the marks again, and carries on") {
    const ScratchFolder files;
    const std::vector<std::string> state{"XDG_STATE_HOME=" + (files / "state").string(),
                                         "XDG_CONFIG_HOME=" + (files / "config").string()};
    {
        Operator person(files, {files.write("label.nc", label), "--simulate"}, "1280x800", state);
        cut_in_four_touches(person);
        person.wait_for_text("The program waits");
        person.wait_until("the journal", [&] {
            const std::filesystem::directory_iterator journals(files / "state/reticle/journals");
            return std::ranges::any_of(journals, [](const auto& file) {
                return file.path().extension() == ".toml" &&
                       read_journal(file.path()).finished_line >= 7;
            });
        });
        person.panel().signal(SIGKILL);
    }
    const Operator person(files, {"--simulate"}, "1280x800", state);
    person.wait_for_text("The last job was not finished");
    person.tap("Carry on");
    person.wait_for_text("The cut will start at line 8");
    person.tap("Next: align");
    person.tap("Find the marks");
    person.hold("Hold to confirm", "Starts at line");
    person.hold("Hold to cut", "The program waits");
    person.hold("Hold to resume", "The job is done");
    CHECK(length(person.position() - end_of_label) < 0.03);
}

TEST_CASE("arranging a job, drawing a clamp in its way, and starting at a tapped point") {
    const ScratchFolder files;
    const Operator person(
        files, {files.write("bar.nc", "G21 M3 S9000\nG0 X0 Y0 Z3\nG1 Z-1 F900\nX100\nY40\nG0 Z3\n"),
                "--simulate"});
    person.wait_for_text("100.0 × 40.0 mm");
    for (const char* id : {"Arrange…", "+90°", "Centre on tool"}) person.tap(id);
    person.wait_for_text("+90.0°");
    person.wait_for_text("Inside travel Yes");
    const Box2 table = person.wait_for_target("View");
    person.drag(table.centre(), table.centre() + Vec2{-330, 0});
    person.wait_for_text("Can be cut No");
    person.drag(table.centre(), table.centre() + Vec2{330, 0});
    person.wait_for_text("Inside travel Yes");

    person.tap("Clamps…");
    person.wait_for_text("Zones 0");
    person.drag(table.min + Vec2{20, 100}, table.max - Vec2{120, 20});
    person.wait_for_text("Zones 1 Can be cut No");
    person.tap("Change one…");
    person.tap_text("Keep-out zone 1");
    person.hold("Hold to remove", "Zones 0");
    person.tap("Done");
    person.wait_for_text("40.0 × 100.0 mm");

    for (const char* id : {"Next: cut", "Start at…"}) person.tap(id);
    person.wait_for_text("At line The first");
    const Box2 preview = person.wait_for_target("View");
    person.tap_at({preview.centre().x, preview.min.y + 20});
    person.wait_for_text("At line 5");
}

TEST_CASE("going to a typed place in inches, probing a plate, and a typed line") {
    const ScratchFolder files;
    const Operator person(files, {"--simulate"});
    for (const char* id : {"Jog", "Use inches", "Go to…", "Type a place…"}) person.tap(id);
    enter(person, "X, in", "6");
    enter(person, "Z, in", ".5");
    person.hold("Hold to go there", "Moving the tool");
    person.tap("Use mm");
    person.wait_for_text("Idle");
    person.wait_until("the place", [&] {
        return person.shows("mm 152.40") && std::abs(person.position().z - 12.7) < 0.01;
    });

    person.tap("Console");
    person.tap("Type a line…");
    person.wait_for_target("Shift");
    person.xdotool({"type", "G10 L20 P1 Z20"});
    person.tap("Done");
    person.hold("Hold to send", "> G10 L20 P1 Z20");
    person.wait_for_text("20.000");

    person.tap("Probe");
    person.hold("Hold to probe Z", "Test the probe first");
    person.hold("Hold to probe untested", "Probing Z");
    person.wait_for_text("Z is zeroed");
    person.wait_for_text("Idle");
    CHECK(person.position().z == doctest::Approx(13).epsilon(0.002));
}

TEST_CASE("the first start's guide leads from the simulator to a saved machine") {
    const ScratchFolder files;
    ServedBoard board(ServedBoard::Via::socket);
    const Operator person(files, {}, "1024x600", {"XDG_CONFIG_HOME=" + files.path().string()});
    for (const char* id : {"Set up a real machine…", "Next", "Choose it myself…"}) person.tap(id);
    person.tap_text("Type an address");
    person.type(board.port());
    person.tap("Done");
    person.tap("Next");
    person.wait_for_text("mm/min");
    person.tap("Next");

    const auto way_of = [&](const char* key, std::size_t axis) {
        const double before = board.truth().moved[axis];
        person.tap(key);
        REQUIRE(board.wait_until([&](const auto& truth) {
            return !truth.moving && std::abs(truth.moved[axis] - before) > 1.9;
        }));
        person.wait_until("rest", [&] {
            return person.shows("Idle") &&
                   std::abs(std::remainder(person.position()[axis], 5)) < 0.02;
        });
        return board.truth().moved[axis] > before ? 1 : -1;
    };
    CHECK(way_of("X−\nTo the left", 0) == -1);
    person.hold("Hold: it goes the other way", "Lost");
    CHECK(way_of("X−\nTo the left", 0) == 1);
    for (const char* id :
         {"It goes the right way", "Y−\nTowards you", "It goes the right way", "Z−\nDown",
          "It goes the right way", "Next", "Finish without calibrating"})
        person.tap(id);
    person.wait_for_text("Not calibrated");
    CHECK(read_profile(files / "reticle/machine.toml").port == board.port());
}

}  // namespace reticle::test
