#include "core/gcode/prompts.hpp"

#include <doctest/doctest.h>

#include "core/gcode/reader.hpp"

namespace reticle::gcode {

TEST_CASE("a wait has its own comment, or the one just before it") {
    const std::string text =
        "(Header)\r\nG21\r\nG0 Z5\r\nG0 X1\r\nM0\r\nM0 (Turn it over)\r\nN7 (MSG, Ca\xF1on "
        "50%s)\r\nM5\r\nM1\r\nT2 M6 ; V-bit\r\n";
    const std::map<std::uint32_t, std::string> expected{
        {6, "Turn it over"}, {9, "Cañon 50%s"}, {10, "V-bit"}};
    CHECK(find_prompts(text, read_program(text)) == expected);
}

}  // namespace reticle::gcode
