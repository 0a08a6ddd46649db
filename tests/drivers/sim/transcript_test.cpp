// The simulated board against the real firmware: the same bytes in must give the same lines out.
#include "tests/shop/transcript.hpp"

#include <regex>
#include <utility>

#include <doctest/doctest.h>

#include "drivers/sim/grbl_board.hpp"
#include "drivers/sim/virtual_loop.hpp"

namespace reticle::test {
namespace {

/// The recording has no times, so where a machine stopped "about then" cannot be matched. Whole
/// tenths are places that were commanded, and those must be, unless a switch cut the move short.
std::string comparable(const std::string& line, const std::string& recorded) {
    static const std::regex commanded(R"(MPos:(-?\d+\.\d00,){2}-?\d+\.\d00\|)");
    static const std::regex timed(R"((MPos|FS):[-0-9.,]+)");
    const bool exact =
        std::regex_search(recorded, commanded) && recorded.find("|Pn:") == std::string::npos;
    // grblHAL repeats these whenever something near them may have changed. The simulator does not.
    static const std::regex repeated(R"(\|(H:0|T:0|A:)(?=[|>]))");
    return std::regex_replace(exact ? line : std::regex_replace(line, timed, "$1"), repeated, "");
}

std::string bytes_of(const std::string& text) {
    static const std::regex realtime(R"(\[(0x..|.)\])");
    if (text.starts_with("(32 lines")) {
        std::string lines;
        for (int i = 0; i < 32; ++i) lines += "G21\n";
        return lines;
    }
    if (text == "G20 (4 more bytes)") return "G20\n";
    if (!text.starts_with('['))
        return std::regex_replace(text, std::regex(R"(\[CR\])"), "\r") + "\n";
    std::string bytes;
    for (std::sregex_iterator each(text.begin(), text.end(), realtime), end; each != end; ++each) {
        const std::string name = (*each)[1];
        bytes += name.size() == 1 ? name[0] : static_cast<char>(std::stoi(name, nullptr, 16));
    }
    return bytes;
}

struct Replay {
    explicit Replay(sim::Firmware firmware)
        : board(loop, mechanics, sim::Memory::factory(firmware)) {
        mechanics.set_probe_surface([](Vec3 tip) { return tip.z <= -3; });
        board.connect([this](const std::string& line) { heard.push_back(line); });
        board.power_up();
    }

    void wait_for(const std::function<bool()>& done) {
        for (int tick = 0; tick < 15'000 && !done(); ++tick) loop.wait(0.004);
    }

    /// Lets the pause go by that must have come before the host spoke.
    void pause_before(const std::string& text, const Said& next) {
        const bool recorded_report = text == "[?]" && next.text.starts_with('<');
        if (recorded_report) {
            const std::string state = next.text.substr(1, next.text.find('|') - 1);
            // The real one may answer before it has acted on a hold; this one acts first.
            if (!(state == "Run" && board.state_word() == "Hold:1"))
                wait_for([&] { return board.state_word() == state; });
        }
        if (text == "[!]" || text == "[0x18]" || text == "[0x85]") loop.wait(0.3);
    }

    sim::VirtualLoop loop;
    sim::Mechanics mechanics{{.start = {}, .switches = Vec3::all(20), .backlash = 0}};
    sim::GrblBoard board;
    std::deque<std::string> heard;
};

void replay_transcript(const std::string& name, sim::Firmware firmware, int least_compared) {
    const auto transcript = read_transcript(name);
    if (!transcript) return;
    auto replay = std::make_unique<Replay>(firmware);
    int compared = 0;
    for (auto said = transcript->begin(); said != transcript->end(); ++said) {
        CAPTURE(said->line);
        std::deque<std::string>& heard = replay->heard;
        if (said->text == "[0x87]") {
            // A full report, which Reticle never asks for, as FluidNC would run a macro.
            replay->board.receive("?");
            heard.clear();
            ++said;
        } else if (said->by == '>') {
            replay->pause_before(said->text, said + 1 == transcript->end() ? *said : said[1]);
            replay->board.receive(bytes_of(said->text));
        } else if (said->by == '<') {
            replay->wait_for([&] { return !heard.empty(); });
            REQUIRE_FALSE(heard.empty());
            if (heard.front().starts_with("<Hold:1") && said->text.starts_with("<Run"))
                heard.front().replace(1, 6, "Run");
            CHECK(comparable(heard.front(), said->text) == comparable(said->text, said->text));
            heard.pop_front();
            ++compared;
        } else if (said->text.starts_with("(no reply within")) {
            replay->loop.wait(0.25);
            // The recorded grblHAL was slow to answer jogs, though its planner had room.
            const bool was_slow =
                firmware == sim::Firmware::grblhal && said[-1].text.starts_with("$J");
            CHECK((heard.empty() || was_slow));
        } else if (said->text.starts_with("32 ok lines")) {
            replay->loop.wait(1);
            CHECK(std::exchange(heard, {}) == std::deque<std::string>(32, "ok"));
        } else if (said->text.starts_with("second run")) {
            replay = std::make_unique<Replay>(firmware);
            replay->heard.clear();
        }
    }
    CHECK(compared >= least_compared);
}

}  // namespace

TEST_CASE("the simulated board answers as GRBL 1.1h did") {
    replay_transcript("grbl-transcript.txt", sim::Firmware::grbl, 280);
}

TEST_CASE("the simulated board answers as grblHAL did") {
    replay_transcript("grblhal-transcript.txt", sim::Firmware::grblhal, 240);
}

}  // namespace reticle::test
