// Files as people save them.
#include "core/gcode/syntax/text.hpp"

#include <doctest/doctest.h>
#include <fmt/core.h>

#include "core/gcode/reader.hpp"
#include "core/gcode/syntax/pages.hpp"
#include "tests/core/gcode/helpers.hpp"

namespace reticle::gcode {
namespace {

using namespace std::string_literals;

std::string widened(std::u32string_view text, std::size_t width, bool big_endian) {
    std::string bytes;
    for (const char32_t character : text) {
        for (std::size_t i = 0; i < width; ++i) {
            bytes += static_cast<char>(character >> (8 * (big_endian ? width - 1 - i : i)));
        }
    }
    return bytes;
}

TEST_CASE("a byte-order mark does not hide the first word") {
    CHECK(moves_of(read_program("\xEF\xBB\xBFG20\nG0 X1")).back().to.x == 25.4);
}

TEST_CASE("UTF-16 and UTF-32 are read in either byte order, with or without a mark") {
    // The bytes of these two letters are those of ')' and of a line end.
    const std::u32string text = U"G21 (\u0429\u010A X9)\r\nG0 X1 Y2\r\n";
    for (const std::size_t width : {2U, 4U}) {
        for (const bool big_endian : {false, true}) {
            CHECK(written(read_program(widened(text, width, big_endian))) == "G0 X1 Y2");
            CHECK(written(read_program(widened(U"\uFEFF" + text, width, big_endian))) ==
                  "G0 X1 Y2");
        }
    }
    CHECK(says(refusal_of_file(widened(text, 2, false) + "G"), "middle of a character"));
}

TEST_CASE("no byte of a comment is written") {
    CHECK(written(read("G1 X1 Y0 (go! \xC4 3\xD7 4?) ; \x85~")) == "G1 X1 Y0 F600");
    CHECK(written(read("G0 Z1 (" + std::string(300, '!') + ")")) == "G0 Z1");
}

TEST_CASE("every kind of line end counts once") {
    for (const char* end : {"\n", "\r\n", "\r", "\r\r\n"}) {
        CHECK(read_program(fmt::format("G21{0}{0}G0 X1 Y1{0}", end)).steps.back().line == 3);
    }
}

TEST_CASE("a line, or its end, may lie across two pages") {
    const std::string filler(page_bytes - 12, '\n');
    for (std::size_t shift = 0; shift < 16; ++shift) {
        const Program program = read_program(std::string(shift, ' ') + filler + "G0 X1 Y2\r\r\nX3");
        CHECK(written(program) == "G0 X1 Y2 / X3");
        CHECK(program.steps.back().line == filler.size() + 2);
    }
}

TEST_CASE("a closing Ctrl-Z is ignored, and one in the middle is refused") {
    CHECK(written(read_program("G0 X1 Y1\r\n\x1A\0\0"s)) == "G0 X1 Y1");
    CHECK(refusal_of_file("G0 X1\n\x1A\nG0 X2").starts_with("Line 2: "));
}

TEST_CASE("binary and empty files are refused") {
    CHECK(says(refusal_of_file("\x89PNG\r\n\x1A\n\0\0\0\rIHDR"s), "binary file"));
    CHECK(says(refusal_of_file(""), "no G-code"));
    CHECK(says(refusal_of_file("%\n(nothing)\n%"), "no G-code"));
}

TEST_CASE("an endless binary file is refused from its first pages") {
    CHECK_THROWS_WITH(read_program_file("/dev/zero"), doctest::Contains("binary file"));
}

TEST_CASE("a quotation is short and printable") {
    CHECK(quote("a\x1B[2J\xFF") == "'a?[2J?'");
    CHECK(quote(std::string(500, 'X')).size() < 40);
}

}  // namespace
}  // namespace reticle::gcode
