// The bench, under two calibrated cameras.
#pragma once

#include "app/wiring/simulated_slips.hpp"
#include "app/wiring/simulated_watch.hpp"
#include "tests/shop/bench.hpp"

namespace reticle::test {

inline constexpr Box3 field{{60, 60, -5}, {140, 140, 5}};

class Watched : public Bench {
public:
    using Choices = std::function<void(WatchSetup&)>;

    explicit Watched(
        OnSlip on_slip, const Choices& choose = [](WatchSetup&) {})
        : setup(calibrated()) {
        setup.on_slip = on_slip;
        choose(setup);
        supervisor.emplace(machine, setup, eyes.watchers());
        supervisor->tell = [this](const std::string& text) { told = text; };
        watch(9);
    }

    void watch(Seconds duration) { eyes.wait(*supervisor, duration); }
    void watch_until(const std::function<bool()>& done) {
        for (int i = 0; i < 2000 && !done(); ++i) watch(0.01);
        REQUIRE_MESSAGE(done(), report().question.value_or(watch::Question{told}).text);
    }
    watch::Report report() { return supervisor->report(); }
    void answer(watch::Answer answer) { supervisor->answer(press(), answer); }
    JobProgress finish() { return eyes.see_job_through(*supervisor); }
    JobProgress cut_slipping(std::string_view text, std::vector<SlipOrder> slips) {
        orders = arrange_slips(*this, std::move(slips));
        cut(text);
        return finish();
    }

    /// Made once, on a twin.
    static const WatchSetup& calibrated() {
        static const WatchSetup made = [] {
            Bench twin;
            return SimulatedWatch(twin, field, false, 1).set_up();
        }();
        return made;
    }

    SimulatedWatch eyes{*this, field, false, 1};
    WatchSetup setup;
    std::optional<Supervisor> supervisor;
    std::shared_ptr<const std::vector<SlipOrder>> orders;
    std::string told;
};

/// Line 5 runs along X, line 6 is a half circle, and lines 7 and 8 close the shape.
inline constexpr std::string_view course =
    "G0 X70 Y80 Z2\nM3 S9000\nG4 P0.5\nG1 Z-1 F300\nG1 X115 F1200\nG3 Y120 J20\nG1 X70\n"
    "G1 Y80\nG0 Z4\nM5\n";

/// How far a true point is from that, seen from above.
inline double off_course(Vec2 at) {
    if (at.x > 115) return std::abs(length(at - Vec2{115, 100}) - 20);
    return std::min({std::abs(at.y - 80), std::abs(at.y - 120), std::abs(at.x - 70)});
}

}  // namespace reticle::test
