// The simulated cameras' pictures, held to OpenCV's camera model, of which they share nothing.
#include <doctest/doctest.h>
#include <opencv2/calib3d.hpp>
#include <opencv2/imgproc.hpp>

#include "drivers/sim/simulator.hpp"

namespace reticle::sim {
namespace {

constexpr double bed = -25;

/// A simulator with clean pictures, and a head that is put in place by hand.
struct Studio {
    static Design clean(unsigned seed) {
        Design design{.overhead = OverheadMounting::random(seed)};
        design.build.backlash = 0;
        design.mounting.noise = design.overhead.noise = 0;
        design.mounting.barrel = 0;
        design.mounting.jpeg_quality = design.overhead.jpeg_quality = 100;
        return design;
    }

    explicit Studio(const Scene& scene, unsigned seed = 1) : simulator(clean(seed)) {
        simulator.lay(scene);
    }

    void put_tool(Vec3 at) {
        simulator.mechanics.turn_motors(at - simulator.mechanics.motors(), simulator.loop.now(),
                                        true);
    }

    cv::Mat grey(Camera& camera, Seconds after = 0.5) {
        simulator.loop.wait(after);
        cv::Mat picture;
        cv::cvtColor(camera.latest()->picture, picture, cv::COLOR_BGR2GRAY);
        picture.convertTo(picture, CV_32F);
        return picture;
    }
    cv::Mat from_above(Seconds after = 0.5) { return grey(overhead, after); }

    Vec2 projected(Vec3 point) const {
        const TrueLens lens = overhead.true_lens();
        const Vec3 aside = point - overhead.true_eye();
        cv::Vec3d turn;
        cv::Rodrigues(overhead.true_mounting().rotation(), turn);
        std::vector<cv::Point2d> pixels;
        cv::projectPoints(std::vector<cv::Point3d>{{aside.x, aside.y, aside.z}}, turn, cv::Vec3d(),
                          cv::Matx33d(lens.fx, 0, lens.cx, 0, lens.fy, lens.cy, 0, 0, 1),
                          cv::Vec4d(lens.k1, lens.k2, lens.p1, lens.p2), pixels);
        return {pixels[0].x, pixels[0].y};
    }

    Simulator simulator;
    OverheadCamera& overhead = simulator.overhead;
};

double grey_at(const cv::Mat& picture, Vec2 pixel) {
    cv::Mat one;
    cv::getRectSubPix(picture, {1, 1}, cv::Point2d(pixel.x, pixel.y), one);
    return one.at<float>(0);
}

/// How far to the right of the line from `a` to `b` the picture's edge is, in pixels, on average.
double edge_error(const Studio& studio, const cv::Mat& picture, Vec3 a, Vec3 b) {
    constexpr int stations = 200, steps = 28;
    constexpr double reach = 3.5;
    double sum = 0;
    for (int i = 0; i < stations; ++i) {
        const Vec3 point = a + (b - a) * (0.1 + 0.8 * i / stations);
        const Vec2 at = studio.projected(point);
        const Vec2 along = studio.projected(point + (b - a) * 0.001) - at;
        const Vec2 out = Vec2{-along.y, along.x} / length(along);
        const double inner = grey_at(picture, at - out * reach);
        const double outer = grey_at(picture, at + out * reach);
        for (int step = 0; step < steps; ++step) {
            const double grey =
                grey_at(picture, at + out * (reach * ((2 * step + 1.0) / steps - 1)));
            sum += ((grey - outer) / (inner - outer) - 0.5) * 2 * reach / steps;
        }
    }
    return sum / stations;
}

/// Of what is darker than the rim of a square `reach` round `near`: its centre, and its area.
std::pair<Vec2, double> dark_spot(const cv::Mat& picture, Vec2 near, int reach) {
    const cv::Point corner(cvRound(near.x) - reach, cvRound(near.y) - reach);
    const cv::Mat window = picture({corner, cv::Size(2 * reach + 1, 2 * reach + 1)});
    double darkest = 0, lightest = 0;
    cv::minMaxLoc(window, &darkest, &lightest);
    const cv::Mat share = (lightest - window) / (lightest - darkest);
    const cv::Moments moments = cv::moments(cv::min(cv::max(share - 0.2, 0), 0.6) / 0.6);
    return {{corner.x + moments.m10 / moments.m00, corner.y + moments.m01 / moments.m00},
            moments.m00};
}

Solid scrap(const Pose& pose, double bottom, double top) {
    return {{rectangle({{}, {50, 50}})}, pose, bottom, top, Stuff::scrap};
}

}  // namespace

TEST_CASE("the true pixel of a point is OpenCV's, before a bump and after it") {
    Studio studio({.bed = bed});
    const Vec2 before = studio.overhead.true_pixel({200, 150, bed});
    studio.overhead.bump(0.5);
    CHECK(length(studio.overhead.true_pixel({200, 150, bed}) - before) ==
          doctest::Approx(987 * radians(0.5)).epsilon(0.03));
    for (const Vec3 point : {Vec3{10, 40, bed}, Vec3{380, 250, 0}, Vec3{200, 150, 60}}) {
        CHECK(length(studio.overhead.true_pixel(point) - studio.projected(point)) < 1e-6);
    }
    CHECK(studio.overhead.true_pixel({300, 220, bed}).x > 900);
    CHECK(studio.overhead.true_pixel({300, 220, bed}).y < 250);
}

TEST_CASE("a top's edge is where OpenCV projects it, against its own wall or against the table") {
    for (const double turn : {0.0, 17.0, 45.0}) {
        CAPTURE(turn);
        // The second floats, so that no shadow lies along its edges.
        const Solid walled = scrap({{310, 70}, turn}, bed, 0);
        const Solid floating = scrap({{95, 150}, turn}, 40, 40);
        Studio studio({.bed = bed, .solids = {walled, floating}, .table = Table::spoilboard});
        const cv::Mat picture = studio.from_above();
        const auto error = [&](const Solid& solid, std::size_t side) {
            const std::vector<Vec2> loop = solid.on_table()[0];
            return edge_error(studio, picture, with_z(loop[side], solid.top),
                              with_z(loop[(side + 1) % 4], solid.top));
        };
        CHECK(std::abs(error(walled, 3)) < 0.03);
        CHECK(std::abs(error(floating, 2)) < 0.03);
        CHECK(std::abs(error(floating, 3)) < 0.03);
    }
}

TEST_CASE("stickers, and a ring cut in scrap, are seen where they are") {
    const std::vector<Mark> stickers{{{40, 70}, MarkShape::circle, 10},
                                     {{360, 225}, MarkShape::square, 10}};
    Studio studio({.bed = bed, .solids = {scrap({{100, 170}}, bed, -10)}, .stickers = stickers});
    const auto cut_ring = [&](Vec3 centre) {
        studio.put_tool(centre + Vec3{4, 0, 0});
        studio.simulator.mechanics.set_spindle(true);
        for (int i = 0; i <= 360; ++i)
            studio.put_tool(centre + with_z(direction(radians(i)) * 4, 0));
        studio.simulator.mechanics.set_spindle(false);
        studio.put_tool({500, 480, 50});
    };
    const Vec3 ring{125, 195, -10};
    cut_ring(ring + Vec3{0, 0, 0.1});
    CHECK(grey_at(studio.from_above(), studio.projected(ring + Vec3{4, 0, 0})) > 180);

    cut_ring(ring - Vec3{0, 0, 0.3});
    const cv::Mat picture = studio.from_above();
    CHECK(grey_at(picture, studio.projected(ring + Vec3{4, 0, 0})) < 90);
    for (const Vec3 centre :
         {ring, with_z(stickers[0].centre, bed), with_z(stickers[1].centre, bed)}) {
        const Vec2 expected = studio.projected(centre);
        CHECK(length(dark_spot(picture, expected, 22).first - expected) < 0.07);
    }
}

TEST_CASE("the gantry hides the work until it is parked at the back") {
    Studio studio({.bed = bed, .solids = {scrap({{175, 125}}, bed, 0)}});
    const Vec2 work = studio.projected({200, 150, 0});
    const cv::Mat empty = studio.from_above();
    studio.put_tool({200, 160, 20});
    CHECK(grey_at(studio.from_above(0.05), work) > 200);  // the picture lags
    CHECK(grey_at(studio.from_above(), work) < 100);
    studio.put_tool({200, 480, 20});
    CHECK(cv::norm(studio.from_above(), empty) == 0);

    studio.overhead.plugged_in = false;
    CHECK_FALSE(studio.overhead.latest());
    CHECK_FALSE(studio.overhead.trouble().empty());
}

TEST_CASE("the card's corners are where OpenCV projects them, and reach the picture's corners") {
    Studio studio({.bed = bed}, 2);
    std::vector<Vec2> all;
    for (const BoardPose& pose : studio.overhead.board_poses(1, 9)) {
        studio.overhead.show_board(pose);
        cv::Mat picture;
        studio.from_above().convertTo(picture, CV_8U);
        std::vector<cv::Point2f> corners;
        REQUIRE(cv::findChessboardCorners(picture, {9, 6}, corners));
        cv::cornerSubPix(picture, corners, {11, 11}, {-1, -1}, {cv::TermCriteria::COUNT, 20, 0});
        if (corners.front().x > corners.back().x) std::ranges::reverse(corners);
        Vec2 bias;
        for (int i = 0; const cv::Point2f corner : corners) {
            const auto [row, column] = std::div(i++, 9);
            all.push_back({corner.x, corner.y});
            const Vec2 error = all.back() - studio.projected(pose.point(column, row));
            CHECK(length(error) < 0.2);
            bias = bias + error / 54;
        }
        CHECK(length(bias) < 0.03);
    }
    for (const Vec2 corner : rectangle({{}, {1280, 720}})) {
        CHECK(std::ranges::any_of(all, [&](Vec2 seen) { return length(seen - corner) < 130; }));
    }
}

TEST_CASE("a waved card is still for a while, then blurred, then still elsewhere") {
    Studio studio({.bed = bed});
    const auto sharpness = [](const cv::Mat& picture) {
        cv::Mat slope;
        cv::Sobel(picture, slope, CV_32F, 1, 0);
        return cv::norm(slope);
    };
    studio.overhead.wave_board(true);
    const cv::Mat first = studio.from_above(0.5);
    CHECK(cv::norm(studio.from_above(1), first) == 0);
    CHECK(sharpness(studio.from_above(0.55)) < 0.7 * sharpness(first));
    const cv::Mat second = studio.from_above(1);
    CHECK(sharpness(second) > 0.85 * sharpness(first));
    CHECK(cv::norm(second, first, cv::NORM_INF) > 150);
}

TEST_CASE("the head camera's scale and aim follow its distance from the print's face") {
    for (const double top : {0.0, -12.0, 6.0}) {
        CAPTURE(top);
        const Mark mark{{100, 100}, MarkShape::circle, 4};
        Studio studio(
            {.bed = bed, .print = Print{.marks = {mark}, .sheet = {{}, {200, 200}}, .top = top}});
        HeadCamera& camera = studio.simulator.camera;
        studio.put_tool(with_z(mark.centre - camera.true_offset(10 - top), 10));
        const Vec2 middle{319.5, 239.5};
        const auto [centre, area] = dark_spot(studio.grey(camera), middle, 70);
        CHECK(length(centre - middle) < 0.1);
        CHECK(2 * std::sqrt(area / pi) == doctest::Approx(4 * 1500 / (65 - top)).epsilon(0.003));
    }
}

TEST_CASE("a bowed print's marks and holes are seen where its pose says, but for a misprint") {
    for (const bool drilled : {false, true}) {
        const Box2 sheet{{}, {300, 200}};
        const Print print{
            .pose = {.shift = {50, 50}, .degrees = 1, .bow = 1, .span = sheet},
            .marks = {{{150, 100}, MarkShape::circle, 6}, {{170, 80}, MarkShape::circle, 6}},
            .sheet = sheet,
            .drilled = drilled,
            .misprints = {{1, {0.8, 0}}}};
        Studio studio({.bed = -1.6, .print = print});
        const cv::Mat picture = studio.from_above();
        for (const Vec2 printed : {Vec2{150, 100}, Vec2{170.8, 80}}) {
            const Vec2 expected = studio.projected(with_z(print.pose.on_table(printed), 0));
            CHECK(length(dark_spot(picture, expected, 14).first - expected) <
                  (drilled ? 0.3 : 0.05));
        }
    }
}

}  // namespace reticle::sim
