#include <random>

#include <doctest/doctest.h>
#include <fmt/core.h>

#include "core/gcode/reader.hpp"
#include "core/gcode/summary.hpp"
#include "core/marking/choice.hpp"
#include "tests/support/files.hpp"

namespace reticle::marking {
namespace {

constexpr std::string_view outline = "G0 X20 Y20\nG1 Z-1\nX80\nY60\nX20\nY20\nG0 Z5\n";

gcode::Program read(const std::string& moves) {
    return gcode::read_program("G21 F600 M3 S9000 G0 Z5\n" + moves);
}

std::string circle(Vec2 at, double size, double depth = 1) {
    return fmt::format("G0 X{:.4f} Y{:.4f}\nG0 Z{}\nG1 Z{}\nG2 I{:.4f}\nG0 Z5\n", at.x + size / 2,
                       at.y, 1.2 - depth, -depth, -size / 2);
}

/// A regular polygon; with four sides, a square along the axes.
std::string polygon(Vec2 at, double radius, int sides, double turn = pi / 4) {
    std::string text;
    for (int i = 0; i <= sides; ++i) {
        const Vec2 corner = at + direction(turn + 2 * pi * i / sides) * radius;
        text += fmt::format("G{} X{:.4f} Y{:.4f}\n{}", i == 0 ? 0 : 1, corner.x, corner.y,
                            i == 0 ? "G1 Z-1\n" : "");
    }
    return text + "G0 Z5\n";
}

Choice all_left_out(const Figures& figures) {
    Choice choice;
    for (const Figure& figure : figures.all) choice.push_back({figure.mark, true});
    return choice;
}

}  // namespace

TEST_CASE("circles and squares are found however they are drawn, and nothing else is") {
    std::mt19937 random(1);
    const auto within = [&](double a, double b) {
        return std::uniform_real_distribution(a, b)(random);
    };
    for (int round = 0; round < 50; ++round) {
        const Vec2 at{within(-200, 200), within(100, 200)};
        const double size = within(1, 10);
        const Figures figures = find_figures(
            read(circle(at, size) + polygon(at + Vec2{20, 0}, size / 2, 48) +
                 polygon(at + Vec2{40, 0}, size / std::sqrt(2.0), 4) +
                 polygon(at + Vec2{60, 0}, size / 2, 6) + polygon(at + Vec2{80, 0}, size / 2, 3) +
                 polygon(at + Vec2{100, 0}, size / 2, 4, 0.3) + circle(at + Vec2{130, 0}, 14) +
                 std::string(outline)));
        REQUIRE(figures.all.size() == 3);
        for (std::size_t i = 0; i < 3; ++i) {
            const Mark& mark = figures.all[i].mark;
            CHECK(length(mark.centre - at - Vec2{20.0 * static_cast<double>(i), 0}) < 0.003);
            CHECK(std::abs(mark.size - size) < 0.005);
            CHECK(mark.shape == (i < 2 ? MarkShape::circle : MarkShape::square));
        }
    }
}

TEST_CASE("a hatched square is one figure") {
    std::string text;
    for (int row = 0; row <= 20; ++row)
        text += fmt::format("G0 X0 Y{:.1f}\nG1 Z0\nX4\nG0 Z5\n", row * 0.2);
    const Figures figures = find_figures(read(text));
    REQUIRE(figures.all.size() == 1);
    CHECK(figures.all[0].mark.shape == MarkShape::square);
    CHECK(figures.all[0].mark.centre == Vec2{2, 2});
}

TEST_CASE("a mark that is left out is not entered at all, even by the rapids of later passes") {
    const std::string pecked = "G0 X50 Y0\nG0 Z1\nG1 Z-2\nG0 Z1\nG0 Z-1.8\nG1 Z-4\nG0 Z5\n";
    const gcode::Program program =
        read(circle({0, 0}, 4) + pecked + std::string(outline) + circle({0, 0}, 4, 2));
    const Figures figures = find_figures(program);
    REQUIRE(figures.all.size() == 2);
    CHECK(figures.all[1].is_hole());

    const gcode::Program cut = apply(program, figures, all_left_out(figures));
    CHECK(cut.marks.size() == 2);
    CHECK(gcode::summarize(cut).cut_length == doctest::Approx(6 + 200));
    for (const gcode::Step& step : cut.steps) {
        const auto* move = std::get_if<gcode::Move>(&step.action);
        if (move != nullptr && move->to.y < 10) CHECK(move->to.z >= 5);
    }
    CHECK(gcode::summarize(apply(program, figures, {{figures.all[0].mark, false}})).cut_length ==
          gcode::summarize(program).cut_length);
}

TEST_CASE("a tool that draws only marks is offered, and is not asked for once they are left out") {
    const gcode::Program program = read("T7 M6\n" + circle({0, 0}, 3) + circle({100, 0}, 3) +
                                        "T2 M6\n" + std::string(outline));
    const Figures figures = find_figures(program);
    CHECK(figures.marking_tools == std::vector{7});
    CHECK(gcode::summarize(apply(program, figures, all_left_out(figures))).tools == std::vector{2});
}

TEST_CASE("a mark from which the program rapids away at depth cannot be left out") {
    const gcode::Program program = read("G0 X2 Y0\nG1 Z-1\nG2 I-2\nG0 X30\nG0 Z5\n");
    const Figures figures = find_figures(program);
    CHECK_THROWS_WITH(apply(program, figures, all_left_out(figures)),
                      doctest::Contains("cannot be left out"));
}

TEST_CASE("a choice is kept by the file's contents, and format 1 opens whole") {
    const test::ScratchFolder folder;
    CHECK(choice_file("f", "G0 X1") != choice_file("f", "G0 X2"));
    CHECK(choice_file("f", "a").filename() == "af63dc4c8601ec8c.toml");  // FNV-1a's published value

    write_choice(folder / "again.toml", read_choice("tests/fixtures/marks-format-1.toml"));
    const Choice choice = read_choice(folder / "again.toml");
    REQUIRE(choice.size() == 2);
    CHECK(choice[0].mark.centre == Vec2{10, -5.5});
    CHECK(choice[0].left_out);
    CHECK(choice[1].mark.shape == MarkShape::square);
    CHECK(choice[1].mark.size == 3);
    write_choice(folder / "none.toml", {});
    CHECK(read_choice(folder / "none.toml").empty());
}

}  // namespace reticle::marking
