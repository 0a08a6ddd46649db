#include <doctest/doctest.h>
#include <nlohmann/json.hpp>
#include <opencv2/core.hpp>
#include <opencv2/imgcodecs.hpp>

#include "tests/support/process.hpp"

namespace reticle::test {
namespace {

/// At five pixels a millimetre.
cv::Mat printed(const ScratchFolder& folder) {
    REQUIRE(Process({"pdftoppm", "-r", "127", "-gray", "-singlefile", folder / "out.pdf",
                     folder / "out"})
                .wait()
                .exit_code == 0);
    return cv::imread(folder / "out.pgm", cv::IMREAD_GRAYSCALE);
}

/// Square millimetres, above the footer.
double ink_on(const cv::Mat& page) {
    return cv::sum(255 - page.rowRange(0, page.rows - 70))[0] / 255 / 25;
}

TEST_CASE("sheet draws the board or the marks that were asked for") {
    const ScratchFolder folder;
    const auto sheet = [&](std::vector<std::string> arguments) {
        arguments.insert(arguments.begin(), "sheet");
        arguments.insert(arguments.end(), {"-o", folder / "out.pdf", "--json"});
        CHECK(nlohmann::json::parse(run_reticle(arguments).out)["file"] ==
              (folder / "out.pdf").string());
        return printed(folder);
    };
    const cv::Mat board =
        sheet({"chessboard", "--board", "5x3", "--square", "50", "--paper", "A3"});
    CHECK(std::abs(board.cols - 2100) <= 1);
    CHECK(ink_on(board) == doctest::Approx(12 * 50 * 50).epsilon(0.02));
    CHECK(ink_on(sheet({"circles"})) == doctest::Approx(54 * 122.7).epsilon(0.02));
    const auto program =
        folder.write("in.nc", "(MARK X0 Y0 S20)\n(MARK X90 Y0 S20)\nG21 G0 X1 Y1\n");
    CHECK(ink_on(sheet({"marks", program})) == doctest::Approx(800).epsilon(0.03));
}

TEST_CASE("sheet leaves no file when it refuses") {
    const ScratchFolder folder;
    const std::string out = folder / "out.pdf";
    const std::string bare = folder.write("in.nc", "G21 G0 X1 Y1\n");
    CHECK(run_reticle({"sheet", "chessboard", "--square", "40", "-o", out}).exit_code == 1);
    CHECK(run_reticle({"sheet", "marks", bare, "-o", out}).exit_code == 1);
    CHECK(run_reticle({"sheet", "marks", bare, "--size", "8", "-o", out}).exit_code == 2);
    CHECK(run_reticle({"sheet", "circles", "--board", "9", "-o", out}).exit_code == 2);
    CHECK(run_reticle({"sheet"}).exit_code == 2);
    CHECK_FALSE(std::filesystem::exists(out));
}

TEST_CASE("a sheet has its words on a machine with no fonts") {
    const ScratchFolder folder;
    const std::string no_fonts = folder.write("fonts.conf", "<fontconfig></fontconfig>");
    Process run(reticle_command({"sheet", "marks", "-o", folder / "out.pdf"}), "",
                {"FONTCONFIG_FILE=" + no_fonts});
    REQUIRE(run.wait().exit_code == 0);
    const cv::Mat page = printed(folder);
    const cv::Rect beside_ruler(545, page.rows - 70, 480, 50);
    CHECK(cv::countNonZero(page(beside_ruler) < 200) > 1000);
}

}  // namespace
}  // namespace reticle::test
