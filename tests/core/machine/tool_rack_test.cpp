#include "core/machine/tool_rack.hpp"

#include "core/machine/profile.hpp"
#include "tests/shop/bench.hpp"
#include "tests/support/files.hpp"

namespace reticle::test {

TEST_CASE("8: a format 1 rack opens whole, and an edit keeps the rest of it") {
    const ScratchFolder folder;
    ToolRack rack = read_tool_rack("tests/fixtures/tools-format-1.toml");
    REQUIRE(rack.size() == 2);
    CHECK(rack[0] == Tool{.number = 1,
                          .name = "Downcut",
                          .diameter = 6,
                          .flute_length = 20,
                          .feed = 600,
                          .plunge = 200,
                          .rpm = 12000,
                          .stepdown = 2,
                          .stepover = 0.4});
    CHECK(rack[1] == Tool{.number = 2,
                          .kind = "insert",
                          .side = "outside",
                          .front_angle = 85,
                          .back_angle = 5,
                          .nose_radius = 0.4,
                          .edge_length = 12});

    tool_numbered(rack, 0).diameter = 3.175;
    write_tool_rack(folder / "tools.toml", rack);
    CHECK(read_tool_rack(folder / "tools.toml") == rack);
    CHECK(read_options({}, rack).tools.at(1).diameter == 6);
    CHECK_FALSE(read_options({}, rack).tools.contains(2));
}

TEST_CASE("a rack written by hand needs no format, but its faults are refused") {
    const ScratchFolder folder;
    const auto verdict = [&](std::string_view text) {
        return refusal_of([&] { read_tool_rack(folder.write("t.toml", text)); });
    };
    CHECK(verdict("[[tool]]\nnumber = 1\nkind = 'Vee'\ndiameter = 6\nangle = 60\n").empty());
    CHECK(holds(verdict("[[tool]]\nnumber = 1\n[[tool]]\nnumber = 1\n"), "Line 4"));
    CHECK(holds(verdict("[[tool]]\nnumber = 1\ndiameter = -6\n"), "Line 3"));
    CHECK(holds(verdict("[[tool]]\nnumber = 1\ndiamter = 6\n"), "diamter"));
}

}  // namespace reticle::test
