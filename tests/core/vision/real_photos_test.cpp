// Photographs from other people's cameras.
#include <doctest/doctest.h>
#include <opencv2/imgcodecs.hpp>

#include "core/vision/marks.hpp"
#include "tests/support/files.hpp"

namespace reticle::test {
namespace {

TEST_CASE("all six unevenly shaded holes of a tape are found, and nothing else") {
    const auto path = shared_file("data/fiducials/firesight_holes.jpg");
    if (!path) return;
    const cv::Mat picture = cv::imread(*path);
    // FireSight's own output: it follows the darkest part of each hole, so it is only a guide.
    const std::vector<Vec2> holes{{84.74, 38.30},  {192.59, 42.21}, {298.81, 45.66},
                                  {404.75, 49.59}, {512.39, 52.46}, {619.90, 57.27}};
    for (auto marks :
         {vision::find_marks(picture, MarkShape::circle, 26), vision::find_any_marks(picture)}) {
        REQUIRE(marks.size() == holes.size());
        std::ranges::sort(marks, {}, [](const vision::SeenMark& mark) { return mark.centre_px.x; });
        for (std::size_t i = 0; i < holes.size(); ++i) {
            CHECK(length(marks[i].centre_px - holes[i]) < 2);
        }
    }
}

TEST_CASE("a pen-drawn circle is found among rectangles, and nothing else") {
    const auto path = shared_file("data/fiducials/grblplotter_drawn_target.jpg");
    if (!path) return;
    const cv::Mat picture = cv::imread(*path);
    for (const auto& marks :
         {vision::find_marks(picture, MarkShape::circle, 130), vision::find_any_marks(picture)}) {
        REQUIRE(marks.size() == 1);
        CHECK(length(marks[0].centre_px - Vec2{161, 118}) < 1);
    }
}

TEST_CASE("chessboards, wood grain and writing hold no marks") {
    for (const std::string name :
         {"calibration/opencv_left/chessboard-01.jpg", "calibration/opencv_left/chessboard-04.jpg",
          "calibration/opencv_left/chessboard-11.jpg", "calibration/camnc/chessboard_blurry.jpg",
          "workpieces/wood_holes_11_1111.jpg", "artwork/bitmap/page_scan_uneven_light.png",
          "artwork/bitmap/handwriting_photo.png"}) {
        CAPTURE(name);
        const auto path = shared_file("data/" + name);
        if (!path) return;
        CHECK(vision::find_any_marks(cv::imread(*path)).empty());
    }
}

}  // namespace
}  // namespace reticle::test
