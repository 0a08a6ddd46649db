// The driver against what the real firmware said, with no simulator in between.
#include "tests/shop/transcript.hpp"

#include <map>
#include <random>

#include "drivers/grbl/grbl_controller.hpp"
#include "tests/shop/bench.hpp"

namespace reticle::test {
namespace {

/// Answers each line, and '?', as the real firmware first did.
class Recording final : public Link {
public:
    Recording(Loop& loop, const std::vector<Said>& transcript) : loop_(loop) {
        std::string asked = "power-up";
        bool first_time = true;
        for (const Said& said : transcript) {
            if (said.by == '>') first_time = !answers_.contains(asked = said.text);
            if (said.by == '<' && first_time) answers_[asked] += said.text + "\r\n";
        }
    }

    void open(Handlers handlers) override {
        handlers_ = std::move(handlers);
        loop_.post(handlers_.opened);
        say(answers_.at("power-up"));
    }
    void close() override {}
    bool may_reboot_on_open() const override { return true; }
    void write(std::string_view bytes) override {
        const std::string asked(bytes == "?" ? "[?]" : bytes.substr(0, bytes.size() - 1));
        if (bytes != "?") sent += bytes;
        if (!deaf && answers_.contains(asked)) say(answers_.at(asked));
    }
    void say(const std::string& bytes) {
        loop_.after(0.01, [this, bytes] { handlers_.received(bytes); });
    }

    std::string sent;
    bool deaf = false;

private:
    Loop& loop_;
    Handlers handlers_;
    std::map<std::string, std::string> answers_;
};

/// What the firmware said from the host's `asked` on, up to the host's next word.
std::string answer_to(const std::vector<Said>& transcript, std::string_view asked, int skip = 0) {
    auto said = std::ranges::find(transcript, asked, &Said::text);
    std::string bytes;
    for (++said; said != transcript.end() && (said->by != '>' || skip-- > 0); ++said) {
        if (said->by == '>') bytes.clear();
        if (said->by == '<') bytes += said->text + "\r\n";
    }
    return bytes;
}

}  // namespace

TEST_CASE("every line of the real firmware's is understood") {
    for (const char* name : {"grbl-transcript.txt", "grblhal-transcript.txt"}) {
        for (const Said& said : read_transcript(name).value_or(std::vector<Said>{})) {
            CAPTURE(said.text);
            if (said.by == '<')
                CHECK_FALSE(std::holds_alternative<grbl::Garbled>(grbl::parse_reply(said.text)));
        }
    }
}

TEST_CASE("a report's fields are read by name") {
    const auto report = std::get<grbl::Report>(
        grbl::parse_reply("<Hold:1|WPos:-16.604,-4.720,0.000,90.0|New:x|FS:1009,500|WCO:1,2,3>"));
    CHECK(report.activity == grbl::Activity::braking);
    CHECK(report.is_work_position);
    CHECK(report.position == Vec3{-16.604, -4.72, 0});
    CHECK(report.work_origin == Vec3{1, 2, 3});
    CHECK(report.rpm == 500);
}

TEST_CASE("a report that has lost some bytes is never taken for an ok") {
    std::mt19937 random(7);
    for (int i = 0; i < 2000; ++i) {
        std::string line = "<Run|MPos:-22.596,-2.608,0.000|Bf:14,128|FS:1200,0>";
        line.erase(random() % line.size(), 1 + random() % 9);
        line[random() % line.size()] = static_cast<char>(random());
        CHECK_FALSE(std::holds_alternative<grbl::Ack>(grbl::parse_reply(line)));
    }
}

TEST_CASE("the driver meets the real firmware") {
    const auto transcript = read_transcript("grbl-transcript.txt");
    if (!transcript) return;
    sim::VirtualLoop loop;
    Recording link(loop, *transcript);
    grbl::GrblController controller(loop, link);
    const ControllerStatus& status = controller.status();
    loop.wait(2);
    REQUIRE(status.state == State::idle);  // though error:7 and the settings came before the banner
    CHECK(status.firmware == "Grbl 1.1h");
    CHECK(status.limits.max_rate == Vec3::all(500));
    CHECK(status.notices == 0);
    CHECK_FALSE(status.can_home);

    link.deaf = true;
    link.sent.clear();
    SUBCASE("a soft limit keeps the position, and its late ok answers nothing") {
        link.say(answer_to(*transcript, "G53 G0 X10"));
        loop.wait(0.1);
        CHECK(link.sent == "\x18");
        link.say(answer_to(*transcript, "G53 G0 X10", 2));
        link.deaf = false;
        loop.wait(2);
        CHECK(link.sent == "\x18$I\n$$\n$#\n$G\n");
        CHECK(status.trusted);
        CHECK(holds(status.notice, "travel"));
    }
    SUBCASE("a reset in motion loses it") {
        link.say(answer_to(*transcript, "G1 X-40 F600", 1));
        loop.wait(0.1);
        CHECK_FALSE(status.trusted);
        CHECK(holds(status.notice, "reset while moving"));
    }
}

}  // namespace reticle::test
