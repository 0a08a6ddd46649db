// The coloured dot's tracker, on synthetic frames.
#include "core/vision/target.hpp"

#include <doctest/doctest.h>
#include <opencv2/imgcodecs.hpp>

#include "core/base/refusal.hpp"
#include "tests/core/vision/dots.hpp"
#include "tests/support/files.hpp"

namespace reticle::test {
namespace {

using vision::track_target;

constexpr Vec3 red{45, 40, 190};
constexpr Vec3 white{185, 190, 190};
constexpr Vec2 middle{100.3, 79.6};

cv::Mat picture_of(const std::vector<Paint>& paints, cv::Size size = {200, 160}) {
    cv::RNG random(5);
    return film({size, white, {}, paints}, random);
}

Target red_target() {
    return vision::learn_target(picture_of({{middle, 15, red}}), middle);
}

std::string why_not_learnt(const cv::Mat& picture, Vec2 tap) {
    try {
        vision::learn_target(picture, tap);
    } catch (const Refusal& refusal) {
        return refusal.what();
    }
    return "";
}

struct Score {
    double found = 0;  ///< the share
    double rms = 0;
    double worst = 0;
};

Score score_under(const std::string& trouble, int trials) {
    cv::RNG random(11);
    Score score;
    for (int trial = 0; trial < trials; ++trial) {
        DotScene scene = some_dot(random);
        while (scene.paints[0].radius > 25 && trial % 8 != 0) scene = some_dot(random);  // quicker
        const Vec2 truth = scene.paints[0].pixel;
        const Target target = vision::learn_target(film(scene, random), truth + Vec2{2, 1});
        trouble_named(trouble).add(scene, random);
        const auto spot = track_target(film(scene, random), target, truth + Vec2{-3, 4}, 25);
        if (!spot) continue;
        const double error = length(spot->pixel - truth);
        score = {score.found + 1, score.rms + error * error, std::max(score.worst, error)};
    }
    return {score.found / trials, std::sqrt(score.rms / score.found), score.worst};
}

TEST_CASE("a target is followed through changes of light and height, and among its like") {
    for (const std::string trouble :
         {"none", "gain and cast", "light gradient", "height", "neighbours"}) {
        CAPTURE(trouble);
        const Score score = score_under(trouble, 24);
        CHECK(score.found == 1);
        CHECK(score.rms < 0.03);
        CHECK(score.worst < 0.1);
    }
}

TEST_CASE("a blurred target is found where it was halfway through the exposure") {
    const Score plain = score_under("blur", 24);
    CHECK(plain.found == 1);
    CHECK(plain.rms < 0.06);
    const Score lit = score_under("blur and light", 24);
    CHECK(lit.found > 0.85);
    CHECK(lit.rms < 0.1);
}

TEST_CASE("a target with something in front of it gives its true middle, or nothing") {
    const Score chips = score_under("chips", 50);
    CHECK(chips.found > 0.7);
    CHECK(chips.worst < 0.15);
    const Score hidden = score_under("partly hidden", 80);
    CHECK(hidden.found > 0.25);
    CHECK(hidden.worst < 0.15);
}

TEST_CASE("a target is not given") {
    const Target target = red_target();
    const Paint dot{middle, 15, red};
    REQUIRE(track_target(picture_of({dot}), target, middle + Vec2{9, 0}, 10));

    SUBCASE("beyond its reach") {
        CHECK_FALSE(track_target(picture_of({dot}), target, middle + Vec2{11, 0}, 10));
        CHECK_FALSE(track_target(picture_of({dot}), target, {-1e12, 4e4}, 10));
        CHECK_FALSE(track_target(picture_of({dot}), target, {std::nan(""), 0}, 10));
    }
    SUBCASE("for a dot of another colour or size, or for no picture") {
        for (const Paint& other :
             {Paint{middle, 15, {60, 140, 30}}, Paint{middle, 7, red}, Paint{middle, 26, red}})
            CHECK_FALSE(track_target(picture_of({other}), target, middle, 20));
        CHECK_FALSE(track_target({}, target, middle, 20));
    }
    SUBCASE("while something of its colour touches it") {
        for (const double radius : {4.0, 8.0, 15.0, 40.0}) {
            CAPTURE(radius);
            const Paint other{middle + direction(radius) * (14 + radius), radius, red};
            CHECK_FALSE(track_target(picture_of({dot, other}), target, middle, 20));
        }
    }
    SUBCASE("where the border cuts it") {
        for (const Vec2 at : {Vec2{14, 80}, {100, 9}, {186, 80}, {190, 150}})
            CHECK_FALSE(track_target(picture_of({{at, 15, red}}), target, at, 20));
    }
    SUBCASE("in the shape of its neighbour, while it is half hidden") {
        const Paint cover{middle - Vec2{30, 0}, 27, white};
        const Paint neighbour{middle + Vec2{38, 0}, 15, red};
        CHECK_FALSE(track_target(picture_of({dot, cover, neighbour}), target, middle, 40));
    }
}

TEST_CASE("every whole dot of a gauge is found, and the mask shows them") {
    const Vec2 other{40.5, 40.2};
    const cv::Mat picture = picture_of({{middle, 15, red},
                                        {other, 13, red},
                                        {{160, 110}, 15, {170, 80, 30}},
                                        {{195, 30}, 15, red}});
    const auto spots = vision::find_targets(picture, red_target());
    REQUIRE(spots.size() == 2);
    CHECK(length(spots[0].pixel - other) < 0.05);
    CHECK(spots[0].radius == doctest::Approx(13).epsilon(0.03));
    CHECK(length(spots[1].pixel - middle) < 0.05);

    const cv::Mat mask = vision::target_mask(picture, red_target());
    CHECK(cv::countNonZero(mask(cv::Rect{70, 50, 60, 60})) ==
          doctest::Approx(pi * 15 * 15).epsilon(0.1));
    CHECK(cv::countNonZero(mask(cv::Rect{135, 85, 50, 50})) == 0);
}

TEST_CASE("a target is learnt from a tap anywhere on it") {
    const cv::Mat picture = picture_of({{middle, 15, red}});
    for (const double out : {0.0, 8.0, 12.0, 13.5, 14.5}) {
        CAPTURE(out);
        const Target target = vision::learn_target(picture, middle + direction(out) * out);
        CHECK(target.radius == doctest::Approx(15).epsilon(0.02));
        CHECK(length(target.colour - red) < 6);
        CHECK(length(target.ground - white) < 6);
    }
}

TEST_CASE("a target that could not be followed is refused, with the reason") {
    const auto refused = [](const cv::Mat& picture, Vec2 tap, const std::string& words) {
        const std::string why = why_not_learnt(picture, tap);
        CHECK_MESSAGE(why.find(words) != std::string::npos, words, " / ", why);
    };
    refused(picture_of({{middle, 15, red}}), {-3, 50}, "outside the picture");
    refused(picture_of({{middle, 15, red}}), {20, 20}, "grey");
    refused(picture_of({{middle, 15, {40, 40, 40}}}), middle, "grey");
    refused(picture_of({{middle, 45, {20, 18, 85}}, {middle, 15, red}}), middle, "too like");
    refused(picture_of({{middle, 3, red}}), middle, "too small");
    refused(picture_of({{{150, 150}, 110, red}}, {300, 300}), {150, 150}, "too large");
    refused(picture_of({{middle, 30, red, 0.4}}), middle, "round");
    refused(picture_of({{middle, 15, red}, {middle + Vec2{17, 0}, 9, red}}), middle, "round");
    refused(picture_of({{{10, 80}, 15, red}}), {10, 80}, "edge of the picture");
    refused(picture_of({{{18, 80}, 15, red}}), {18, 80}, "edge of the picture");
}

TEST_CASE("a dot that is drawn on photographs of wood is followed") {
    for (const std::string name : {"wood_holes_10_0000.jpg", "cnc_router_table_overhead.jpg"}) {
        const auto path = shared_file("data/workpieces/" + name);
        if (!path) return;
        const cv::Mat photo = cv::imread(*path);
        cv::RNG random(3);

        int found = 0;
        for (int trial = 0; trial < 30; ++trial) {
            const cv::Rect part{random.uniform(0, photo.cols - 120),
                                random.uniform(0, photo.rows - 120), 120, 120};
            DotScene scene{{}, {}, photo(part), {{{60, 60}, 14, {60, 150, 20}}}};
            const cv::Mat first = film(scene, random);
            if (!why_not_learnt(first, {60, 60}).empty()) continue;

            // The ground stays behind, which is harder than a card that goes with the dot.
            const Vec2 truth{random.uniform(50.0, 70.0), random.uniform(50.0, 70.0)};
            scene.paints[0].pixel = truth;
            const auto spot = track_target(film(scene, random),
                                           vision::learn_target(first, {60, 60}), {60, 60}, 20);
            if (!spot) continue;
            ++found;
            CHECK(length(spot->pixel - truth) < 0.35);
        }
        CAPTURE(name);
        CHECK(found >= 10);
    }
}

}  // namespace
}  // namespace reticle::test
