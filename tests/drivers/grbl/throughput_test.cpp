// How full the stream keeps the link. The clock is virtual, so the figure is the same on any
// machine.
#include "tests/shop/bench.hpp"

namespace reticle::test {
namespace {

/// A relief in steps of 0.01 mm, which the machine could run faster than the link can bring them.
std::string fine_relief() {
    std::string text = "G21 M3 S9000 G1 X100 Y100 Z1 F3000\n";
    for (int step = 1; step <= 12'000; ++step) {
        text += fmt::format("X{:.3f} Y{:.3f} Z{:.3f}\n", 100 + 0.012 * step, 100 + 0.008 * step,
                            1 + 0.004 * step);
    }
    return text;
}

/// The share of ten seconds in which the wire carried the job's own lines.
double fullness(sim::Firmware firmware, Seconds reply_delay) {
    sim::Design design;
    design.memory = sim::Memory::router(design.build, firmware);
    Bench bench(design);
    bench.simulator.wire.reply_delay = reply_delay;
    bench.cut(fine_relief());
    bench.pass(3);
    bench.sent.clear();
    bench.pass(10);
    REQUIRE(bench.job().under_way());
    CHECK(bench.simulator.board.bytes_dropped() == 0);
    const auto asides =
        std::ranges::count(bench.sent, '?') + 3 * std::ranges::count(bench.sent, '$');
    return static_cast<double>(std::ssize(bench.sent) - asides) / (10 * 11'520);
}

}  // namespace

TEST_CASE("on short segments the stream keeps a 115200-baud link 95 % full") {
    for (const auto& [firmware, name] : {std::pair{sim::Firmware::grbl, "GRBL"},
                                         {sim::Firmware::grblhal, "grblHAL"},
                                         {sim::Firmware::fluidnc, "FluidNC"}}) {
        for (const int milliseconds : {1, 4, 16}) {
            const double share = fullness(firmware, milliseconds / 1000.0);
            MESSAGE(
                fmt::format("{}, replies {} ms late: {:.1f} %", name, milliseconds, 100 * share));
            // 127 bytes take 11 ms, so no sender could bridge 16.
            if (milliseconds < 16) CHECK(share >= 0.95);
        }
    }
}

}  // namespace reticle::test
