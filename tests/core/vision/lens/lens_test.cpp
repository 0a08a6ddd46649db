// Boards are drawn by tracing rays through OpenCV's lens model, which shares no code with Lens.
#include "core/vision/lens.hpp"

#include <doctest/doctest.h>
#include <opencv2/calib3d.hpp>
#include <opencv2/imgproc.hpp>

#include "core/base/refusal.hpp"
#include "core/vision/picture_file.hpp"
#include "tests/support/files.hpp"

namespace reticle::vision {
namespace {

using doctest::Contains;

const Lens webcam{1280, 720, {987, 985}, {648.3, 352.6}, {-0.21, 0.09, 0.0008, -0.0005}};
const Board chessboard{Pattern::chessboard};
const Board circles{Pattern::circles};

cv::Matx33d matrix(const Lens& lens) {
    return {lens.focal.x, 0, lens.centre.x, 0, lens.focal.y, lens.centre.y, 0, 0, 1};
}

/// Of the board's middle, in squares.
struct Pose {
    cv::Vec3d turn;
    cv::Vec3d shift;
};

BoardView exact_view(const Pose& pose, const Lens& lens = webcam) {
    std::vector<cv::Point3d> board;
    for (int row = 0; row < 6; ++row) {
        for (int column = 0; column < 9; ++column) board.emplace_back(column - 4, row - 2.5, 0);
    }
    std::vector<cv::Point2d> pixels;
    cv::projectPoints(board, pose.turn, pose.shift, matrix(lens), lens.distortion, pixels);
    BoardView view{{}, lens.width, lens.height};
    for (const cv::Point2d& pixel : pixels) view.points.push_back({pixel.x, pixel.y});
    return view;
}

Pose random_pose(cv::RNG& random, double tilt = 0.6, const Lens& lens = webcam,
                 double margin = 45) {
    const Box2 frame = Box2{{0, 0}, {1.0 * lens.width, 1.0 * lens.height}}.grown(-margin);
    for (;;) {
        const double z = random.uniform(13.0, 22.0) * lens.focal.x / 1000;
        const Pose pose{{tilt * random.uniform(-1.0, 1.0), tilt * random.uniform(-1.0, 1.0),
                         random.uniform(-0.6, 0.6)},
                        {random.uniform(-9.0, 9.0), random.uniform(-5.0, 5.0), z}};
        if (std::ranges::all_of(exact_view(pose, lens).points,
                                [&](Vec2 p) { return frame.contains(p); }))
            return pose;
    }
}

std::vector<BoardView> noisy_views(cv::RNG& random, int count, double tilt = 0.6,
                                   const Lens& lens = webcam, double margin = 20) {
    std::vector<BoardView> views(static_cast<std::size_t>(count));
    for (BoardView& view : views) {
        view = exact_view(random_pose(random, tilt, lens, margin), lens);
        for (Vec2& point : view.points)
            point = point + Vec2{random.gaussian(0.05), random.gaussian(0.05)};
    }
    return views;
}

/// From 0 to 1, averaged over a pixel that spans `span` of the board.
double ink_at(Pattern pattern, Vec2 at, Vec2 span) {
    const auto ramp = [](double inside, double width) {
        return std::clamp(2 * inside / width, -1.0, 1.0);
    };
    const Vec2 cell{std::round(at.x), std::round(at.y)};
    const Vec2 off = at - cell;
    if (pattern == Pattern::circles) {
        if (!Box2{{0, 0}, {8, 5}}.contains(cell)) return 0;
        return (1 + ramp(0.3 - length(off), (span.x + span.y) / 2)) / 2;
    }
    if (!Box2{{-1, -1}, {9, 6}}.contains(at)) return 0;
    return (1 + (std::lround(cell.x + cell.y) % 2 == 0 ? 1 : -1) * ramp(off.x, span.x) *
                    ramp(off.y, span.y)) /
           2;
}

cv::Mat photo(Pattern pattern, const Pose& pose, cv::RNG& random, double blur = 0.8) {
    static const cv::Mat_<cv::Vec2f> rays = [] {
        cv::Mat_<cv::Vec2f> all(721, 1281);
        all.forEach([](cv::Vec2f& pixel, const int* at) { pixel = cv::Vec2i(at[1], at[0]); });
        cv::undistortPoints(all.reshape(2, 1).clone(), all.reshape(2, 1), matrix(webcam),
                            webcam.distortion, cv::noArray(), cv::noArray(),
                            {cv::TermCriteria::COUNT, 12, 0});
        return all;
    }();
    cv::Matx33d plane;
    cv::Rodrigues(pose.turn, plane);
    for (int i = 0; i < 3; ++i) plane(i, 2) = pose.shift[i];
    cv::Mat_<cv::Vec2f> board;
    cv::perspectiveTransform(rays, board, plane.inv());
    cv::Mat_<float> light(720, 1280);
    for (int y = 0; y < light.rows; ++y) {
        for (int x = 0; x < light.cols; ++x) {
            const float* at = board[y][x].val;
            const float* right = board[y][x + 1].val;
            const float* below = board[y + 1][x].val;
            const Vec2 span{length(Vec2{right[0] - at[0], below[0] - at[0]}),
                            length(Vec2{right[1] - at[1], below[1] - at[1]})};
            const double ink = ink_at(pattern, {at[0] + 4.0, at[1] + 2.5}, span);
            light[y][x] = static_cast<float>((220 - 180 * ink) * (1 - x / 3000.0));
        }
    }
    cv::GaussianBlur(light, light, {}, blur);
    cv::Mat_<float> noise(light.size());
    random.fill(noise, cv::RNG::NORMAL, 0, 2);
    cv::Mat grey;
    cv::Mat(light + noise).convertTo(grey, CV_8U);
    return grey;
}

double worst_miss(const BoardView& seen, const BoardView& truth) {
    double worst = 0;
    for (std::size_t i = 0; i < truth.points.size(); ++i)
        worst = std::max(worst, length(seen.points.at(i) - truth.points[i]));
    return worst;
}

TEST_CASE("a dozen pictures of either pattern give the lens") {
    for (const Board& board : {chessboard, circles}) {
        cv::RNG random(7);
        std::vector<BoardView> views;
        for (int i = 0; i < 12; ++i) {
            const Pose pose = random_pose(random);
            views.push_back(find_board(photo(board.pattern, pose, random), board));
            CHECK(worst_miss(views.back(), exact_view(pose)) < 0.12);
        }
        const LensFit fit = fit_lens(views, board);
        CHECK(length(fit.lens.focal - webcam.focal) < 0.001 * webcam.focal.x);
        CHECK(length(fit.lens.centre - webcam.centre) < 1);
        CHECK(fit.rms < 0.04);
        CHECK(fit.outliers.empty());
    }
}

TEST_CASE("a board is refused when blurred, cut off or of another size") {
    cv::RNG random(1);
    const Pose pose{{0.3, 0.2, 0.1}, {0, 0, 16}};
    for (const Board& board : {chessboard, circles}) {
        CHECK_THROWS_WITH_AS(find_board(photo(board.pattern, pose, random, 4), board),
                             Contains("blurred"), Refusal);
        const cv::Mat sharp = photo(board.pattern, pose, random, 1.5);
        CHECK(std::abs(find_board(sharp, board).blur - 1.55) < 0.2);
        CHECK(worst_miss(find_board(~sharp, board), exact_view(pose)) < 0.15);
        CHECK_THROWS_WITH_AS(find_board(sharp, {board.pattern, 8, 5}), Contains("9 x 6 points"),
                             Refusal);
        CHECK_THROWS_AS(find_board(sharp.colRange(0, 800), board), Refusal);
        CHECK_THROWS_WITH_AS(find_board(cv::Mat(1, 1, CV_8U, 128), board), Contains("No board"),
                             Refusal);
    }
}

TEST_CASE("a bent board is left out") {
    cv::RNG random(2);
    std::vector<BoardView> views = noisy_views(random, 12);
    for (std::size_t i = 0; i < 54; ++i)
        views[5].points[i].y += 3 * std::sin(static_cast<double>(i % 9) / 2);
    const LensFit fit = fit_lens(views, chessboard);
    CHECK(fit.outliers == std::vector<std::size_t>{5});
    CHECK(std::abs(fit.lens.focal.x / webcam.focal.x - 1) < 3 * fit.focal_doubt);
    CHECK(fit.focal_doubt < 0.001);
}

TEST_CASE("views that leave the focal length open are refused") {
    cv::RNG random(3);
    CHECK_THROWS_WITH_AS(fit_lens({}, chessboard), Contains("Too few"), Refusal);
    CHECK_THROWS_WITH_AS(fit_lens(std::vector(12, noisy_views(random, 1)[0]), chessboard),
                         Contains("Too few"), Refusal);
    for (int i = 0; i < 4; ++i)
        CHECK_THROWS_WITH_AS(fit_lens(noisy_views(random, 10, 0.01 * i), chessboard),
                             Contains("too alike"), Refusal);
}

TEST_CASE("wide and long lenses are found, and stay tame beyond the boards") {
    const Lens wide{1280, 720, {620, 620}, {630, 365}, {0.1, 0.01, 0, 0, 0, 0.4}};
    const Lens narrow{1280, 720, {4000, 4000}, {640, 360}, {0.3}};
    cv::RNG random(4);
    for (const auto& [lens, margin] : {std::pair(wide, 10.0), {narrow, 20.0}, {webcam, 130.0}}) {
        const Lens found = fit_lens(noisy_views(random, 20, 0.6, lens, margin), chessboard).lens;
        CHECK(std::abs(found.focal.x / lens.focal.x - 1) < 0.003);
        const Vec2 corner = lens.to_ray({0, 0});
        CHECK(length(found.to_pixel(corner) - found.centre + lens.centre) < 5);
    }
}

TEST_CASE("the collector keeps still, new views until they are enough") {
    using Verdict = BoardCollector::Verdict;
    BoardCollector collector(chessboard);
    const BoardView middle = exact_view({{}, {0, 0, 20}});
    CHECK(collector.offer(middle) == Verdict::moving);
    CHECK(collector.offer(middle) == Verdict::kept);
    CHECK(collector.offer(middle) == Verdict::seen_before);
    CHECK(collector.coverage()[1] == std::array{0, 1, 1, 0});
    CHECK(collector.advice() == "Show the board at the top left.");

    cv::RNG random(5);
    for (const BoardView& view : noisy_views(random, 40, 0)) {
        collector.offer(view);
        collector.offer(view);
    }
    CHECK(collector.advice().starts_with("Tilt"));
    for (const BoardView& view : noisy_views(random, 15)) {
        collector.offer(view);
        collector.offer(view);
    }
    REQUIRE(collector.enough());
    CHECK(fit_lens(collector.views(), chessboard).focal_doubt < 0.001);

    collector.offer({middle.points, 1920, 1080});
    CHECK(collector.views().empty());
}

TEST_CASE("a camera is placed from flat or raised points, mirrored or not") {
    cv::RNG random(6);
    for (int trial = 0; trial < 200; ++trial) {
        cv::Matx33d r;
        cv::Rodrigues(
            cv::Vec3d(random.gaussian(0.1), random.gaussian(0.1), random.uniform(-3.0, 3.0)) *
                (trial < 8 ? 0 : 1),
            r);
        const auto axis = [&](int i, double sign) {
            return Vec3{r(i, 0), r(i, 1), r(i, 2)} * sign;
        };
        const Viewpoint truth{
            webcam, {-900, 150, 330}, axis(0, trial % 2 == 0 ? 1 : -1), axis(1, -1), axis(2, -1)};
        std::vector<Vec2> pixels{{200, 100}, {1100, 130}, {1000, 650}, {150, 600}, {600, 300}};
        pixels.resize(trial % 8 < 4 ? 4 : 5);
        std::vector<Vec3> table;
        for (const Vec2 pixel : pixels) {
            const double z = trial % 4 < 2 ? 18 : random.uniform(0.0, 40.0);
            table.push_back(with_z(truth.to_table(pixel, z), z));
        }
        const PoseFit fit = fit_viewpoint(webcam, table, pixels);
        CHECK(length(fit.viewpoint.eye - truth.eye) < 0.001);
        CHECK(length(fit.viewpoint.right - truth.right) < 1e-5);
        CHECK(std::ranges::max(fit.misses_px) < 0.001);
    }
    CHECK_THROWS_AS(fit_viewpoint(webcam, {{0, 0, 0}, {1, 0, 0}, {2, 0, 0}, {3, 0, 0}},
                                  {{100, 360}, {200, 360}, {300, 360}, {400, 360}}),
                    Refusal);
}

TEST_CASE("real photos: sharp, blurred and empty") {
    const auto folder = test::shared_file("data/calibration/camnc");
    if (!folder) return;
    const auto look = [&](const char* name) {
        return find_board(read_picture(*folder / name), chessboard);
    };
    CHECK(look("chessboard_good.jpg").points.size() == 54);
    CHECK_THROWS_WITH_AS(look("chessboard_blurry.jpg"), Contains("blurred"), Refusal);
    CHECK_THROWS_WITH_AS(look("no_chessboard.jpg"), Contains("No board"), Refusal);
}

}  // namespace
}  // namespace reticle::vision
