// The fixed point that tells a bumped camera, on synthetic clutter and on photographs.
#include "core/vision/landmark.hpp"

#include <doctest/doctest.h>
#include <opencv2/imgcodecs.hpp>
#include <opencv2/imgproc.hpp>

#include "core/base/refusal.hpp"
#include "tests/core/vision/dots.hpp"
#include "tests/support/files.hpp"

namespace reticle::test {
namespace {

using vision::landmark_shift;
using vision::learn_landmark;
using vision::seek_landmark;

/// Of the places that are accepted, each is moved by up to 3 px, in another light, under `chips`.
void check_shifts(const cv::Mat& photo, int chips, double least_found, double most_rms) {
    cv::RNG random(7);
    double learnt = 0;
    double found = 0;
    double squares = 0;
    for (int trial = 0; trial < 40; ++trial) {
        const cv::Rect part{random.uniform(0, photo.cols - 160),
                            random.uniform(0, photo.rows - 160), 160, 160};
        Landmark landmark;
        try {
            landmark =
                learn_landmark(film({{}, {}, moved_view(photo, part, {})}, random), {40, 40});
        } catch (const Refusal&) {
            continue;
        }
        ++learnt;
        const Vec2 truth =
            Vec2{1.0 * random.uniform(-192, 192), 1.0 * random.uniform(-192, 192)} / 64;
        DotScene scene{{}, {}, moved_view(photo, part, truth)};
        scene.webcam = {Vec3::all(random.uniform(0.5, 1.3)), random.uniform(-10.0, 10.0),
                        direction(trial) * 0.003};
        for (int chip = 0; chip < chips; ++chip)
            scene.paints.push_back(
                some_chip({random.uniform(20.0, 60.0), random.uniform(20.0, 60.0)},
                          random.uniform(2.0, 10.0), random));
        const auto shift = landmark_shift(film(scene, random), landmark);
        if (!shift) continue;
        ++found;
        squares += dot(*shift - truth, *shift - truth);
        CHECK(length(*shift - truth) < 0.2);
    }
    REQUIRE(learnt >= 10);
    CHECK(found / learnt >= least_found);
    CHECK(std::sqrt(squares / found) < most_rms);
}

TEST_CASE(
    "a landmark's shift is measured whatever the light, and under chips truly or not at all") {
    cv::RNG random(1);
    const cv::Mat photo = clutter({600, 400}, random);
    check_shifts(photo, 0, 1, 0.035);
    check_shifts(photo, 2, 0.8, 0.035);
}

TEST_CASE("a landmark's shift is measured in photographs") {
    for (const std::string name : {"cnc_router_table_overhead.jpg", "coins.png"}) {
        const auto path = shared_file("data/workpieces/" + name);
        if (!path) return;
        CAPTURE(name);
        check_shifts(cv::imread(*path), 0, 0.9, 0.06);
        check_shifts(cv::imread(*path), 2, 0.7, 0.06);
    }
}

TEST_CASE("a lone corner's landmark stays put when its ground burns out") {
    cv::RNG random(4);
    DotScene scene{{100, 100}, Vec3::all(190), {}, {{{77.3, 72.6}, 45, Vec3::all(50), 0.35, 0.7}}};
    const Landmark landmark = learn_landmark(film(scene, random), {50, 50});
    for (const double gain : {0.5, 1.0, 1.3, 1.4, 1.5}) {
        CAPTURE(gain);
        scene.webcam.gain = Vec3::all(gain);
        const auto shift = landmark_shift(film(scene, random), landmark);
        REQUIRE(shift);
        CHECK(length(*shift) < 0.08);
    }
}

TEST_CASE("a wide search tells a bumped camera from a hidden landmark") {
    cv::RNG random(2);
    const cv::Mat photo = clutter({800, 700}, random);
    const auto view = [&](Vec2 shift, const std::vector<Paint>& paints = {}) {
        return film({{}, {}, moved_view(photo, {{}, photo.size()}, shift), paints}, random);
    };
    const Landmark landmark = learn_landmark(view({}), {200, 170});
    for (const Vec2 bump : {Vec2{14.25, -3.5}, {-97.5, 60.25}, {105, 110.75}}) {
        const cv::Mat picture = view(bump);
        CHECK_FALSE(landmark_shift(picture, landmark));
        const auto shift = seek_landmark(picture, landmark);
        REQUIRE(shift);
        CHECK(length(*shift - bump) < 0.08);
    }
    const cv::Mat hidden = view({}, {{{200, 170}, 45, {120, 150, 200}}});
    CHECK_FALSE(landmark_shift(hidden, landmark));
    CHECK_FALSE(seek_landmark(hidden, landmark));
    CHECK_FALSE(seek_landmark(hidden(cv::Rect{0, 0, 90, 90}), landmark));
    CHECK_FALSE(seek_landmark({}, landmark));
    CHECK_FALSE(seek_landmark(hidden, {}));
}

TEST_CASE("a landmark must show a move in any direction") {
    cv::RNG random(3);
    const auto picture_of = [&](const std::vector<Paint>& paints) {
        return film(
            {{120, 120}, Vec3::all(170), {}, paints, {.light_slope = {0.002, 0}, .noise = 4}},
            random);
    };
    const Vec2 tap{60, 60};
    CHECK_THROWS_WITH_AS(learn_landmark(picture_of({}), tap), doctest::Contains("too plain"),
                         Refusal);
    for (const double angle : {0.0, 0.5, 0.8}) {
        const Paint edge{tap + direction(angle) * 5000, 5000, Vec3::all(40)};
        CHECK_THROWS_WITH_AS(learn_landmark(picture_of({edge}), tap), doctest::Contains("edge"),
                             Refusal);
    }
    CHECK_THROWS_WITH_AS(learn_landmark(picture_of({}), {130, 60}), doctest::Contains("outside"),
                         Refusal);

    const cv::Mat screw = picture_of({{{25, 22}, 8, Vec3::all(40)}});
    const Landmark cornered = learn_landmark(screw, {3, 2});
    CHECK(cornered.pixel.x > cornered.side / 2.0);
    CHECK(length(landmark_shift(screw, cornered).value_or(Vec2{1, 1})) < 0.01);
}

}  // namespace
}  // namespace reticle::test
