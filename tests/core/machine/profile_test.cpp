// Safety rule 8.
#include "core/machine/profile.hpp"

#include "core/base/files.hpp"
#include "tests/shop/bench.hpp"
#include "tests/support/files.hpp"

namespace reticle::test {
namespace {

const std::filesystem::path format_1 = "tests/fixtures/profile-format-1.toml";

void check_is_the_fixture(const Profile& profile) {
    CHECK(profile.port == "/dev/ttyUSB0");
    CHECK(profile.laser == true);
    CHECK(profile.programs ==
          Conventions{gcode::DwellUnit::milliseconds, true, false, true, {31, 100}});
    CHECK(profile.baud == 230400);
    CHECK(profile.camera == "http://127.0.0.1:8080/video");
    CHECK(profile.material == align::Material::rigid);
    CHECK(profile.calibration ==
          Calibration{{640, 480, {0.04, 0.0012}, {0.0012, -0.04}, 0.025}, {38.7, -20.5}, 5, 0.12});
    CHECK(profile.keep_outs ==
          std::vector<KeepOut>{{{{-320, -210}, {-280, -190}}, -60}, {{{-50, -50}, {-20, -20}}}});
    CHECK(profile.safe_height == 15);
    CHECK(profile.park == Vec2{-10, -12});
    const ProbeKit& kit = profile.probe;
    CHECK(std::vector{kit.plate, kit.block_top, kit.block_wall, kit.reach, kit.fast, kit.slow} ==
          std::vector<double>{15.2, 9.5, 8, 30, 200, 25});
    CHECK(kit.setter == Vec2{-20, -400});
    CHECK(profile.limits.max_rate == Vec3{6000, 6000, 3000});
    CHECK(profile.limits.acceleration == Vec3{500, 500, 300});
}

}  // namespace

TEST_CASE("8: a format 1 overhead camera opens whole, and one that looks nowhere is refused") {
    const std::filesystem::path fixture = "tests/fixtures/profile-format-1-overhead.toml";
    const Lens lens{1280, 720, {987.3, 986.6}, {647.2, 352.9}, {-0.11, 0.06}};
    const Tie tie{{lens, {-400, -320, 330}},
                  0.02,
                  12,
                  0.05,
                  400,
                  Vec2{-1, -1},
                  {{{-590, -420}, MarkShape::circle, 12}}};
    CHECK(read_profile(fixture).overheads ==
          std::vector<Overhead>{{"/dev/video2:1280x720", LensCalibration{lens, 0.2, 0.001}, tie}});

    const ScratchFolder folder;
    std::string text = read_file(fixture, 9999);
    text.replace(text.find("[0, 0, -1]"), 10, "[0, 0, 0]");
    CHECK(holds(refusal_of([&] { read_profile(folder.write("bad.toml", text)); }), "looks down"));
}

TEST_CASE("8: a format 1 profile opens whole, and survives being saved") {
    const ScratchFolder folder;
    check_is_the_fixture(read_profile(format_1));
    write_profile(folder / "new/machine.toml", read_profile(format_1));
    check_is_the_fixture(read_profile(folder / "new/machine.toml"));
}

TEST_CASE("8: a profile as Notepad saves it reads the same") {
    const ScratchFolder folder;
    std::string utf8 = "\xEF\xBB\xBF";
    std::string utf16 = "\xFF\xFE";
    for (const char c : read_file(format_1, 9999)) {
        for (const char each : c == '\n' ? std::string("\r\n") : std::string(1, c)) {
            utf8 += each;
            utf16 += {each, '\0'};
        }
    }
    check_is_the_fixture(read_profile(folder.write("utf8.toml", utf8)));
    check_is_the_fixture(read_profile(folder.write("utf16.toml", utf16)));
}

TEST_CASE("8: what is not wholly understood is refused with its line") {
    const ScratchFolder folder;
    const auto verdict = [&](std::string_view text) {
        return refusal_of([&] { read_profile(folder.write("p.toml", text)); });
    };
    CHECK(holds(verdict("port = 'x'\n"), "'format' is missing"));
    CHECK(holds(verdict("format = 2\n"), "newer Reticle"));
    CHECK(
        holds(verdict("format = 1\n[[keepout]]\n"), "Line 2: p.toml: 'keepout' is not a setting"));
    CHECK(holds(verdict("format = 1\n\nbaud = 'fast'\n"), "Line 3"));
    CHECK(holds(verdict("format = 1\n[[keep_out]]\nfrom = [0, nan]\nto = [1, 1]\n"), "Line 3"));
    CHECK(holds(verdict("format = 1\nport = \n"), "Line 2"));
    CHECK(holds(verdict("format = 1\na = " + std::string(100'000, '[')), "Line 2"));
}

TEST_CASE("8: an unreadable profile is kept and reported, even after the next save") {
    const ScratchFolder folder;
    const auto path = folder.write("machine.toml", "format = 1\nport = /dev/tty\n");
    const OpenedProfile opened = open_profile(path);
    CHECK(holds(opened.complaint, "machine.toml.unreadable-1"));
    write_profile(path, opened.profile);
    CHECK(read_file(folder / "machine.toml.unreadable-1", 99) == "format = 1\nport = /dev/tty\n");
    CHECK(open_profile(path).complaint.empty());
    CHECK(open_profile(folder / "absent.toml").complaint.empty());
}

}  // namespace reticle::test
