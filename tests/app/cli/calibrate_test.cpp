#include <doctest/doctest.h>
#include <nlohmann/json.hpp>

#include "tests/support/process.hpp"

namespace reticle::test {
namespace {

Finished calibrate(std::vector<std::string> images, const std::string& output,
                   const std::string& board = "9x6") {
    images.insert(images.begin(), {"calibrate", "--pattern=chessboard", "--board=" + board,
                                   "--square=25", "--json", "-o", output});
    return run_reticle(images);
}

TEST_CASE("calibrate finds the published lens, and names the pictures that it leaves out") {
    const auto photos = shared_file("data/calibration");
    if (!photos) return;
    const ScratchFolder folder;
    std::vector<std::string> images{*photos / "camnc/chessboard_good.jpg",
                                    folder.write("notes.jpg", "text")};
    for (const auto& entry : std::filesystem::directory_iterator(*photos / "opencv_left"))
        images.push_back(entry.path());
    const Finished run = calibrate(images, folder / "camera.yml");
    REQUIRE(run.exit_code == 0);
    const auto report = nlohmann::json::parse(run.out);
    CHECK(std::abs(report.at("fx").get<double>() / 535.9 - 1) < 0.01);
    CHECK(std::abs(report.at("cx").get<double>() - 342.3) < 3);
    CHECK(report.at("rms") < 0.39);
    CHECK(report.at("used") == 13);
    REQUIRE(report.at("rejected").size() == 2);
    CHECK(report["rejected"][0].at("file") == images[0]);
    CHECK(report["rejected"][0].at("why").get<std::string>().starts_with("Its size"));
    CHECK(std::filesystem::exists(folder / "camera.yml"));
}

TEST_CASE("calibrate writes nothing when it fails") {
    const ScratchFolder folder;
    const Finished run = calibrate({folder / "absent.png"}, folder / "camera.yml");
    CHECK(run.exit_code == 1);
    const auto report = nlohmann::json::parse(run.out);
    CHECK(report.contains("error"));
    CHECK(report.at("rejected").size() == 1);
    CHECK(calibrate({folder / "absent.png"}, folder / "camera.yml", "9").exit_code == 2);
    CHECK(std::filesystem::is_empty(folder.path()));
}

}  // namespace
}  // namespace reticle::test
