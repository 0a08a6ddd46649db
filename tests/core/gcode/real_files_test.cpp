// Programs as CAM packages posted them.
#include <map>

#include <doctest/doctest.h>

#include "core/base/files.hpp"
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
    {"cncjs_helical_thread.nc", "Line 2: 'G42' (cutter compensation)"},
    {"fusion360_grbl_sheeptile.nc", "Line 14: A cutting move has no feed rate"},
    {"fusion360_linuxcnc_multitool.ngc", "Line 648: 'G81' (a canned cycle)"},
    {"linuxcnc_flowsnake_oword.ngc", "Line 5: 'o1000 sub' is an O-word"},
    {"linuxcnc_g81_g98.ngc", "Line 18: 'g81' (a canned cycle)"},
    {"linuxcnc_g81_g99.ngc", "Line 18: 'g81' (a canned cycle)"},
    {"linuxcnc_lathe_g76.ngc", "Line 23: 'o100 sub' is an O-word"},
    {"vectric_rotary_a.gcode", "Line 8: 'A0.000' moves an axis other than"},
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
        } else {
            check_placed_and_written(read_program_file(entry.path()));
        }
    }
}

}  // namespace
}  // namespace reticle::gcode
