// Quick taps, real keys, and the lock.
#include <random>

#include "core/shop/preferences.hpp"
#include "tests/panel/operator.hpp"
#include "tests/shop/bench.hpp"
#include "tests/shop/served_board.hpp"

namespace reticle::test {
namespace {

bool moving(const ServedBoard::Truth& truth) {
    return truth.moving;
}

std::vector<std::string> on_board(const ScratchFolder& files, const ServedBoard& board) {
    return {"--profile",
            files.write("machine.toml", "format = 1\nport = '" + board.port() + "'\n")};
}

}  // namespace

TEST_CASE("of 200 quick taps at 100 ms frames none is lost, and none lands on another key") {
    const ScratchFolder files;
    const Operator person(files, {"--simulate"}, "1280x800",
                          {"RETICLE_FRAME_DELAY=100", "XDG_CONFIG_HOME=" + files.path().string()});
    for (const char* id : {"Console", "Macros…"}) person.tap(id);
    person.tap_text("Add a macro");
    person.wait_for_target("q");

    constexpr std::string_view letters = "1234567890qwertyuiopasdfghjklzxcvbnm";
    std::mt19937 random(4);
    std::string typed;
    std::vector<std::string> taps;
    while (typed.size() < 200) {
        typed += letters[random() % letters.size()];
        const Vec2 at = person.wait_for_target(typed.substr(typed.size() - 1)).centre();
        taps.insert(taps.end(), {"mousemove", std::to_string(std::lround(at.x)),
                                 std::to_string(std::lround(at.y)), "mousedown", "1", "mouseup",
                                 "1", "sleep", "0.0" + std::to_string(random() % 4)});
    }
    person.xdotool(taps);
    person.tap("Done");
    const std::filesystem::path saved = files / "reticle/panel.toml";
    person.wait_until("the macro",
                      [&] { return exists(saved) && !read_preferences(saved).macros.empty(); });
    CHECK(read_preferences(saved).macros[0].name == typed);
}

TEST_CASE("3: a key jogs under the same lease as a finger") {
    const ScratchFolder files;
    ServedBoard board(ServedBoard::Via::socket);
    const Operator person(files, on_board(files, board));
    person.wait_for_text("Idle");
    person.xdotool({"mousemove", "300", "50", "key", "F2"});
    person.wait_for_target("X−");
    person.xdotool({"keydown", "Left"});
    REQUIRE(board.wait_until(moving));
    person.wait_for_text("Jogging");

    SUBCASE("letting go ends it") {
        person.xdotool({"keyup", "Left"});
    }
    SUBCASE("so does losing the focus") {
        person.xdotool({"search", "--maxdepth", "0", "--name", "", "windowfocus"});
    }
    SUBCASE("so does another screen") {
        person.tap("Job");
    }
    SUBCASE("so does the Stop key") {
        person.xdotool({"key", "Escape"});
    }

    person.wait_for_text("Idle");
    CHECK_FALSE(board.truth().moving);
    CHECK(person.position().x < 0);
    CHECK(person.position().x > -100);  // held, it would go on to the end of the travel
}

TEST_CASE("a key can be given another job, but Stop keeps one") {
    const ScratchFolder files;
    const Operator person(files, {"--simulate"});
    for (const char* id : {"Setup", "Keys"}) person.tap(id);
    for (const char* key : {"Escape", "a"}) {
        person.tap_text("X+");
        person.wait_for_text("Press the key");
        person.xdotool({"key", key});
        person.wait_for_text(key == std::string("a") ? "X+" : "Stop must keep a key");
        person.wait_for_target("Options");
    }
    for (const char* id : {"Back", "Jog"}) person.tap(id);
    person.wait_for_target("X+");
    const double before = person.position().x;
    person.xdotool({"key", "3", "key", "Right", "key", "a"});
    person.wait_until("a step",
                      [&] { return person.position().x > before + 0.9 && person.shows("Idle"); });
    CHECK(person.position().x - before == doctest::Approx(1).epsilon(0.02));
}

TEST_CASE("2: locked for wiping, the screen does nothing but stop") {
    const ScratchFolder files;
    ServedBoard board(ServedBoard::Via::socket);
    const Operator person(files, on_board(files, board));
    for (const char* id : {"Jog", "Spindle", "Start the spindle…"}) person.tap(id);
    person.hold("Hold to start it", "Spindle is on");
    const Vec2 jog_key = person.wait_for_target("X−").centre();
    const Vec2 jog_tab = person.wait_for_target("Jog").centre();
    for (const char* id : {"Setup", "Lock, to wipe"}) person.tap(id);
    person.wait_for_text("Locked for wiping");

    person.tap_at(jog_tab);
    person.drag(jog_key, jog_key + Vec2{500, -100});
    person.xdotool({"key", "F2", "key", "Left", "key", "Return"});
    person.wait_for_text("Keep your finger");
    CHECK(person.shows("Locked for wiping"));
    CHECK(board.truth().spindle_on);
    person.tap("STOP");
    CHECK(board.wait_until([](const auto& truth) { return !truth.spindle_on; }));
    person.hold("Hold to unlock", "Guided set-up");
    CHECK(person.position().x == 0);
}

}  // namespace reticle::test
