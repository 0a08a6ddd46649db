// Sheets are rasterised by poppler, and measured.
#include "core/sheets/sheets.hpp"

#include <map>

#include <doctest/doctest.h>
#include <opencv2/calib3d.hpp>
#include <opencv2/imgcodecs.hpp>
#include <opencv2/imgproc.hpp>

#include "core/base/refusal.hpp"
#include "tests/support/process.hpp"

namespace reticle::sheets {
namespace {

constexpr double pixels_per_mm = 10;

cv::Mat printed(const std::string& pdf) {
    const test::ScratchFolder folder;
    const test::Finished run = test::Process({"pdftoppm", "-r", "254", "-gray", "-singlefile",
                                              folder.write("sheet.pdf", pdf), folder / "sheet"})
                                   .wait();
    REQUIRE(run.exit_code == 0);
    CHECK(run.err.empty());
    return cv::imread(folder / "sheet.pgm", cv::IMREAD_GRAYSCALE);
}

/// In millimetres from the paper's lower left corner.
struct Blot {
    Vec2 centre;
    Vec2 size;
    double area = 0;
};

std::vector<Blot> blots_on(const cv::Mat& page) {
    cv::Mat labels, stats, centres;
    const int count = cv::connectedComponentsWithStats(page < 128, labels, stats, centres);
    std::vector<Blot> blots;
    for (int i = 1; i < count; ++i) {
        const auto stat = [&](int which) { return stats.at<int>(i, which) / pixels_per_mm; };
        const Vec2 centre{centres.at<double>(i, 0), page.rows - centres.at<double>(i, 1)};
        blots.push_back({centre / pixels_per_mm,
                         {stat(cv::CC_STAT_WIDTH), stat(cv::CC_STAT_HEIGHT)},
                         stat(cv::CC_STAT_AREA) / pixels_per_mm});
    }
    return blots;
}

/// Above the footer.
std::vector<Blot> figures_on(const cv::Mat& page) {
    std::vector<Blot> blots = blots_on(page);
    std::erase_if(blots, [](const Blot& blot) { return blot.centre.y < 14; });
    return blots;
}

auto is_disc(double diameter) {
    return [diameter](const Blot& blot) {
        return std::abs(2 * std::sqrt(blot.area / pi) - diameter) < 0.06;
    };
}

}  // namespace

TEST_CASE("on each paper the chessboard's squares and the ruler are true, inside the margins") {
    const std::map<Paper, Vec2> sizes{
        {Paper::a4, {297, 210}}, {Paper::letter, {279.4, 215.9}}, {Paper::a3, {420, 297}}};
    for (const auto& [paper, size] : sizes) {
        const cv::Mat page = printed(chessboard_pdf({}, paper));
        CHECK(length(Vec2{1.0 * page.cols, 1.0 * page.rows} / pixels_per_mm - size) < 0.15);
        const cv::Rect inked = cv::boundingRect(page < 200);
        CHECK(inked == (inked & cv::Rect(55, 55, page.cols - 110, page.rows - 110)));
        CHECK(std::ranges::count_if(blots_on(page), [](const Blot& blot) {
                  return std::abs(blot.size.x - 100.15) < 0.11 && blot.size.y < 6;
              }) == 1);

        cv::Mat small;
        cv::resize(page, small, {}, 0.25, 0.25, cv::INTER_AREA);
        std::vector<cv::Point2f> corners;
        REQUIRE(cv::findChessboardCorners(small, {9, 6}, corners));
        cv::cornerSubPix(small, corners, {9, 9}, {-1, -1}, {cv::TermCriteria::COUNT, 20, 0});
        CHECK(std::abs(cv::norm(corners[8] - corners[0]) * 4 / pixels_per_mm - 200) < 0.1);
        CHECK(std::abs(cv::norm(corners[45] - corners[0]) * 4 / pixels_per_mm - 125) < 0.1);
    }
}

TEST_CASE("circles are counted, and a pitch apart; a tall grid stands the paper upright") {
    const cv::Mat page = printed(circles_pdf({5, 8, 30}, Paper::a4));
    CHECK(page.rows > page.cols);
    const std::vector<Blot> circles = figures_on(page);
    CHECK(circles.size() == 40);
    CHECK(std::ranges::all_of(circles, is_disc(15)));
    Box2 centres;
    for (const Blot& circle : circles) centres.add(circle.centre);
    CHECK(length(centres.size() - Vec2{120, 210}) < 0.03);
}

TEST_CASE("labels have marks of the chosen size, as many as fit, and four for the head camera") {
    for (const auto& [size, count] : {std::pair{12.0, 12}, {25.0, 9}, {39.0, 4}}) {
        const std::vector<Blot> marks = figures_on(printed(labels_pdf(size, Paper::a4)));
        CHECK(std::ranges::count_if(marks, is_disc(size)) == count);
        CHECK(std::ranges::count_if(marks, is_disc(4)) == 4);
        CHECK(std::ssize(marks) == count + 4);
    }
}

TEST_CASE("a program's marks lie as in the program, not mirrored") {
    const std::vector<Mark> marks{{{-500, 1000}, MarkShape::circle, 4},
                                  {{-270, 1010}, MarkShape::circle, 6},
                                  {{-480, 1150.5}, MarkShape::square, 8}};
    std::vector<Blot> blots = figures_on(printed(marks_pdf(marks, Paper::a4)));
    REQUIRE(blots.size() == 3);
    std::ranges::sort(blots, {}, &Blot::area);
    CHECK(length(blots[1].centre - blots[0].centre - Vec2{230, 10}) < 0.03);
    CHECK(length(blots[2].centre - blots[0].centre - Vec2{20, 150.5}) < 0.1);
    CHECK(is_disc(4)(blots[0]));
    CHECK(blots[2].area == doctest::Approx(64).epsilon(0.03));
}

TEST_CASE("what does not fit, or makes no sense, is refused") {
    const std::vector<Mark> wide{{{0, 0}, MarkShape::circle, 4},
                                 {{300, 200}, MarkShape::circle, 4}};
    CHECK_THROWS_WITH_AS(marks_pdf(wide, Paper::a4),
                         "That needs 306 x 206 mm, and A4 paper has room for 285 x 190 mm.",
                         Refusal);
    CHECK(marks_pdf(wide, Paper::a3).starts_with("%PDF"));
    CHECK_THROWS_AS(marks_pdf({}, Paper::a4), Refusal);
    CHECK_THROWS_AS(chessboard_pdf({9, 6, 30}, Paper::a4), Refusal);
    CHECK_THROWS_AS(chessboard_pdf({0, 6, 25}, Paper::a4), Refusal);
    CHECK_THROWS_AS(circles_pdf({9, 6, std::nan("")}, Paper::a4), Refusal);
    CHECK_THROWS_AS(labels_pdf(45, Paper::a4), Refusal);
    CHECK_THROWS_AS(labels_pdf(0, Paper::a4), Refusal);
}

}  // namespace reticle::sheets
