#include <doctest/doctest.h>
#include <nlohmann/json.hpp>

#include "core/base/files.hpp"
#include "tests/support/process.hpp"

namespace reticle::test {
namespace {

struct Converted {
    int exit_code;
    nlohmann::json report;
    std::string file;
};

/// The output file is there beforehand, and holds "old".
Converted convert(std::string_view program, std::vector<std::string> options) {
    const ScratchFolder folder;
    const auto output = folder.write("out.nc", "old");
    options.insert(options.begin(),
                   {"convert", folder.write("in.nc", program), "-o", output, "--json"});
    const Finished run = run_reticle(options);
    return {run.exit_code, nlohmann::json::parse(run.out), read_file(output, 1'000'000)};
}

TEST_CASE("convert scales, then rotates, then shifts the moves and the marks") {
    const Converted result = convert("(MARK X10 Y0 S2)\nG21 G0 X1 Y0 (aside)\nG2 X11 I5 F100\n",
                                     {"--scale", "2,2", "--rotate", "90", "--shift=-3,4"});
    CHECK(result.exit_code == 0);
    CHECK(result.report == nlohmann::json::parse(R"({"moves": 2, "warnings": []})"));
    CHECK(result.file ==
          "(MARK X-3 Y24 S4)\nG21 G90 G17 G94\nG0 X-3 Y6\nG2 X-3 Y26 I0 J10 F100\nM2\n");
}

TEST_CASE("convert spells a tool change out for GRBL, and keeps M6 for LinuxCNC") {
    const std::string_view program = "G21 G0 X1 Y1 Z5\nZ1\nT2 M6\nX2\n";
    CHECK(convert(program, {})
              .file.ends_with("Z1\nZ5\n(Change to tool 2)\nM0\nG0 Z5\nX2 Y1\nZ1\nM2\n"));
    CHECK(convert(program, {"--dialect", "linuxcnc"}).file.ends_with("Z1\nT2 M6\nG0 X2 Y1\nM2\n"));
}

TEST_CASE("convert writes each dialect's own comments and ending") {
    const std::string_view program = "(MARK X1 Y2 D3)\nG21 G0 X1 Y1 Z5\nG4 P1.5\n";
    CHECK(convert(program, {"--dialect", "marlin"}).file ==
          "; MARK X1 Y2 D3\nG21\nG90\nG0 X1 Y1 Z5 F3000\nG4 P1500\nM400\n");
    CHECK(convert(program, {"--dialect", "nk105"}).file ==
          "'MARK X1 Y2 D3\nG21 G90 G17\nG0 X1 Y1 Z5\nG4 P1500\nM2\n");
}

TEST_CASE("convert refuses a tap for GRBL with its line, and keeps it for LinuxCNC") {
    const std::string_view program = "G21 S500 M3\nG0 X1 Y1 Z5\nG33.1 Z-3 K1\n";
    CHECK(convert(program, {}).report.at("line") == 3);
    CHECK(
        convert(program, {"--dialect", "linuxcnc"}).file.ends_with("G33.1 Z-3 K1\nG80\nM5\nM2\n"));
}

TEST_CASE("convert starts from a line in every dialect, and names the tool") {
    const std::string_view program = "G21 T3 M6\nG0 X1 Y1 Z5\nM3 S9000\nG1 Z-1 F100\n(on)\nX9\n";
    const Converted grbl = convert(program, {"--from-line", "5", "--shift", "10,0"});
    CHECK(grbl.report.at("tool") == 3);
    CHECK(grbl.report.at("first_line") == 6);
    CHECK(grbl.file ==
          "(Start with tool 3)\nG21 G90 G17 G94\nG0 Z5\nM3 S9000\nG4 P3\nX11 Y1\n"
          "G1 Z-1 F100\nX19\nM5\nM2\n");
    for (const char* dialect : {"linuxcnc", "marlin", "nk105"}) {
        const std::string file = convert(program, {"--from-line=6", "--dialect", dialect}).file;
        CAPTURE(file);
        std::size_t at = 0;
        for (const char* part : {"tool 3", "G0 Z5", "M3 S9000", "G4", "X1 Y1", "G1 Z-1", "X9"}) {
            at = file.find(part, at);
        }
        CHECK(at != std::string::npos);
    }
    CHECK(convert(program, {"--from-line", "7"}).report.at("line") == 7);
    CHECK(run_reticle({"convert", "in.nc", "-o", "out.nc", "--from-line", "0"}).exit_code == 2);
}

TEST_CASE("the last lines of a laser program are still written for a laser") {
    const std::string_view program = "G21 M4 S800 F900\nG0 X0 Y0\nG1 X5\nG0 Y1\nG1 X1\nX2\nG0 Y0\n";
    CHECK(convert(program, {"--from-line", "6", "--dialect", "linuxcnc"})
              .file.ends_with("G0 X1 Y1\nM3 S0\nG1 X2 F900 S800\nG0 Y0 S0\nM5\nM2\n"));
}

TEST_CASE("a post's idle A0 does not stop a three-axis machine") {
    const ScratchFolder folder;
    const auto file = folder.write("in.nc", "G21 G0 X1 Y1 Z5 A0\nG1 X9 F600\nG91 G28 A0\n");
    CHECK(run_reticle({"simulate", file}).exit_code == 0);
}

TEST_CASE("a refused convert leaves the old output as it was") {
    for (const Converted& result : {convert("G0 X1 Y1\nG84 Z-1 R1 F100 S500 M3\n", {}),
                                    convert("G0 X1 Y1\n", {"--scale", "1,0"})}) {
        CHECK(result.exit_code == 1);
        CHECK(result.report.contains("error"));
        CHECK(result.file == "old");
    }
}

}  // namespace
}  // namespace reticle::test
