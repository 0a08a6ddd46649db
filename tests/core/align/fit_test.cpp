#include "core/align/fit.hpp"

#include <random>

#include <doctest/doctest.h>

#include "core/align/search.hpp"
#include "core/align/symmetry.hpp"

namespace reticle::align {
namespace {

std::vector<Match> seen_through(const Affine& truth, const std::vector<Vec2>& marks) {
    std::vector<Match> matches;
    matches.reserve(marks.size());
    for (const Vec2 mark : marks) matches.push_back({mark, truth(mark)});
    return matches;
}

std::vector<Mark> circles(const std::vector<Vec2>& centres) {
    std::vector<Mark> marks;
    marks.reserve(centres.size());
    for (const Vec2 centre : centres) marks.push_back({centre, MarkShape::circle, 4});
    return marks;
}

bool objects(const std::vector<Match>& matches, Material material, std::string_view word) {
    return objection(best_fit(matches), material).find(word) != std::string::npos;
}

const std::vector<Vec2> rectangle{{0, 0}, {200, 0}, {200, 100}, {0, 100}};

}  // namespace

TEST_CASE("three or more marks recover any turn, stretches and shift") {
    std::mt19937 random(2);
    const auto within = [&](double a, double b) {
        return std::uniform_real_distribution(a, b)(random);
    };
    for (int i = 0; i < 200; ++i) {
        const double turn = within(-179, 179);
        const Vec2 stretch{within(0.86, 1.14), within(0.86, 1.14)};
        const Affine truth = Affine::shifting({within(-500, 0), within(-500, 0)}) *
                             Affine::turning(radians(turn)) * Affine::scaling(stretch);
        const Fit fit =
            best_fit(seen_through(truth, {rectangle.begin(), rectangle.begin() + 3 + i % 2}));
        CHECK(fit.turn() == doctest::Approx(turn));
        CHECK(length(fit.stretch() - stretch) < 1e-9);
        CHECK(std::abs(fit.skew()) < 1e-7);
        CHECK(length(fit.placement({31, 77}) - truth({31, 77})) < 1e-8);
        CHECK(objection(fit, Material::print).empty());
    }
}

TEST_CASE("fewer marks, or marks in a row, fit fewer things") {
    const Affine truth =
        Affine::shifting({5, 6}) * Affine::turning(0.3) * Affine::scaling({1.01, 1.01});
    for (const std::vector<Vec2>& marks :
         {std::vector<Vec2>{{0, 0}, {100, 50}}, {{0, 0}, {100, 0.5}, {200, 0}}}) {
        const Fit fit = best_fit(seen_through(truth, marks));
        CHECK(fit.model == Model::similarity);
        CHECK(length(fit.placement({0, 80}) - truth({0, 80})) < 1e-9);
    }
    CHECK(best_fit({{{1, 1}, {4, 5}}}).placement == Affine::shifting({3, 4}));
    CHECK(best_fit({{{0, 0}, {4, 5}, radians(10)}}).turn() == doctest::Approx(10));
}

TEST_CASE("skew is fitted, and its sign says that the axes close up") {
    const Fit fit = best_fit(seen_through({{1, 0}, direction(radians(89)), {}}, rectangle));
    CHECK(fit.skew() == doctest::Approx(1));
}

TEST_CASE("three marks fit any affine map, so the material bounds it") {
    const std::vector<Match> matches{{{0, 0}, {0, 0}}, {{200, 0}, {203, 0}}, {{0, 100}, {0, 100}}};
    CHECK(best_fit(matches).worst_residual() < 1e-9);
    CHECK(objects(matches, Material::rigid, "+1.50 %"));
    CHECK(objection(best_fit(matches), Material::print).empty());

    CHECK(objects(seen_through(Affine::scaling({1, -1}), rectangle), Material::print, "mirror"));
    CHECK(objects(seen_through(Affine::scaling({0.84, 1}), rectangle), Material::print, "stretch"));
    CHECK(objects(seen_through({{1, 0}, direction(radians(85)), {}}, rectangle), Material::print,
                  "square"));
}

TEST_CASE("a fourth mark out of place shows in the residuals") {
    std::vector<Match> matches = seen_through({}, rectangle);
    matches[2].machine.x += 1.2;
    CHECK(best_fit(matches).worst_residual() == doctest::Approx(0.3));
    CHECK(objects(matches, Material::print, "disagree"));
}

TEST_CASE("symmetric marks are known for it") {
    CHECK(symmetries(circles(rectangle)).size() == 1);
    CHECK(symmetries(circles({{0, 0}, {90, 0}, {90, 90}, {0, 90}})).size() == 3);
    CHECK(symmetries(circles({{0, 0}, {70, 20}})).size() == 1);
    CHECK(symmetries(circles({{0, 0}, {200, 0}, {0, 100}})).empty());
    std::vector<Mark> one_square = circles(rectangle);
    one_square[0].shape = MarkShape::square;
    CHECK(symmetries(one_square).empty());
}

TEST_CASE("the search route passes over the second mark, wherever the sheet allows it to be") {
    std::mt19937 random(3);
    const auto within = [&](double a, double b) {
        return std::uniform_real_distribution(a, b)(random);
    };
    for (int i = 0; i < 150; ++i) {
        const Affine view = Affine::turning(within(0, pi)) * Affine::scaling({20, 14});
        const Vec2 mark = direction(within(0, 2 * pi)) * within(20, 200);
        const Affine truth = i % 2 == 0 ? Affine::turning(radians(within(-34, 34))) *
                                              Affine::scaling(Vec2::all(within(0.86, 1.14)))
                                        : Affine::turning(within(-pi, pi));
        const auto route =
            search_route(regions_for(mark, {{{}, {}}}, Material::print), view.x_axis, view.y_axis);
        CHECK(std::ranges::any_of(route, [&](Vec2 place) {
            return Box2{{-0.5, -0.5}, {0.5, 0.5}}.contains(view.inverse()(truth(mark) - place));
        }));
    }
}

}  // namespace reticle::align
