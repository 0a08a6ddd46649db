// `reticle run`, as another process, over a real pty and a real socket.
#include <csignal>

#include <nlohmann/json.hpp>

#include "tests/shop/bench.hpp"
#include "tests/shop/served_board.hpp"
#include "tests/support/process.hpp"

namespace reticle::test {
namespace {

using Via = ServedBoard::Via;
using nlohmann::json;

constexpr std::string_view small_job =
    "G21\nM3 S9000\nG0 X-5 Y-5 Z0\nG1 Z-1 F3000\nG2 X-15 I-5\nG1 Y-8\nG0 Z-0.5\nM30\n";
constexpr std::string_view two_tools =
    "G21\nT1 M6\nM3 S9000\nG0 X-5 Y-5 Z2\nG1 Z-1 F3000\nT2 M6\nG0 X-9\n";

std::vector<std::string> arguments(const ScratchFolder& folder, std::string_view text,
                                   const ServedBoard& board,
                                   std::vector<std::string> more = {"--yes"}) {
    more.insert(more.begin(),
                {"run", folder.write("job.nc", text), "--port", board.port(), "--json"});
    return more;
}

}  // namespace

TEST_CASE("run streams a job and reports where it ended") {
    for (const Via via : {Via::pty, Via::socket}) {
        const ScratchFolder folder;
        ServedBoard board(via);
        const Finished run = run_reticle(arguments(folder, small_job, board));
        REQUIRE_MESSAGE(run.exit_code == 0, run.out);
        CHECK(json::parse(run.out) ==
              json{{"completed", true}, {"finished_line", 8}, {"position", {-15, -8, -0.5}}});
        CHECK(holds(run.err, "not homed"));
        CHECK(length(board.truth().moved - Vec3{-15, -8, -0.5}) < 1e-6);
        CHECK_FALSE(board.truth().spindle_on);
    }
}

TEST_CASE("run streams to Marlin, named by --dialect or by the profile") {
    const ScratchFolder folder;
    const std::string profile = folder.write("machine.toml", "format = 1\ndriver = 'marlin'\n");
    for (const auto& [option, value] :
         {std::pair{"--dialect", std::string("marlin")}, {"--profile", profile}}) {
        ServedBoard board(Via::socket, ServedBoard::plain_machine(sim::Firmware::marlin));
        const Finished run =
            run_reticle(arguments(folder, small_job, board, {"--yes", option, value}));
        REQUIRE_MESSAGE(run.exit_code == 0, run.out);
        CHECK(json::parse(run.out)["position"] == json{-15, -8, -0.5});
        CHECK(length(board.truth().moved - Vec3{-15, -8, -0.5}) < 1e-6);
        CHECK_FALSE(board.truth().spindle_on);
    }
}

TEST_CASE("run asks first, and only a yes moves the machine") {
    const ScratchFolder folder;
    ServedBoard board(Via::socket);
    for (const char* answer : {"", "\n", "no\n"}) {
        CHECK(run_reticle(arguments(folder, small_job, board, {}), answer).exit_code == 1);
        CHECK(board.truth().moved == Vec3{});
    }
    CHECK(run_reticle(arguments(folder, small_job, board, {}), "y\n").exit_code == 0);
}

TEST_CASE("run waits at a tool change, with the spindle off") {
    const ScratchFolder folder;
    ServedBoard board(Via::socket);
    const Finished unanswered = run_reticle(arguments(folder, two_tools, board));
    CHECK(unanswered.exit_code == 1);
    CHECK(json::parse(unanswered.out)["line"] == 6);
    CHECK(length(board.truth().moved - Vec3{-5, -5, 2}) < 1e-6);
    CHECK_FALSE(board.truth().spindle_on);
    CHECK(run_reticle(arguments(folder, two_tools, board), "\n").exit_code == 0);
    CHECK(board.truth().moved.x == doctest::Approx(-9));
}

TEST_CASE("Ctrl-C brings the machine to a controlled stop") {
    const ScratchFolder folder;
    ServedBoard board(Via::socket);
    Process process(reticle_command(arguments(folder, "G21 M3 S9000\nG1 X-400 Y0 F1500\n", board)));
    REQUIRE(board.wait_until([](const auto& truth) { return truth.moved.x < -5; }));
    process.signal(SIGINT);
    const Finished run = process.wait();
    CHECK(run.exit_code == 1);
    const ServedBoard::Truth truth = board.truth();
    CHECK_FALSE(truth.moving);
    CHECK_FALSE(truth.spindle_on);
    CHECK(truth.received.find('!') < truth.received.find('\x18'));
    CHECK(json::parse(run.out)["position"][0].get<double>() == doctest::Approx(truth.moved.x));
}

TEST_CASE("run gives the line that the controller refused") {
    const ScratchFolder folder;
    ServedBoard board(Via::socket, ServedBoard::plain_machine(),
                      [oks = 0](std::string& reply) mutable {
                          if (reply == "ok\r\n" && ++oks == 4 + 4)
                              reply = "error:22\r\n";  // after the four questions
                      });
    const Finished run = run_reticle(arguments(folder, small_job, board));
    CHECK(run.exit_code == 1);
    const json report = json::parse(run.out);
    CHECK(report["line"] == 4);
    CHECK(report["completed"] == false);
    CHECK(holds(report["error"].get<std::string>(), "feed"));
}

TEST_CASE("run does not touch a locked machine unless told to, and checks the travel") {
    const ScratchFolder folder;
    ServedBoard board(Via::socket, sim::Memory::router({}));
    CHECK(holds(run_reticle(arguments(folder, small_job, board)).out, "--home"));
    CHECK(board.truth().moved == Vec3{});
    const Finished run =
        run_reticle(arguments(folder, "G21 G0 X600 Y470\nX700\n", board, {"--yes", "--home"}));
    CHECK(json::parse(run.out)["line"] == 2);
    CHECK(length(board.truth().moved - Vec3{59, 49, 29}) < 0.01);  // homed, and no more
}

TEST_CASE("run says why a port will not do") {
    const ScratchFolder folder;
    const std::string job = folder.write("job.nc", small_job);
    const Finished absent = run_reticle({"run", job, "--port", folder / "ttyUSB9", "--yes"});
    CHECK(absent.exit_code == 1);
    CHECK(holds(absent.err, "nothing is plugged in"));
    CHECK(holds(run_reticle({"run", job, "--port", job, "--yes"}).err, "not a serial port"));
    CHECK(run_reticle({"run", job}).exit_code == 2);
}

}  // namespace reticle::test
