// Connected patches, against OpenCV's own.
#include "core/vision/patches.hpp"

#include <doctest/doctest.h>
#include <opencv2/imgproc.hpp>

namespace reticle::test {
namespace {

TEST_CASE("the patches of a random mask are its connected components") {
    for (const int density : {0, 40, 90, 130, 256}) {
        CAPTURE(density);
        vision::Grey noise(60, 83);
        cv::RNG(1).fill(noise, cv::RNG::UNIFORM, 0, 256);
        const cv::Mat mask = noise < density;
        cv::Mat labels;
        cv::Mat_<int> stats;
        cv::Mat centres;
        const int count = cv::connectedComponentsWithStats(mask, labels, stats, centres);

        const std::vector<vision::Patch> patches = vision::patches_in(mask, 1, 100);
        CHECK(std::ssize(patches) == count - 1);
        for (const vision::Patch& patch : patches) {
            const int* box = stats[labels.at<int>(patch.front())];
            CHECK(cv::boundingRect(patch) == cv::Rect(box[0], box[1], box[2], box[3]));
        }
    }
}

}  // namespace
}  // namespace reticle::test
