// Programs as CAM packages posted them.
#include <map>

#include <doctest/doctest.h>

#include "core/base/files.hpp"
#include "core/gcode/abilities.hpp"
#include "core/gcode/limits.hpp"
#include "core/gcode/placement.hpp"
#include "core/gcode/reader.hpp"
#include "core/gcode/summary.hpp"
#include "core/gcode/tool_change.hpp"
#include "tests/core/gcode/helpers.hpp"
#include "tests/support/files.hpp"

namespace reticle::gcode {
namespace {

const std::map<std::string, std::string> refused{
    {"cncjs_g92offset.nc", "Line 28: 'g92' needs X, Y or Z"},
    {"cncjs_helical_thread.nc", "Line 2: This needs the size of tool 8"},
    {"fusion360_grbl_sheeptile.nc", "Line 14: A cutting move has no feed rate"},
    {"linuxcnc_lathe_g76.ngc", "Line 25: This needs the size of tool 1"},
};

void check_placed_and_written(const Program& program) {
    const Affine map =
        Affine::shifting({100, 50}) * Affine::turning(0.5) * Affine::scaling({1.0001, -1});
    std::vector<Vec3> image = path_of(program);
    for (Vec3& point : image) point = with_z(map(point.xy()), point.z);

    const Program placed = place(program, map);
    const Program for_linuxcnc = written_and_read_back(placed, Dialect::linuxcnc);
    CHECK(distance_between(image, path_of(for_linuxcnc)) <= 0.005);

    const Program for_grbl =
        written_and_read_back(spell_out_tool_changes(placed, {}), Dialect::grbl);
    CHECK(summarize(for_grbl).cut_length ==
          doctest::Approx(summarize(placed).cut_length).epsilon(1e-3));
}

TEST_CASE("of the real files, only the one from LightBurn is for a laser") {
    const auto folder = test::shared_file("data/gcode");
    if (!folder) return;
    for (const auto& entry : std::filesystem::directory_iterator(*folder)) {
        const std::string name = entry.path().filename();
        if (!entry.is_regular_file() || refused.contains(name)) continue;
        CAPTURE(name);
        CHECK(is_laser_program(read_program_file(entry.path())) == name.starts_with("lightburn"));
    }
}

TEST_CASE("each real file is cut where it is placed, or refused for a true reason") {
    const auto folder = test::shared_file("data/gcode");
    if (!folder) return;
    for (const auto& entry : std::filesystem::directory_iterator(*folder)) {
        if (!entry.is_regular_file()) continue;
        const std::string name = entry.path().filename();
        CAPTURE(name);
        if (refused.contains(name)) {
            CHECK(
                says(refusal_of_file(read_file(entry.path(), most_file_bytes)), refused.at(name)));
        } else if (name == "vectric_rotary_a.gcode") {
            CHECK_THROWS_AS(check_placed_and_written(read_program_file(entry.path())), Refusal);
        } else {
            check_placed_and_written(read_program_file(entry.path()));
        }
    }
}

}  // namespace
}  // namespace reticle::gcode
