// The pages and dialogs for finding pieces, and for the overhead camera.

#include <doctest/doctest.h>

#include "core/base/words.hpp"
#include "tests/panel/walk/walker.hpp"

namespace reticle::test {
namespace {

void set_out(Walker& walker, const std::string& prop, const std::string& until) {
    walker.pass({"Simulate…", "#" + prop});
    walker.person().wait_for_text(until);
}

void type_numbers(Walker& walker, const std::vector<std::string>& values,
                  const std::vector<std::string>& fields = {}) {
    const bool inches = walker.person().screen()["targets"].contains("X1, in");
    for (std::size_t i = 0; i < values.size(); ++i) {
        if (i < fields.size()) walker.person().tap(fields[i] + (inches ? ", in" : ", mm"));
        for (const char key : values[i]) walker.person().tap(std::string(1, key));
    }
    walker.pass({"Done"});
}

void finding(Walker& walker, const std::string& thickness) {
    walker.pass({"Align", "Other ways…"});
    walker.visit({"Two holes"});
    walker.pass({"Other ways…"});
    walker.visit({"Outline", "Simulate…"});
    walker.pass({"Back"});
    set_out(walker, "Set up the overhead camera for me",
            tr("The simulated overhead camera is set up."));
    set_out(walker, "Three cams", "cam.dxf");
    walker.visit({"Stock…", "#Type it, with Z zero on the stock…"});
    type_numbers(walker, {thickness});
    walker.visit({"Drawing…", "#The program's own outer contour…"});
    walker.pass({"Back", "Find it"});
    walker.await("Another piece");
    walker.visit({"Refine…", "With the touch probe…"});
    walker.pass({"Back"});
    walker.visit({"More…", "Save the placed program…", "#GRBL", "#Home folder"});
}

void cut_and_take_the_next(Walker& walker) {
    walker.hold("Hold to confirm", "Hold to cut");
    walker.person().hold("Hold to cut", "Cutting");
    walker.await("Next piece, of 2 more");
    walker.pass({"Next piece, of 2 more"});
    walker.await("Hold to confirm");
    CHECK_FALSE(walker.person().shows("cut already"));
}

void setting_up(Walker& walker, const std::string& thickness, bool inches) {
    walker.pass({"More…"});
    walker.visit(
        {"Drag into place", "Done", "Setup", "Cameras", "#Sheets to print…", "#Chessboard"});
    walker.pass({"#A4", "#Home folder", "Cameras"});
    walker.person().tap_text(tr("Overhead camera {}", 1));
    walker.await("Done");
    walker.visit({"More…", "Calibrate the lens", "Board…"});
    walker.pass({"Back", "Cancel", "More…"});
    walker.visit({"Tie it to the axes", "Type…"});
    type_numbers(walker, {"1", "1", "9", "9"}, {"X1", "Y1", "X2", "Y2"});
    walker.pass({"Give the thickness"});
    type_numbers(walker, {thickness});
    walker.await("Hold to cut the rings");
    walker.pass({"Job", "Marks…"});
    walker.visit({"Second side of a board: go by its holes…", "#drill.nc"});
    walker.person().tap_text(tr("Tool {}", 3));
    type_numbers(walker, {inches ? ".04" : "1"});
    walker.visit({"#Mirrored left for right…", "Done"});
}

void walk(const std::string& language) {
    const ScratchFolder files;
    files.write("drill.nc", "T3 M6\nG0 Z2\nG81 X5 Y5 Z-1 R1 F99\nX50\nY30\nG80\n");
    Walker walker(files, language, {"--simulate", "--window", "1024x600"});
    const std::string thickness = language == "pt" ? ".4724" : "12";
    walker.await("Arrange…");
    finding(walker, thickness);
    if (language == "en") cut_and_take_the_next(walker);
    setting_up(walker, thickness, language == "pt");
    CHECK(std::filesystem::exists(files / "sample-cam-placed.nc"));
    CHECK(std::filesystem::exists(files / "chessboard.pdf"));
}

}  // namespace

TEST_CASE("2: finding pieces, in English") {
    walk("en");
}

TEST_CASE("2: finding pieces, in Spanish") {
    walk("es");
}

TEST_CASE("2: finding pieces, in Portuguese and inches") {
    walk("pt");
}

}  // namespace reticle::test
