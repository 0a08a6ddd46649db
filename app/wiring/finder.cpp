#include "app/wiring/finder.hpp"

#include <atomic>
#include <list>

#include "core/base/refusal.hpp"
#include "drivers/common/lines.hpp"
#include "drivers/grbl/firmware.hpp"
#include "drivers/link/ports.hpp"
#include "drivers/marlin/replies.hpp"

namespace reticle {
namespace {

constexpr Seconds beat = 0.5;
constexpr int beats_to_boot = 5;
/// The first pair of questions may only finish a line that noise began.
constexpr int beats_to_ask = 4;
/// A board that has spoken may still be showing its logo, or joining a network.
constexpr int most_beats = 20;
/// To GRBL, bytes at the wrong rate could be realtime commands. So its own rate comes first.
constexpr std::array bauds{115200, 250000};

/// The questioning of one port. All but finished() is for the loop's thread.
class Interview {
public:
    Interview(AsioLoop& loop, const std::string& port) : loop_(loop), found_{port} {
        call(bauds[0]);
    }

    bool finished() const { return finished_; }
    const FoundController& found() const { return found_; }

    void go_on() {
        if (finished_) return;
        if (open_) ++beats_;  // an address may be slow to connect
        ++all_beats_;
        const int asking = beats_ - (link_->may_reboot_on_open() && !spoke_ ? beats_to_boot : 0);
        const bool asked_enough = asking >= beats_to_ask && (!spoke_ || !found_.driver.empty());
        if (all_beats_ >= most_beats) return finish();
        if (asked_enough) return give_up_on_this_rate();
        // grblHAL would hold the error that M115 earns against the next sender's first line.
        if (asking >= 0) link_->write(asking % 2 == 0 || spoke_grbl_ ? "?$I\n" : "M115\n");
    }

private:
    void call(int baud) {
        found_.baud = baud;
        beats_ = -1;
        open_ = false;
        replies_ = {};
        if (link_) link_->close();
        link_ = make_link(loop_, found_.port, baud);
        link_->open({[this] { open_ = true; },
                     [this](std::string_view bytes) {
                         for (const std::string& line : replies_.take(bytes)) hear(line);
                     },
                     [this](const std::string& /*why*/) { finish(); }});
    }

    void give_up_on_this_rate() {
        const bool has_another = link_->may_reboot_on_open() && found_.baud != bauds.back();
        if (!has_another || !found_.driver.empty()) return finish();
        call(bauds.back());
    }

    void finish() {
        link_->close();
        finished_ = true;
    }

    void hear(const std::string& line) {
        if (finished_) return;
        const marlin::Reply reply = marlin::parse_reply(line);
        spoke_ = spoke_ || std::holds_alternative<marlin::Started>(reply);
        const auto* identity = std::get_if<marlin::Identity>(&reply);
        if (identity != nullptr && identity->firmware.find("Marlin") != std::string::npos) {
            found_.driver = "marlin";
            found_.firmware = identity->firmware;
            return finish();
        }
        hear_grbl(grbl::parse_reply(line));
    }

    /// Only a report proves version 1.1. A busy controller gives one, though it refuses $I.
    void hear_grbl(const grbl::Reply& reply) {
        if (const auto* feedback = std::get_if<grbl::Feedback>(&reply)) {
            grbl_.learn(*feedback);
            has_version_ = has_version_ || feedback->name == "VER";
            spoke_ = true;
        } else if (const auto* banner = std::get_if<grbl::Banner>(&reply)) {
            grbl_.learn(*banner);
            spoke_ = spoke_grbl_ = true;
        } else if (std::holds_alternative<grbl::Report>(reply)) {
            found_.driver = "grbl";
            spoke_ = spoke_grbl_ = true;
        }
        if (found_.driver != "grbl") return;
        found_.firmware = grbl_.name().empty() ? "Grbl" : grbl_.name();
        if (has_version_ && std::holds_alternative<grbl::Ack>(reply)) finish();
    }

    AsioLoop& loop_;
    FoundController found_;
    std::unique_ptr<Link> link_;
    LineSplitter replies_;
    grbl::Firmware grbl_;
    int beats_ = 0;  ///< at this rate
    int all_beats_ = 0;
    bool open_ = false;
    bool spoke_ = false;
    bool spoke_grbl_ = false;
    bool has_version_ = false;
    std::atomic<bool> finished_ = false;
};

}  // namespace

std::vector<FoundController> find_controllers(const std::vector<std::string>& ports,
                                              const std::stop_token& stop) {
    AsioLoop loop;
    std::list<Interview> interviews;
    for (const std::string& port : ports) {
        try {
            interviews.emplace_back(loop, port);
        } catch (const Refusal&) {  // NOLINT(bugprone-empty-catch): no address, so no controller
        }
    }
    loop.every(beat, [&] {
        for (Interview& interview : interviews) interview.go_on();
    });
    loop.start();
    while (!stop.stop_requested() && !std::ranges::all_of(interviews, &Interview::finished)) {
        loop.wait(0.02);
    }
    loop.halt();

    std::vector<FoundController> found;
    for (const Interview& interview : interviews) {
        if (!interview.found().driver.empty()) found.push_back(interview.found());
    }
    return found;
}

}  // namespace reticle
