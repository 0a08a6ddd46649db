// What counts as a mark, and what does not.
#include "core/vision/marks.hpp"

#include <doctest/doctest.h>
#include <opencv2/imgproc.hpp>

#include "tests/core/vision/trials.hpp"

namespace reticle::test {
namespace {

using vision::find_any_marks;
using vision::find_marks;
using vision::SeenMark;

constexpr Vec2 middle{160.3, 119.6};

cv::Mat picture_of(const std::vector<Print>& prints) {
    cv::RNG random(1);
    const Conditions fair{
        .frame = {320, 240}, .light_fall = 0.2, .blur = 1, .noise = 2, .jpeg_quality = 70};
    return photograph(prints, fair, random);
}

void check_only(const std::vector<SeenMark>& marks, Vec2 centre, double size) {
    REQUIRE(marks.size() == 1);
    CHECK(length(marks[0].centre_px - centre) < 0.1);
    CHECK(marks[0].size_px == doctest::Approx(size).epsilon(0.03));
}

TEST_CASE("look-alikes are refused") {
    int number = 0;
    for (const LookAlike& look_alike : look_alikes()) {
        for (const Quality quality : {Quality::clean, Quality::poor, Quality::poor}) {
            CAPTURE(look_alike.name);
            CAPTURE(++number);
            Trial trial = look_alike_trial(look_alike, number, quality).cropped();
            CHECK(find_marks(trial.picture(), trial.shape, trial.print.size).empty());
        }
    }
}

TEST_CASE("a round letter with a stroke that swells is refused") {
    const Figure hole = squashed(disc(), 1.12);
    const Figure letter_o = [&](Vec2 p) { return disc()(p) && !hole(p / 0.65); };
    CHECK(find_any_marks(picture_of({{letter_o, middle, 70}})).empty());
}

/// Blur that hides the corners of a small mark from the eye.
cv::Mat soft_picture_of(const Figure& figure, double size, int seed) {
    cv::RNG random(static_cast<std::uint64_t>(seed) + 1);
    const Conditions soft{
        .frame = {80, 80}, .paper = 190, .ink = 60, .blur = 2.1, .noise = 3, .jpeg_quality = 60};
    return photograph({{figure, {40.3, 39.6}, size, 7.0 * seed}}, soft, random);
}

TEST_CASE("small, blurred look-alikes are told from marks") {
    const Figure hole = squashed(disc(), 0.82);
    const Figure bold_o = [&](Vec2 p) { return squashed(disc(), 1.03)(p) && !hole(p / 0.45); };
    for (int seed = 0; seed < 10; ++seed) {
        CAPTURE(seed);
        const auto count = [&](const Figure& figure, MarkShape shape) {
            return find_marks(soft_picture_of(figure, 28, seed), shape, 28).size();
        };
        CHECK(count(polygon(8), MarkShape::circle) == 0);
        CHECK(count(outlined(polygon(8), 0.12), MarkShape::circle) == 0);
        CHECK(count(bold_o, MarkShape::circle) == 0);
        CHECK(count(outlined(rounded_square(0.55), 0.12), MarkShape::square) == 0);
        CHECK(count(disc(), MarkShape::circle) == 1);
        CHECK(count(outlined(disc(), 0.12), MarkShape::circle) == 1);
        CHECK(count(outlined(square(), 0.12), MarkShape::square) == 1);
    }
}

TEST_CASE("a ring that is blurred more one way is no letter o") {
    for (const double stroke : {0.06, 0.12, 0.25}) {
        CAPTURE(stroke);
        cv::Mat picture = picture_of({{outlined(disc(), stroke), middle, 40}});
        cv::blur(picture, picture, {3, 1});
        CHECK(find_marks(picture, MarkShape::circle, 40).size() == 1);
    }
}

TEST_CASE("the size must be within 20 %") {
    for (const Figure& figure : {disc(), outlined(disc(), 0.06), outlined(disc(), 0.25)}) {
        const cv::Mat picture = picture_of({{figure, middle, 60}});
        check_only(find_marks(picture, MarkShape::circle, 60 / 1.18), middle, 60);
        check_only(find_marks(picture, MarkShape::circle, 60 / 0.82), middle, 60);
        CHECK(find_marks(picture, MarkShape::circle, 60 / 1.23).empty());
        CHECK(find_marks(picture, MarkShape::circle, 60 / 0.77).empty());
    }
}

TEST_CASE("the inside of an outlined mark is no mark") {
    for (const double stroke : {0.04, 0.15, 0.28}) {
        const cv::Mat picture = picture_of({{outlined(square(), stroke), middle, 90, 20}});
        CHECK(find_marks(picture, MarkShape::square, 70 * (1 - 2 * stroke) + 3).empty());
        check_only(find_any_marks(picture), middle, 90);
    }
    check_only(find_any_marks(picture_of({{outlined(disc(), 0.38), middle, 90}})), middle, 90);
}

TEST_CASE("a mark cut by the frame is refused, and one just inside is not") {
    for (const Figure& figure : {disc(), outlined(disc(), 0.15), square()}) {
        CHECK(find_any_marks(picture_of({{figure, {28, 100}, 60}})).empty());
        CHECK(find_any_marks(picture_of({{figure, {100, 211}, 60}})).empty());
        check_only(find_any_marks(picture_of({{figure, {33, 33}, 60}})), {33, 33}, 60);
    }
}

TEST_CASE("a blurred mark is found 2 px from the frame, and refused if it crosses it") {
    for (const Figure& figure : {disc(), square(), outlined(square(), 0.15)}) {
        const auto marks_at = [&](Vec2 centre) {
            cv::RNG random(1);
            // Cut from a wider picture, since a lens blurs in what lies beyond the frame.
            const Conditions soft{.frame = {140, 120}, .blur = 1.7};
            const cv::Mat wider = photograph({{figure, centre + Vec2{20, 0}, 60}}, soft, random);
            return find_any_marks(wider.colRange(20, 140).clone());
        };
        check_only(marks_at({31.5, 60}), {31.5, 60}, 60);
        CHECK(marks_at({29.5, 60}).empty());
        CHECK(marks_at({28, 60}).empty());
    }
}

TEST_CASE("a light mark is found on a dark patch of the other shape") {
    const Figure disc_on_square = [](Vec2 p) { return square()(p) && !disc()(p * 1.7); };
    const Figure square_on_disc = [](Vec2 p) { return disc()(p) && !square()(p * 2); };
    check_only(find_marks(picture_of({{disc_on_square, middle, 85, 20}}), MarkShape::circle, 50),
               middle, 50);
    check_only(find_marks(picture_of({{square_on_disc, middle, 100, 20}}), MarkShape::square, 50),
               middle, 50);
}

TEST_CASE("a faint disc is found beside a bold square and a broken ring") {
    std::vector<Print> prints{{square(), {85, 120}, 60},
                              {broken(outlined(disc(), 0.1), 30), {235, 120}, 60}};
    CHECK(find_marks(picture_of(prints), MarkShape::circle, 60).empty());
    prints.push_back({disc(), middle, 60, 0, 0.2});
    check_only(find_marks(picture_of(prints), MarkShape::circle, 60), middle, 60);
}

TEST_CASE("a disc half washed out gives its true centre or nothing") {
    const Figure half = [](Vec2 p) { return disc()(p) && p.x > 0; };
    for (const double left : {0.0, 0.1, 0.3, 0.6}) {
        const cv::Mat picture = picture_of({{disc(), middle, 80, 0, left}, {half, middle, 80}});
        for (const SeenMark& mark : find_marks(picture, MarkShape::circle, 80)) {
            CHECK(length(mark.centre_px - middle) < 0.3);
        }
    }
}

TEST_CASE("a mark is found inside an outline, and between letters") {
    const Print mark{disc(), middle, 50};
    const Figure h = letter('H', cv::FONT_HERSHEY_SIMPLEX, 40);
    const std::vector<std::vector<Print>> pages{
        {mark, {outlined(square(), 0.04), middle, 68}},
        {mark, {outlined(disc(), 0.05), middle, 80}},
        {mark, {h, middle + Vec2{46, 0}, 36}, {h, middle - Vec2{46, 0}, 36}}};
    for (const std::vector<Print>& page : pages) {
        check_only(find_marks(picture_of(page), MarkShape::circle, 50), middle, 50);
    }
}

TEST_CASE("a mark is found in the corner of a sheet on a dark table") {
    const Figure table = [](Vec2 p) { return p.x < -0.16 || p.y > 0.16; };
    const cv::Mat picture = picture_of({{square(), middle, 50}, {table, middle, 500}});
    check_only(find_marks(picture, MarkShape::square, 50), middle, 50);
}

TEST_CASE("a line of text, a grid and a chessboard hold no marks") {
    cv::Mat page(240, 320, CV_8U, 220);
    cv::putText(page, "DOC Q80", {8, 130}, cv::FONT_HERSHEY_DUPLEX, 2, 30, 5, cv::LINE_AA);
    CHECK(find_any_marks(page).empty());

    const auto cell = [](double at) { return std::floor(at * 5); };
    const Figure grid = [&](Vec2 p) {
        return cell(p.x) != cell(p.x + 0.015) || cell(p.y) != cell(p.y + 0.015);
    };
    const Figure board = [&](Vec2 p) { return std::fmod(cell(p.x) + cell(p.y), 2) == 0; };
    CHECK(find_any_marks(picture_of({{grid, middle, 400, 10}})).empty());
    CHECK(find_any_marks(picture_of({{board, middle, 400, 10}})).empty());
}

TEST_CASE("marks drawn with hard pixels or a round pen are marks") {
    for (const int radius : {13, 20, 45, 100}) {
        CAPTURE(radius);
        for (const int pen : {-1, 2, radius / 3}) {
            CAPTURE(pen);
            cv::Mat round(240, 320, CV_8U, 255);
            cv::Mat boxy = round.clone();
            const cv::Point centre(150, 120);
            const cv::Point arm(radius, radius);
            cv::circle(round, centre, radius, 0, pen);
            cv::rectangle(boxy, centre - arm, centre + arm, 0, pen);
            CHECK(find_marks(round, MarkShape::circle, 2 * radius + pen + 1).size() == 1);
            CHECK(find_marks(boxy, MarkShape::square, 2 * radius + pen + 1).size() == 1);
        }
    }
}

TEST_CASE("every mark is reported, the nearest in size first") {
    const auto marks = find_marks(
        picture_of({{disc(), {60, 60}, 46}, {disc(), middle, 40}, {disc(), {260, 180}, 37}}),
        MarkShape::circle, 40);
    REQUIRE(marks.size() == 3);
    CHECK(length(marks[0].centre_px - middle) < 0.1);
    CHECK(marks[0].score <= 1);
    CHECK(marks[1].score >= marks[2].score);
    CHECK(marks[2].score > 0);
}

TEST_CASE("a square's angle is counter-clockwise as seen") {
    cv::Mat picture(200, 200, CV_8U, 220);
    // Its top edge rises to the right, by 20 in 80.
    const std::vector<cv::Point> corners{{50, 70}, {130, 50}, {150, 130}, {70, 150}};
    cv::fillConvexPoly(picture, corners, 20, cv::LINE_AA);
    const auto marks = find_any_marks(picture);
    REQUIRE(marks.size() == 1);
    CHECK(marks[0].angle == doctest::Approx(degrees(std::atan(0.25))).epsilon(0.02));
}

TEST_CASE("noise, blank and tiny pictures and absurd sizes give nothing") {
    cv::Mat noise(240, 320, CV_8UC3);
    cv::RNG(1).fill(noise, cv::RNG::UNIFORM, 0, 256);
    cv::Mat mottle;
    cv::GaussianBlur(noise, mottle, {}, 3);
    cv::normalize(mottle, mottle, 0, 255, cv::NORM_MINMAX);
    for (const cv::Mat& picture : {noise, mottle, cv::Mat(), cv::Mat(1, 900, CV_8U, 9),
                                   cv::Mat(12, 12, CV_8U, 9), cv::Mat(99, 99, CV_8U, 255)}) {
        CHECK(find_any_marks(picture).empty());
    }
    const cv::Mat picture = picture_of({{disc(), middle, 50}});
    for (const double size : {0.0, -50.0, 1e-9, 1e12, infinity, std::nan("")}) {
        CHECK(find_marks(picture, MarkShape::circle, size).empty());
    }
}

}  // namespace
}  // namespace reticle::test
