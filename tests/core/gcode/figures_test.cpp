// Lengths, bounds and times.
#include <doctest/doctest.h>

#include "core/gcode/summary.hpp"
#include "core/gcode/timing.hpp"
#include "tests/core/gcode/helpers.hpp"

namespace reticle::gcode {
namespace {

using doctest::Approx;

double seconds(std::string_view lines, const MotionLimits& limits = {}) {
    return elapsed_seconds(read(lines), limits).back();
}

const MotionLimits router{
    .rapid = infinity, .max_rate = {6000, 6000, 600}, .acceleration = Vec3::all(100)};

TEST_CASE("a summary adds up moves, lengths and tools") {
    const Summary summary = summarize(read("T7 M6 / G0 X3 Y4 / G1 Z-2 / T2 M6 / G28 / T7 M6"));
    CHECK(summary.moves == 3);
    CHECK(summary.rapid_length == 5);
    CHECK(summary.cut_length == 2);
    CHECK(summary.tools == std::vector{7, 2});
}

TEST_CASE("bounds hold an arc's bulge, and only what is commanded") {
    const Box3 bounds = summarize(read("G0 Z5 / X10 Y10 / G2 X20 I5 / G53 G0 X-99")).bounds;
    CHECK(near(bounds.min, {10, 10, 5}));
    CHECK(near(bounds.max, {20, 15, 5}));
    CHECK(near(summarize(read("G3 I3 J4")).bounds.min, {-2, -1, 0}));
    CHECK(summarize(read("G0 Z5")).bounds == Box3{{0, 0, 5}, {0, 0, 5}});
    CHECK(summarize(read("M3")).bounds.empty());
}

TEST_CASE("by default, time is length over feed, with dwells and tool changes") {
    CHECK(elapsed_seconds(read("G0 X100 / G1 Y10 / G4 P2.5 / M6"), {}) ==
          std::vector<float>{2, 3, 5.5, 65.5});
    CHECK(seconds("G2 I5") == Approx(pi));
}

TEST_CASE("a long move is a trapezoid of speed and a short one a triangle") {
    CHECK(seconds("G1 X100", router) == Approx(100 / 10.0 + 10 / 100.0));
    CHECK(seconds("G0 X4", router) == Approx(2 * std::sqrt(4 / 100.0)));
    CHECK(seconds("G0 Z100", router) == Approx(10.1));
}

TEST_CASE("the machine runs through a straight joint, slows for a corner and stops to reverse") {
    const double two_from_rest = 2 * seconds("G1 X50", router);
    CHECK(seconds("G1 X50 / X100", router) == Approx(seconds("G1 X100", router)));
    CHECK(seconds("G1 X50 / X0", router) == Approx(two_from_rest));
    CHECK(seconds("G1 X50 / M8 / X100", router) == Approx(two_from_rest));

    // The swerve is diagonal, so both axes lend it their acceleration.
    const double corner = std::sqrt(100 * std::sqrt(2) * 0.01 / (std::sqrt(2) - 1));
    const double lost = (10 - corner) * (10 - corner) / (100 * 10);
    CHECK(seconds("G1 X50 / Y50", router) == Approx(10.1 + lost));
}

TEST_CASE("tiny segments are slowed by how far the controller looks ahead") {
    std::string lines = "G91 G1 F6000";
    for (int i = 0; i < 2000; ++i) lines += " / X0.1";
    const double can_stop_from = std::sqrt(2 * 100 * 1.45);
    CHECK(seconds(lines, router) == Approx(200 / can_stop_from).epsilon(0.03));
}

TEST_CASE("rate limits count without accelerations") {
    CHECK(seconds("G0 X30 Z10", {.max_rate = {6000, 6000, 600}}) == Approx(1));
}

}  // namespace
}  // namespace reticle::gcode
