#include <doctest/doctest.h>
#include <nlohmann/json.hpp>
#include <opencv2/core/affine.hpp>
#include <opencv2/imgcodecs.hpp>

#include "tests/core/vision/setups.hpp"
#include "tests/support/process.hpp"

namespace reticle::test {
namespace {

using nlohmann::json;

/// A 100 mm square with its corner at X250 Y90, turned 20 degrees, and two holes 60 mm apart.
class Table {
public:
    Table() {
        Part part = plate_part();
        for (const double x : {20, 80})
            part.outline.push_back(reversed(circle_contour({x, 30}, 12)));
        cv::imwrite(folder / "table.png", plain_setup(part, truth).shot().picture);
        write_camera(true, 1280);
    }

    /// By OpenCV's own writer.
    void write_camera(bool fixed, int width) const {
        const SceneCamera camera = plain_setup({}, {}).scene.camera;
        cv::FileStorage file(folder / "camera.yml", cv::FileStorage::WRITE);
        file << "image_width" << width << "image_height" << 720;
        file << "camera_matrix" << cv::Mat(cv::Matx33d(987, 0, 639.5, 0, 987, 359.5, 0, 0, 1));
        file << "distortion_coefficients" << cv::Mat(cv::Mat::zeros(1, 5, CV_64F));
        if (!fixed) return;
        file << "rvec" << cv::Mat(cv::Affine3d(camera.axes()).rvec());
        file << "tvec" << cv::Mat(-(camera.axes() * cv::Vec3d(200, 150, 330)));
    }

    Finished run(const std::string& what, std::vector<std::string> arguments) const {
        arguments.insert(arguments.begin(), {"find", what, folder / "table.png", "--camera",
                                             folder / "camera.yml", "--height=9.2"});
        return run_reticle(arguments);
    }

    json find(const std::string& what, std::vector<std::string> arguments,
              int exit_code = 0) const {
        arguments.emplace_back("--json");
        const Finished finished = run(what, arguments);
        REQUIRE(finished.exit_code == exit_code);
        return json::parse(finished.out);
    }

    void check_at(const json& report, Vec2 own, double angle = 20) const {
        CHECK(length(Vec2{report.at("x"), report.at("y")} - truth(own)) < 0.12);
        CHECK(std::abs(report.at("angle").get<double>() - angle) < 0.1);
        CHECK(report.at("uncertainty").get<double>() > 0);
        CHECK(report.at("milliseconds").is_number());
    }

    ScratchFolder folder;
    Affine truth = pose({250, 90}, 20);
};

std::string square_dxf(const std::string& side) {
    return "0\nSECTION\n2\nENTITIES\n0\nLWPOLYLINE\n90\n4\n70\n1\n10\n0\n20\n0\n10\n" + side +
           "\n20\n0\n10\n" + side + "\n20\n" + side + "\n10\n0\n20\n" + side +
           "\n0\nENDSEC\n0\nEOF\n";
}

bool says(const json& report, const std::string& words) {
    return report.at("error").get<std::string>().find(words) != std::string::npos;
}

TEST_CASE("find corner, edge, rectangle and hole") {
    const Table table;
    table.check_at(table.find("corner", {"--near", "245,95"}), {0, 0});
    table.check_at(table.find("edge", {"--near", "296.985,107.101"}), {50, 0});
    CHECK(table.run("corner", {"--near", "245,95"}).out.starts_with("Corner at X2"));

    const json rectangle = table.find("rectangle", {"--near", "280,160"});
    table.check_at(rectangle, {50, 50});
    CHECK(std::abs(rectangle.at("size").at(0).get<double>() - 100) < 0.2);

    const json hole = table.find("hole", {"--near", "259,125"});
    table.check_at(hole, {20, 30}, 0);
    CHECK(hole.at("kind") == "hole");
    const json holes =
        table.find("hole", {"--near", "259,125", "--near", "315,146", "--diameter", "12"});
    table.check_at(holes, {20, 30});
    CHECK(std::abs(holes.at("distance").get<double>() - 60) < 0.1);
}

TEST_CASE("find outline gives the drawing's origin, and the other ways that it may lie") {
    const Table table;
    const json report =
        table.find("outline", {"--outline", table.folder.write("plate.dxf", square_dxf("100"))});
    table.check_at(report, {0, 0});
    CHECK(report.at("residual").get<double>() < 0.1);
    CHECK(report.at("symmetry") == 4);
    CHECK(report.at("alternatives").size() == 3);
    CHECK(report.at("pieces").size() == 1);

    const std::string small = table.folder.write("small.dxf", square_dxf("60"));
    CHECK(says(table.find("outline", {"--outline", small}, 1), "No piece"));
    table.check_at(table.find("outline", {"--outline", small, "--width", "100"}), {0, 0});
}

TEST_CASE("find refuses a camera file that does not suit, and wrong flags") {
    const Table table;
    CHECK(says(table.find("corner", {"--near", "60,60"}, 1), "No corner"));
    CHECK(says(table.find("hole", {"--near", "259,125", "--near", "260,126"}, 1), "same hole"));
    CHECK(table.run("corner", {}).exit_code == 2);
    CHECK(table.run("hole", {"--near=1,1", "--near=2,2", "--near=3,3"}).exit_code == 2);
    table.write_camera(true, 1920);
    CHECK(says(table.find("corner", {"--near", "245,95"}, 1), "calibrated at 1920 x 720"));
    table.write_camera(false, 1280);
    CHECK(says(table.find("corner", {"--near", "245,95"}, 1), "no rvec and tvec"));
}

}  // namespace
}  // namespace reticle::test
