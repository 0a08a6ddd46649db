#include "core/align/warp.hpp"

#include <random>

#include <doctest/doctest.h>

#include "core/align/constellation.hpp"

namespace reticle::align {
namespace {

/// A 300 x 200 mm print, bent by a smooth shape that differs with the seed.
class Print {
public:
    Print(unsigned seed, double bow)
        : random_(seed),
          bow_(bow),
          phase_(between(0, 1)),
          place_(Affine::shifting({between(0, 99), between(0, 99)}) *
                 Affine::turning(between(-pi, pi))) {}

    double between(double least, double most) {
        return std::uniform_real_distribution(least, most)(random_);
    }
    Vec2 truth(Vec2 at) const {
        return place_(
            at + Vec2{0.3 * std::sin(at.y / 80 + phase_), std::sin(pi * at.x / 300 + phase_ / 3)} *
                     bow_);
    }
    std::vector<Match> marks(const std::vector<Vec2>& places) {
        std::vector<Match> matches;
        matches.reserve(places.size());
        for (const Vec2 at : places)
            matches.push_back({at, truth(at) + Vec2{between(-0.01, 0.01), between(-0.01, 0.01)}});
        return matches;
    }

private:
    std::mt19937 random_;
    double bow_;
    double phase_;
    Affine place_;
};

std::vector<Vec2> grid(int columns, int rows) {
    std::vector<Vec2> points;
    for (int row = 0; row < rows; ++row) {
        for (int column = 0; column < columns; ++column)
            points.push_back({300.0 * column / (columns - 1), 200.0 * row / (rows - 1)});
    }
    return points;
}

std::vector<Vec2> round_the_edge() {
    std::vector<Vec2> points = grid(5, 3);
    points.erase(points.begin() + 6, points.begin() + 9);
    return points;
}

}  // namespace

TEST_CASE("twelve marks follow a bow of 1 mm to 0.1 mm, and the doubt covers the error") {
    for (unsigned seed = 0; seed < 40; ++seed) {
        CAPTURE(seed);
        Print print(seed, 1);
        const std::vector<Match> marks = print.marks(seed % 2 == 0 ? grid(4, 3) : round_the_edge());
        const Affine placement = best_fit(marks).placement;
        const Warp warp(marks);
        CHECK_FALSE(dissenter(marks, Material::print));
        for (const Vec2 at : grid(13, 9)) {
            const double error = length(placement(warp(at)) - print.truth(at));
            CHECK(error < 0.1);
            CHECK(error < 4 * warp.doubt_at(at));
        }
    }
}

TEST_CASE("a true print is not bent") {
    for (unsigned seed = 0; seed < 40; ++seed)
        CHECK(Warp(Print(seed, 0).marks(grid(2 + static_cast<int>(seed % 3), 2))).is_flat());
}

TEST_CASE("a misprinted mark is named, on a flat print or a bowed one") {
    for (unsigned seed = 0; seed < 48; ++seed) {
        CAPTURE(seed);
        const bool bowed = seed >= 24;
        Print print(seed, bowed ? 1 : 0);
        std::vector<Match> marks = print.marks(seed % 24 < 12 ? grid(4, 3) : round_the_edge());
        const double by = bowed ? 1.5 : 0.4;
        marks[seed % 12].machine = marks[seed % 12].machine + direction(print.between(0, 7)) * by;
        for (const Material material :
             {Material::print, bowed ? Material::print : Material::rigid}) {
            const std::optional<Dissent> dissent = dissenter(marks, material);
            REQUIRE(dissent);
            CHECK(dissent->match == seed % 12);
            CHECK(dissent->by == doctest::Approx(by).scale(0).epsilon(0.3));
        }
    }
}

TEST_CASE("scattered points are told apart among others, however they lie") {
    for (unsigned seed = 0; seed < 40; ++seed) {
        CAPTURE(seed);
        Print print(seed, 1);
        Constellation sky{.least_scale = 0.85, .most_scale = 1.15};
        for (const Vec2 at : grid(3, 3))
            sky.known.push_back(at + Vec2{print.between(-30, 30), print.between(-20, 20)});
        for (const Vec2 at : sky.known) sky.seen.push_back(print.truth(at));
        const std::size_t hidden = seed % 9;
        sky.seen[hidden] = print.truth({-150, -150});
        for (int i = 0; i < 10; ++i)
            sky.seen.push_back(print.truth({print.between(-100, 400), print.between(260, 300)}));

        Reading truth;
        for (std::size_t i = 0; i < 9; ++i)
            truth.push_back(i == hidden ? std::nullopt : std::optional(i));
        CHECK(std::ranges::count(readings_of(sky), truth) == 1);
    }
}

}  // namespace reticle::align
