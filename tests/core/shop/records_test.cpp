#include <doctest/doctest.h>

#include "core/base/files.hpp"
#include "core/shop/history.hpp"
#include "core/shop/journal.hpp"
#include "tests/support/files.hpp"

namespace reticle::test {

TEST_CASE("8: a format 1 journal opens whole, and survives being saved") {
    const Journal expected{
        .name = "señal.nc",
        .file =
            "/media/stick/se\xF1"
            "al.nc",
        .fingerprint = "00c0ffee00c0ffee",
        .arrangement = {{3, 4}, 90, 1.5, true},
        .finished_line = 86,
        .next = {87, 2},
        .overrides = {70, 50, 110},
        .homed = true,
        .work_system = 1,
        .zero = {-500, -380.5, -90},
        .marks = {{-430, -350}, {-280, -329}},
        .surface =
            Surface{{{{0, 0}, {20, 10}}, 3, 2, {0, 0.1, 0.2, -0.1, 0, 0.05}}, 0.25, 0, true}};
    CHECK(read_journal("tests/fixtures/journal-format-1.toml") == expected);
    const ScratchFolder folder;
    write_journal(folder / "journal.toml", expected);
    CHECK(read_journal(folder / "journal.toml") == expected);
}

TEST_CASE("8: a journal that is cut short is refused") {
    const ScratchFolder folder;
    const std::string text = read_file("tests/fixtures/journal-format-1.toml", 9999);
    for (std::size_t size = 0; size < text.find("mirrored"); ++size) {
        CHECK_THROWS_AS(read_journal(folder.write("journal.toml", text.substr(0, size))), Refusal);
    }
}

TEST_CASE("8: a format 1 history opens whole, and survives being saved") {
    const History expected{
        {PastEvent::Kind::alarm, "", "A limit switch was hit.", 0, 0, 1'797'800'100},
        {PastEvent::Kind::interrupted, "señal.nc", "", 86, 125, 1'797'800'000}};
    CHECK(read_history("tests/fixtures/history-format-1.toml") == expected);
    const ScratchFolder folder;
    write_history(folder / "history.toml", expected);
    CHECK(read_history(folder / "history.toml") == expected);
}

}  // namespace reticle::test
