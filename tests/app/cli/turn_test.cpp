#include <doctest/doctest.h>
#include <nlohmann/json.hpp>

#include "core/base/files.hpp"
#include "tests/support/process.hpp"

namespace reticle::test {
namespace {

Finished turn(const ScratchFolder& folder, const std::string& sample,
              std::vector<std::string> options) {
    options.insert(options.begin(),
                   {"turn", "assets/samples/" + sample + ".dxf", "-o", folder / "out.nc", "--tools",
                    "assets/samples/lathe-tools.toml", "--json"});
    return run_reticle(options);
}

TEST_CASE("turn writes a program and a picture, and check agrees with what it says") {
    const ScratchFolder folder;
    const Finished run = turn(folder, "shaft",
                              {"--stock-diameter", "28", "--face", "1", "--chuck", "15,80",
                               "--part-off", "--without", "9", "--picture", folder / "plan.png"});
    REQUIRE(run.exit_code == 0);
    const auto report = nlohmann::json::parse(run.out);
    const auto check =
        nlohmann::json::parse(run_reticle({"check", folder / "out.nc", "--json"}).out);
    CHECK(check["seconds"].get<double>() ==
          doctest::Approx(report["seconds"].get<double>()).epsilon(0.02));
    CHECK(check["warnings"].empty());
    REQUIRE(check["tools"].size() == report["tools"].size());
    CHECK(report["tools"].back()["number"] == 4);
    CHECK(report["unused"].back()["why"] == "It was left out.");
    CHECK(report["unreached_area"].get<double>() < 0.05);
    CHECK(read_file(folder / "plan.png", 1U << 24U).starts_with("\x89PNG"));
}

TEST_CASE("turn cuts threads only for LinuxCNC, and leaves no file when it refuses") {
    const ScratchFolder folder;
    const auto refusal = [&](const std::vector<std::string>& options) {
        const Finished run = turn(folder, "stud", options);
        CHECK(run.exit_code == 1);
        CHECK(!std::filesystem::exists(folder / "out.nc"));
        return doctest::String(run.out.c_str());
    };
    CHECK(refusal({"--stock-diameter", "25", "--thread", "M12x1"}) ==
          doctest::Contains("--dialect linuxcnc"));
    CHECK(refusal({"--stock-diameter", "20"}) == doctest::Contains("thicker stock"));
    CHECK(refusal({"--stock-diameter", "25", "--dialect", "linuxcnc", "--thread", "M12x1@-25"}) ==
          doctest::Contains("none at that Z"));
    CHECK(turn(folder, "stud", {}).exit_code == 2);
    REQUIRE(turn(folder, "stud",
                 {"--stock-diameter", "25", "--dialect", "linuxcnc", "--thread", "M18x1.5@-25"})
                .exit_code == 0);
    CHECK(read_file(folder / "out.nc", 1U << 24U).find(" K1.5\n") != std::string::npos);
}

}  // namespace
}  // namespace reticle::test
