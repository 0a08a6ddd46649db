#include <doctest/doctest.h>
#include <nlohmann/json.hpp>
#include <opencv2/imgcodecs.hpp>

#include "core/base/files.hpp"
#include "tests/support/process.hpp"

namespace reticle::test {
namespace {

using nlohmann::json;

constexpr std::string_view sign =
    "(MARK X50 Y20 D4)\nG21 T3 M6\nG0 X30 Y40\nM31\nG1 Z-2 F120\nX70 F600\nM2\n";

TEST_CASE("check --json sums a program up") {
    const ScratchFolder folder;
    const Finished run = run_reticle({"check", folder.write("sign.nc", sign), "--json"});
    CHECK(run.exit_code == 0);
    CHECK(json::parse(run.out) == json::parse(R"({
        "moves": 3, "cut_length": 42, "rapid_length": 50,
        "bounds": {"min": [30, 40, -2], "max": [70, 40, -2]},
        "seconds": 66, "tools": [3],
        "marks": [{"x": 50, "y": 20, "shape": "circle", "size": 4}],
        "warnings": ["Line 4: M31 is one machine's own code. It is not sent."]})"));
}

TEST_CASE("check tells people the same in words") {
    const ScratchFolder folder;
    const std::string out = run_reticle({"check", folder.write("sign.nc", sign)}).out;
    for (const char* part : {"42.0 mm", "1 min 6 s", "30.000 to 70.000", "4 mm circle", "Line 4"}) {
        CHECK_MESSAGE(out.find(part) != std::string::npos, out);
    }
}

TEST_CASE("check gives a refusal's line, and draws no picture then") {
    const ScratchFolder folder;
    const Finished run = run_reticle({"check", folder.write("bad.nc", "G21\nG0 X1,5\n"), "--json",
                                      "--picture", folder / "bad.png"});
    CHECK(run.exit_code == 1);
    CHECK(json::parse(run.out).at("line") == 2);
    CHECK_FALSE(std::filesystem::exists(folder / "bad.png"));
}

TEST_CASE("check of a program with no moves still gives numbers and a picture") {
    const ScratchFolder folder;
    const Finished run = run_reticle(
        {"check", folder.write("idle.nc", "M5\n"), "--json", "--picture", folder / "idle.png"});
    CHECK(json::parse(run.out).at("bounds").at("max") == json{0, 0, 0});
    CHECK_FALSE(cv::imread(folder / "idle.png").empty());
}

TEST_CASE("check --picture draws the cut above the mark, as seen from the top") {
    const ScratchFolder folder;
    run_reticle({"check", folder.write("sign.nc", sign), "--picture", folder / "sign.png"});
    const cv::Mat picture = cv::imread(folder / "sign.png");
    int cut_row = -1;
    int mark_row = -1;
    for (int row = 0; row < picture.rows; ++row) {
        const auto& colour = picture.at<cv::Vec3b>(row, picture.cols / 2 + 9);
        if (colour[0] > colour[2] + 50) cut_row = row;
        if (colour[0] < 40) mark_row = row;
    }
    CHECK(cut_row > 0);
    CHECK(mark_row > cut_row + picture.rows / 2);
}

TEST_CASE("check --picture does not replace the program") {
    const ScratchFolder folder;
    const auto program = folder.write("sign.nc", sign);
    CHECK(run_reticle({"check", program, "--picture", program}).exit_code == 1);
    CHECK(read_file(program, 1000) == sign);
}

}  // namespace
}  // namespace reticle::test
