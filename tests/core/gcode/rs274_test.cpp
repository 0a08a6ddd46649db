// LinuxCNC's interpreter judges both the reader and the writer.
#include "tests/support/rs274.hpp"

#include <doctest/doctest.h>
#include <fmt/format.h>

#include "core/base/files.hpp"
#include "core/gcode/adapt.hpp"
#include "core/gcode/limits.hpp"
#include "core/gcode/placement.hpp"
#include "core/gcode/reader.hpp"
#include "tests/core/gcode/canon.hpp"
#include "tests/core/gcode/helpers.hpp"
#include "tests/core/gcode/random_program.hpp"

namespace reticle::gcode {
namespace {
namespace fs = std::filesystem;

constexpr double tolerance = 0.01;

std::map<int, double> diameters() {
    std::map<int, double> rack;
    for (int tool = 1; tool <= 200; ++tool) rack[tool] = tool == 2 ? 6 : 1.5;
    return rack;
}

class Judge {
public:
    explicit Judge(const fs::path& root) : rs274_(root, diameters()) {
        for (const auto& [tool, diameter] : diameters()) options_.tools[tool].diameter = diameter;
    }
    ~Judge() { fmt::print("{} programs agree with rs274, within {:.4f} mm\n", agreed, worst_); }

    /// Checks the paths where both accept the program. Otherwise says who did not, and why.
    std::string compare(std::string_view text, Dialect dialect = Dialect::linuxcnc) {
        // Many files have no end code, and rs274 insists on one.
        const auto calls = rs274_.run(std::string(text) + "\nM2\n");
        Program program;
        try {
            program = read_program(text, options_);
        } catch (const Refusal& refusal) {
            return (calls ? "Reticle refuses. " : "Both refuse. ") + refusal.told();
        }
        if (!calls) return "rs274 refuses. " + rs274_.complaint();

        const std::vector<Vec3> expected = cuts_of_calls(*calls);
        check_close(cuts_of(program), expected);
        check_written(program, placement_for(program), dialect, expected);
        ++agreed;
        return "";
    }

    int agreed = 0;

private:
    /// In turn: turned and shifted; mirrored; stretched, so that arcs become segments.
    Affine placement_for(const Program& program) const {
        if (program.is_turning) return {};
        if (std::ranges::any_of(moves_of(program), [](Move move) { return move.has_a; })) {
            return Affine::shifting({30, 0});
        }
        const Vec2 scale =
            std::array<Vec2, 3>{{{1, 1}, {1, -1}, {1.02, 0.99}}}[std::size_t(agreed % 3)];
        return Affine::shifting({100, 50}) * Affine::turning(0.5) * Affine::scaling(scale);
    }

    void check_written(const Program& program, const Affine& map, Dialect dialect,
                       std::vector<Vec3> image) {
        for (Vec3& point : image) point = with_z(map(point.xy()), point.z);
        const auto lines = written_lines(adapt(place(program, map), dialect), dialect, 0);
        // Both runs start at program zero.
        const auto calls = rs274_.run(fmt::format("G21 G0 X{} Y{}\n{}\nM2\n", map.shift.x,
                                                  map.shift.y, fmt::join(lines, "\n")));
        CAPTURE(rs274_.complaint());
        CHECK(calls.has_value());
        if (calls) check_close(cuts_of_calls(*calls), image);
    }

    void check_close(const std::vector<Vec3>& path, const std::vector<Vec3>& expected) {
        const double distance = distance_between(path, expected);
        CHECK(distance <= tolerance);
        worst_ = std::max(worst_, distance);
    }

    test::Rs274 rs274_;
    ReadOptions options_;
    double worst_ = 0;
};

/// Prints each file that is not compared. Returns how many of those rs274 accepts.
int compare_folder(Judge& judge, const fs::path& folder, std::string_view ending) {
    std::vector<fs::path> files(fs::directory_iterator(folder), {});
    std::ranges::sort(files);
    int refused = 0;
    for (const fs::path& file : files) {
        const std::string name = file.filename();
        if (!fs::is_regular_file(file) || !name.ends_with(ending)) continue;
        CAPTURE(name);
        const std::string verdict = judge.compare(read_file(file, most_file_bytes));
        if (!verdict.empty()) fmt::print("{}: {}\n", name, verdict);
        if (verdict.starts_with("Reticle refuses")) ++refused;
    }
    return refused;
}

TEST_CASE("real programs cut the path that rs274 gives, before and after a placement") {
    const auto root = test::Rs274::find();
    const auto folder = test::shared_file("data/gcode");
    if (!root || !folder) return;
    Judge judge(*root);
    CHECK(compare_folder(judge, *folder, "") == 0);
    CHECK(judge.agreed >= 20);
}

TEST_CASE("LinuxCNC's own samples cut the path that rs274 gives, or are refused") {
    const auto root = test::Rs274::find();
    if (!root) return;
    Judge judge(*root);
    compare_folder(judge, *root / "usr/share/linuxcnc/ncfiles", ".ngc");
    CHECK(judge.agreed >= 20);
}

TEST_CASE("random programs cut the path that rs274 gives, in every dialect") {
    const auto root = test::Rs274::find();
    if (!root) return;
    Judge judge(*root);
    for (unsigned seed = 0; seed < 48; ++seed) {
        const std::string program = random_program(seed);
        CAPTURE(program);
        CHECK(judge.compare(program, static_cast<Dialect>(seed % 4)) == "");
    }
}

TEST_CASE("compensated outlines match rs274's, and what it calls a gouge is refused") {
    const auto root = test::Rs274::find();
    if (!root) return;
    Judge judge(*root);
    for (unsigned seed = 0; seed < 100; ++seed) {
        const std::string program = random_compensated_outline(seed);
        CAPTURE(program);
        const std::string verdict = judge.compare(program);
        CAPTURE(verdict);
        CHECK((verdict.empty() || verdict.starts_with("Both refuse")));
    }
    CHECK(judge.agreed >= 70);
}

TEST_CASE("threads and taps match rs274's") {
    const auto root = test::Rs274::find();
    if (!root) return;
    Judge judge(*root);
    for (const char* lines : {
             "G18 G7 G0 X20 Z2\nG76 P1.5 Z-20 I-4 J0.4 K1.8 R1.5 Q29.5 H1 E1 L3",
             "G18 G8 G0 X3 Z-20\nG76 P1 Z2 I1 J0.2 K0.6 Q30 E0.5 L1",
             "G18 G7 G0 X20 Z2\nG96 S80 D2000\nG95 G1 X10 F0.1\nG33 X11 Z-9 K2\nG3 X15 Z-11 K-2",
             "G0 X1 Y1 Z5\nG98 G84 X3 Z-4 R1 F500\nX6\nG80\nG33.1 Z-3 K0.8\nM4\nG99 G74 X9 Z-4 R1",
             "G0 X1 Y1 Z5\nG93 G1 X9 A40 F2\nG2 I3 A90 F4\nG1 Y7 F3",
         }) {
        CAPTURE(lines);
        CHECK(judge.compare(std::string("G21 S500 M3\n") + lines) == "");
    }
}

}  // namespace
}  // namespace reticle::gcode
