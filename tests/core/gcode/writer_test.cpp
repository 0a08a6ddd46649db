#include "core/gcode/writer.hpp"

#include <map>
#include <sstream>

#include <doctest/doctest.h>

#include "tests/core/gcode/helpers.hpp"

namespace reticle::gcode {
namespace {

TEST_CASE("a writer opens with the modes that it relies on") {
    CHECK(written_lines({}, Dialect::grbl, 0) == std::vector<std::string>{"G21 G90 G17 G94"});
    CHECK(says(written_lines({}, Dialect::linuxcnc, 0).at(1), "G91.1"));
}

TEST_CASE("what has not changed is not written") {
    CHECK(written(read("G0 X1 Y2 Z3 / G1 X1 Y2 Z-0.00001 / G1 X1.50 Y2 F600 / X1.5 / Y3 F50.25")) ==
          "G0 X1 Y2 Z3 / G1 Z0 F600 / X1.5 / Y3 F50.25");
    CHECK(written(read("M3 / S100 / M3 S100 / M4 / M5 / S200")) == "M3 / S100 / M4 S100 / M5");
}

TEST_CASE("each line names the step that it serves, within the range asked for") {
    const auto program = std::make_shared<Program>(read("G0 Z1 / G91 G28 Z0 / G90 Z2 / Z3"));
    Writer writer(program, Dialect::grbl, 1, 3);
    std::vector<std::size_t> steps;
    while (const auto line = writer.next()) steps.push_back(line->step);
    CHECK(steps == std::vector<std::size_t>{1, 1, 1, 2});
}

TEST_CASE("a writer that starts after a tool change assumes nothing") {
    const Program program = read("G56 G0 X1 Y2 Z3 / G1 X2 / T2 M6 / G1 X3");
    CHECK(written(program, Dialect::grbl, 4) == "G56 / G1 X3 Y2 Z3 F600");
    CHECK(written(read("G0 X1 Y2 / M6 / G2 X3 I1"), Dialect::grbl, 2) ==
          "G1 X1 Y2 F600 / G2 X3 Y2 I1 J0");
}

TEST_CASE("LinuxCNC gets M6, G43 and M1, and GRBL gets stops") {
    const Program program = read("T2 M6 / G0 G43 H2 Z5 / M1 / G49");
    CHECK(written(program, Dialect::linuxcnc) == "T2 M6 / G43 H2 / G0 Z5 / M1 / G49");
    CHECK(written(program, Dialect::grbl) == "M0 / G0 Z5 / M0");
}

TEST_CASE("after LinuxCNC's M6 an axis moves when the program names it, and no sooner") {
    CHECK(written(read("G0 X1 Y1 Z5 / T2 M6 / X1 / G43 Z5"), Dialect::linuxcnc) ==
          "G0 X1 Y1 Z5 / T2 M6 / G0 X1 Y1 / G43 / Z5");
}

TEST_CASE("the spindle that LinuxCNC's M6 stopped runs again before the next cut") {
    CHECK(written(read("M3 S100 / T2 M6 S200 / M0 / G0 Z1 / G1 Z0"), Dialect::linuxcnc) ==
          "M3 S100 / T2 M6 / M0 / G0 Z1 / M3 S200 / G1 Z0 F600 / M5");
    CHECK(says(written(read("M3 S100 / T2 M6 / G1 Z0"), Dialect::linuxcnc), "M6 / M3 S100 / G1"));
}

TEST_CASE("rounding does not build up") {
    std::string lines = "G0 X0 Y0 / G91";
    for (int i = 0; i < 10'000; ++i) lines += " / X0.00014";
    CHECK(written(read(lines)).ends_with("X1.4"));
}

TEST_CASE("the longest numbers still fit a GRBL line") {
    const Program program = read(
        "G0 X-91111.1111 Y-91111.1111 Z0 / "
        "G2 X-99333.3333 Y-99333.3333 Z-99998.9999 I-4111.1111 J-4111.1111 F9999.999");
    const std::string line = written_lines(program, Dialect::grbl, 0).back();
    CHECK(line.starts_with("G2"));
    CHECK(line.size() < 80);
}

TEST_CASE("a full circle is whole only where GRBL cannot mistake it") {
    CHECK(written(read("G0 X0 Y0 / G2 I5")) == "G0 X0 Y0 / G2 X0 Y0 I5 J0 F600");
    CHECK(written(read("G0 X0 Y0 / G2 I3 J4")) ==
          "G0 X0 Y0 / G2 X6 Y8 I3 J4 F600 / G2 X0 Y0 I-3 J-4");
    CHECK(written(read("G0 X0 Y0 / G2 Y0.00002 I5")) == "G0 X0 Y0");
}

/// Follows written XY moves by GRBL's documented rules, in its single precision.
struct SinglePrecisionController {
    float work_offset = -987.654F;
    float x = 0;
    float y = 0;
    double travelled = 0;
    bool error_33 = false;

    void run(const std::string& line) {
        std::map<char, float> words;
        std::istringstream stream(line);
        for (std::string word; stream >> word;) words[word[0]] = std::stof(word.substr(1));
        const float to_x = words.contains('X') ? words['X'] + work_offset : x;
        const float to_y = words.contains('Y') ? words['Y'] + work_offset : y;
        if (words.contains('I')) {
            turn(to_x, to_y, words['I'], words['J'], words['G'] == 2);
        } else if (!line.starts_with("G0")) {
            travelled += std::hypot(to_x - x, to_y - y);
        }
        x = to_x;
        y = to_y;
    }

    void turn(float to_x, float to_y, float i, float j, bool clockwise) {
        const float end_x = to_x - (x + i);
        const float end_y = to_y - (y + j);
        const float radius = std::hypot(i, j);
        const float change = std::abs(std::hypot(end_x, end_y) - radius);
        error_33 = error_33 || (change > 0.005F && (change > 0.5F || change > radius / 1000));
        const float angle = std::atan2(j * end_x - i * end_y, -i * end_x - j * end_y);
        const double sweep = clockwise ? -angle : angle;
        travelled += radius * (sweep > 5e-7 ? sweep : sweep + 2 * pi);
    }
};

TEST_CASE("GRBL accepts every written arc, and never mistakes a sliver for a circle") {
    std::mt19937 random(3);
    for (int round = 0; round < 20'000; ++round) {
        const double radius = std::pow(10, uniform(random, -1, 3));
        const double sliver = std::pow(10, uniform(random, -6.5, 0.5));
        const double sweep = round % 3 == 0 ? sliver : round % 3 == 1 ? 2 * pi - sliver : 2 * pi;
        const double flaw = round % 2 == 0 ? 0 : uniform(random, -0.02, 0.02);
        const double sense = random() % 2 == 0 ? 1 : -1;
        const double start = round % 5 == 0 ? 0 : uniform(random, -pi, pi);
        const Vec2 centre{uniform(random, -500, 500), uniform(random, -500, 500)};

        const Vec3 from = with_z(centre + direction(start) * radius, 0);
        const Move arc{.to = with_z(centre + direction(start + sense * sweep) * (radius + flaw), 0),
                       .centre = with_z(centre, 0),
                       .feed = 600,
                       .motion = sense > 0 ? Motion::counterclockwise : Motion::clockwise};
        SinglePrecisionController grbl;
        for (const auto& line : written_lines({{{Move{.to = from}}, {arc}}}, Dialect::grbl, 0)) {
            grbl.run(line);
        }
        CAPTURE(round);
        REQUIRE_FALSE(grbl.error_33);
        REQUIRE(std::abs(grbl.travelled - radius * sweep) < 0.1);
    }
}

TEST_CASE("an arc whose radii differ by a file's rounding stays an arc, and stays in place") {
    for (const char* arc : {"G2 X10.02 I5", "G2 X0.02 Y-0.1 I5", "G3 X5 Y-4.98 Z-1 I5"}) {
        const Program program = read(std::string("G0 X0 Y0 Z0 / ") + arc);
        const Program sent = written_and_read_back(program, Dialect::grbl);
        CAPTURE(arc);
        CHECK(moves_of(sent).back().is_arc());
        CHECK(distance_between(path_of(program), path_of(sent)) < 0.005);
    }
}

}  // namespace
}  // namespace reticle::gcode
