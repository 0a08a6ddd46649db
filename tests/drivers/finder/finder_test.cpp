// The finder against simulated boards behind real ports.
#include "app/wiring/finder.hpp"

#include <regex>

#include <doctest/doctest.h>
#include <fmt/format.h>

#include "tests/shop/served_board.hpp"

namespace reticle::test {
namespace {

using sim::Firmware;
using Via = ServedBoard::Via;

}  // namespace

TEST_CASE("each controller is found and named, and is asked only harmless questions") {
    ServedBoard grbl(Via::pty);
    ServedBoard grblhal(Via::socket, ServedBoard::plain_machine(Firmware::grblhal));
    ServedBoard fluidnc(Via::socket, ServedBoard::plain_machine(Firmware::fluidnc));
    ServedBoard mute(Via::socket, ServedBoard::plain_machine(),
                     [](std::string& reply) { reply.clear(); });
    const std::vector<FoundController> found = find_controllers(
        {"/dev/null", grbl.port(), "no:address", mute.port(), grblhal.port(), fluidnc.port()}, {});

    std::vector<std::string> told;
    told.reserve(found.size());
    for (const auto& [port, baud, driver, firmware] : found) {
        told.push_back(fmt::format("{} {} {} {}", port, baud, driver, firmware));
    }
    INFO(fmt::format("{}", fmt::join(told, "; ")));
    CHECK(told == std::vector{grbl.port() + " 115200 grbl Grbl 1.1h",
                              grblhal.port() + " 115200 grbl grblHAL 1.1f",
                              fluidnc.port() + " 115200 grbl FluidNC v4.0.5"});
    for (ServedBoard* board : {&grbl, &grblhal, &fluidnc, &mute}) {
        CHECK(std::regex_match(board->truth().received, std::regex(R"((\?\$I\n|M115\n)+)")));
        CHECK(board->truth().moved == Vec3{});
    }
}

TEST_CASE("a Marlin that listens at 250000 baud is found there") {
    ServedBoard board(Via::pty, ServedBoard::plain_machine(Firmware::marlin));
    board.listen_only_at(250000);
    const std::vector<FoundController> found = find_controllers({board.port()}, {});
    REQUIRE(found.size() == 1);
    CHECK(found[0].baud == 250000);
    CHECK(found[0].driver == "marlin");
    CHECK(found[0].firmware == "Marlin 2.1.2");
}

TEST_CASE("a search that is called off asks nothing more") {
    ServedBoard board(Via::pty);
    std::stop_source source;
    source.request_stop();
    CHECK(find_controllers({board.port()}, source.get_token()).empty());
    CHECK(board.truth().received.empty());
}

}  // namespace reticle::test
