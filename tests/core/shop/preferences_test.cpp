#include "core/shop/preferences.hpp"

#include <doctest/doctest.h>

#include "core/base/refusal.hpp"
#include "tests/support/files.hpp"

namespace reticle {
namespace {

TEST_CASE("the panel's settings of format 1 are read whole, and written back the same") {
    const Preferences expected{.language = "pt",
                               .light = true,
                               .inches = true,
                               .guided = true,
                               .machine = "2",
                               .watched_folder = "/srv/share/Peças",
                               .recent_files = {"/media/STICK/Pe\xE7"
                                                "a 100%.nc",
                                                "/home/shop/sign 50%.nc"},
                               .keys = {{"pause", "F5"}},
                               .macros = {{"Warm up", {"M3 S6000", "G4 P60", "M5"}}},
                               .typed_lines = {"$$", "G0 X0"}};
    CHECK(read_preferences("tests/fixtures/panel-format-1.toml") == expected);

    const test::ScratchFolder folder;
    write_preferences(folder / "panel.toml", expected);
    CHECK(read_preferences(folder / "panel.toml") == expected);
}

TEST_CASE("a path of any bytes is kept") {
    Preferences odd;
    for (int byte = 1; byte < 256; ++byte) {
        odd.recent_files.emplace_back(std::string("/a%41") + static_cast<char>(byte));
    }
    odd.watched_folder = "escaped:%41";
    const test::ScratchFolder folder;
    write_preferences(folder / "panel.toml", odd);
    CHECK(read_preferences(folder / "panel.toml") == odd);
}

TEST_CASE("settings from a later Reticle are refused") {
    const test::ScratchFolder folder;
    CHECK_THROWS_AS(read_preferences(folder.write("panel.toml", "format = 2\n")), Refusal);
}

}  // namespace
}  // namespace reticle
