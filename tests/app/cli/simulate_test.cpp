#include <fstream>

#include <nlohmann/json.hpp>
#include <opencv2/imgcodecs.hpp>

#include "tests/shop/bench.hpp"
#include "tests/support/process.hpp"

namespace reticle::test {

using nlohmann::json;

TEST_CASE("simulate cuts the sample, and draws it") {
    const ScratchFolder folder;
    const Finished run = run_reticle({"simulate", "--json", "--picture", folder / "cut.png"});
    REQUIRE(run.exit_code == 0);
    const json report = json::parse(run.out);
    CHECK(report["completed"] == true);
    CHECK(report["max_error"] < 0.03);
    CHECK(report["max_error"] > 0);
    CHECK(report["placement"]["angle"].get<double>() == doctest::Approx(8).epsilon(1e-3));
    CHECK(report["slips"] == json::array());
    CHECK(cv::imread(folder / "cut.png").cols >= 1600);
}

TEST_CASE("simulate does the same job through the Marlin driver") {
    const Finished run = run_reticle({"simulate", "--json", "--driver", "marlin"});
    REQUIRE_MESSAGE(run.exit_code == 0, run.out);
    CHECK(json::parse(run.out)["max_error"] < 0.03);
}

TEST_CASE("simulate corrects a slip with each driver that can be, and else stops") {
    for (const std::string driver : {"marlin", "parport", "nk105"}) {
        const Finished run = run_reticle({"simulate", "--json", "--driver", driver, "--supervise",
                                          "correct", "--slip", "y,-0.2,29"});
        INFO(run.out);
        const json report = json::parse(run.out);
        REQUIRE(report["slips"].size() == 1);
        CHECK(report["slips"][0]["axis"] == "Y");
        CHECK(report["slips"][0]["size"].get<double>() == doctest::Approx(-0.2).epsilon(0.02));
        CHECK(report["completed"] == (driver != "nk105"));
        CHECK(run.exit_code == (driver == "nk105" ? 1 : 0));
        CHECK(report.value("error_after_correction", 0.0) < 0.06);
    }
}

TEST_CASE("a slip that nobody watches spoils the cut, and one that makes no sense is refused") {
    const json report = json::parse(run_reticle({"simulate", "--json", "--slip=X,0.5,29"}).out);
    CHECK(report["max_error"] > 0.45);
    CHECK(report["slips"].empty());
    for (const char* slip : {"A,1,5", "X,nan,5", "X,1", "X,1,0", "X,1,2.5"})
        CHECK(run_reticle({"simulate", "--slip", slip}).exit_code == 2);
    CHECK(holds(run_reticle({"simulate", "--slip", "X,1,999"}).err, "ends at line"));
}

TEST_CASE("simulate finds each published part from overhead, and refines it") {
    for (const auto& [find, part, place, refine] :
         {std::array{"corner", "plate", "110,100,45", "probe"},
          {"outline", "cam", "290,150,30", "camera"},
          {"outline", "disc", "120,160,0", "camera"}}) {
        const Finished run = run_reticle({"simulate", "--json", "--find", find, "--part", part,
                                          "--place", place, "--refine", refine});
        REQUIRE_MESSAGE(run.exit_code == 0, run.out);
        INFO(run.out);
        const json report = json::parse(run.out);
        CHECK(report["overhead"]["error"] < 0.1);
        CHECK(report["overhead"]["angle_error"] < 0.05);
        CHECK(report["refined"]["error"] < 0.03);
        CHECK(report["max_error"] < 0.03);
    }
}

TEST_CASE("a corner's edge is not followed from the top of a thin wall on to its foot") {
    const Finished run = run_reticle({"simulate", "--json", "--find", "corner", "--place",
                                      "136,158,30", "--seed", "2", "--refine", "none"});
    REQUIRE_MESSAGE(run.exit_code == 0, run.out);
    CHECK(json::parse(run.out)["overhead"]["error"] < 0.1);
}

TEST_CASE("simulate finds a piece by its program's own contour") {
    const ScratchFolder folder;
    const std::string job = folder.write(
        "job.nc",
        "M3 S1 G0 X5 Y5 Z2\nG1 Z-1 F3000\nX90\nY30\nG3 X60 Y60 R30\nG1 X5 Y45\nY5\nG0 Z2\n");
    for (const char* find : {"outline", "corner"}) {
        const Finished run =
            run_reticle({"simulate", job, "--json", "--find", find, "--place=420,330,-160"});
        REQUIRE_MESSAGE(run.exit_code == 0, run.out);
        CHECK(json::parse(run.out)["max_error"] < 0.03);
    }
}

TEST_CASE("simulate bends the cut to a bowed print") {
    const Finished run = run_reticle({"simulate", "--json", "--bow", "1"});
    REQUIRE_MESSAGE(run.exit_code == 0, run.out);
    const json report = json::parse(run.out);
    CHECK(report["placement"]["bent"] == true);
    CHECK(report["max_error"] < 0.1);
}

TEST_CASE("the trace follows the print, by this test's own geometry") {
    const ScratchFolder folder;
    const std::string job = folder.write("job.nc",
                                         "(MARK X0 Y0 S4)\n(MARK X80 Y0 D3)\n(MARK X0 Y60 D3)\nG21 "
                                         "M3 S1 G0 X60 Y30 Z2\nG1 Z-1 F900\nG3 I-20\nG0 Z2\n");
    REQUIRE(run_reticle({"simulate", job, "--place=120,90,-21", "--stretch", "1.02,0.97", "--seed",
                         "9", "--trace", folder / "trace.csv"})
                .exit_code == 0);

    const Affine to_program = (Affine::shifting({120, 90}) * Affine::turning(radians(-21)) *
                               Affine::scaling({1.02, 0.97}))
                                  .inverse();
    std::ifstream file(folder / "trace.csv");
    std::string header;
    file >> header;
    CHECK(header == "t,x,y,z");
    std::optional<Vec3> before;
    double cut = 0;
    double time = 0;
    char comma = 0;
    for (Vec3 at; file >> time >> comma >> at.x >> comma >> at.y >> comma >> at.z; before = at) {
        REQUIRE(length(at - before.value_or(at)) <= 0.5);
        if (at.z > -0.9) continue;
        REQUIRE(std::abs(length(to_program(at.xy()) - Vec2{40, 30}) - 20) < 0.03);
        cut += length(at.xy() - before->xy());
    }
    CHECK(cut == doctest::Approx(2 * pi * 20).epsilon(0.02));
}

TEST_CASE("simulate refuses what the machine would, and leaves no file") {
    const ScratchFolder folder;
    const auto error_of = [&](std::vector<std::string> more) {
        more.insert(more.begin(), {"simulate", "--json", "--trace", folder / "trace.csv"});
        const Finished run = run_reticle(more);
        CHECK(run.exit_code == 1);
        CHECK_FALSE(std::filesystem::exists(folder / "trace.csv"));
        return json::parse(run.out)["error"].get<std::string>();
    };
    CHECK(holds(error_of({"--stretch", "1.01,1", "--material", "rigid"}), "stretch"));
    CHECK(holds(error_of({"--place", "2000,100,0"}), "travel"));
    CHECK(holds(error_of({folder.write("plain.nc", "G21 G0 X1 Y1\n"), "--place", "50,50,10"}),
                "no MARK"));
}

TEST_CASE("wrong usage is exit 2, and JSON if that was asked for") {
    for (const std::vector<std::string>& wrong :
         std::vector<std::vector<std::string>>{{"simulate", "--place", "1,2"},
                                               {"simulate", "--stretch", "nan,1"},
                                               {"simulat"},
                                               {"--window", "big"}}) {
        std::vector<std::string> words = wrong;
        words.emplace_back("--json");
        const Finished run = run_reticle(words);
        CHECK(run.exit_code == 2);
        CHECK(json::parse(run.out).contains("error"));
    }
    for (const char* command : {"run", "simulate"})
        CHECK(holds(run_reticle({command, "--help"}).out, "Example:"));
}

}  // namespace reticle::test
