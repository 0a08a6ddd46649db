#include "core/vision/camera_file.hpp"

#include <doctest/doctest.h>
#include <opencv2/calib3d.hpp>

#include "core/base/refusal.hpp"
#include "tests/support/files.hpp"

namespace reticle::vision {
namespace {

const Lens lens{1280, 720, {987, 985}, {640, 360}, {-0.2, 0.1, 0, 0, 0.01}};

const std::string plain = R"(image_width: 1280
image_height: 720
camera_matrix: [[987, 0, 640], [0, 985, 360], [0, 0, 1]]
distortion_coefficients: [-0.2, 0.1, 0, 0, 0.01]
rvec: [3.141592653589793, 0, 0]
tvec: [-200, 150, 330]
)";

std::string with(const std::string& old, const std::string& fresh) {
    return std::string(plain).replace(plain.find(old), old.size(), fresh);
}

CameraFile read(const std::string& text) {
    return read_camera_file(test::ScratchFolder().write("camera.yml", text));
}

TEST_CASE("a camera file is read however it was saved") {
    std::string utf16 = "\xFF\xFE";
    for (const char c : plain) utf16 += c == '\n' ? std::string("\r\0\n\0", 4) : std::string{c, 0};
    const std::string terms = "[-0.2, 0.1, 0, 0, 0.01]";
    for (const std::string& text :
         {plain, utf16, "%YAML:1.0\n" + plain, "\xEF\xBB\xBF%YAML 1.0\n---\n# Überkopf\n" + plain,
          with(terms,
               "\n  rows: 1\n  cols: 5\n  data:\n  - -2.e-1\n  - +.1\n  - 0.\n  - 0\n  - 1E-2"),
          with(terms, "!!opencv-matrix\n\trows: 5\n\tcols: 1\n\tdt: f\n\tdata: " + terms),
          with("0.01]", "0.01, 0,0,0, 0,0,0,0, 0,0]")}) {
        const CameraFile camera = read(text);
        CHECK(camera.lens == lens);
        CHECK(length(camera.viewpoint->eye - Vec3{200, 150, 330}) < 1e-9);
    }
    CHECK_FALSE(read(plain.substr(0, plain.find("rvec"))).viewpoint);
}

TEST_CASE("nonsense is refused by name") {
    for (const auto& [text, cause] : std::vector<std::pair<std::string, const char*>>{
             {"", "no image_width"},
             {with("987", ".Nan"), "not a number"},
             {with("987", "0"), "focal length"},
             {with("987, 0", "987, 2"), "skew"},
             {with("1280", "320"), "outside the picture"},
             {with("720", "-720"), "count of pixels"},
             {with("0.01]", "0.01, 0]"), "has 6 numbers"},
             {with("0.01]", "0.01, 0,0,0, 0.1,0,0,0]"), "thin-prism"},
             {with("-0.2", "-20"), "folds"},
             {with("330", "-330"), "above the table"},
             {with("3.141592653589793, 0, 0]\ntvec: [-200, 150, 330",
                   "0, 0, 0]\ntvec: [0, 0, -330"),
              "look down"},
             {with("3.141592653589793", "180"), "radians"},
             {with("tvec", "other"), "no tvec"},
             {with("330]", "33"), "not valid YAML"},
             {plain + "distortion_model: equidistant\n", "Fisheye"},
             {plain + "image_width: 640\n", "twice"},
             {"a: " + std::string(1'000'000, '['), "nested"}}) {
        CHECK_THROWS_WITH_AS(read(text), doctest::Contains(cause), Refusal);
    }
}

TEST_CASE("OpenCV sees the same table through a written file") {
    const test::ScratchFolder folder;
    for (const char* turn : {"3.141592653589793, 0, 0", "3.14159, 0.0001, 0", "2.1, -2.2, 0.1"}) {
        const CameraFile camera = read(with("3.141592653589793, 0, 0", turn));
        write_camera_file(folder / "out.yml", camera);
        const cv::FileStorage file(folder / "out.yml", cv::FileStorage::READ);
        std::vector<cv::Point2d> pixels;
        cv::projectPoints(std::vector<cv::Point3d>{{120, 90, 18}}, file["rvec"].mat(),
                          file["tvec"].mat(), file["camera_matrix"].mat(),
                          file["distortion_coefficients"].mat(), pixels);
        CHECK(length(camera.viewpoint->to_pixel({120, 90, 18}) - Vec2{pixels[0].x, pixels[0].y}) <
              1e-6);
        CHECK(read_camera_file(folder / "out.yml").lens == lens);
    }
}

TEST_CASE("a mirrored camera survives its file") {
    const test::ScratchFolder folder;
    const Viewpoint mirrored{lens, {200, 150, 330}, {-1, 0, 0}};
    write_camera_file(folder / "out.yml", {lens, mirrored});
    CHECK(read_camera_file(folder / "out.yml").viewpoint == mirrored);
}

}  // namespace
}  // namespace reticle::vision
