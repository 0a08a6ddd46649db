#include "core/gcode/bend.hpp"

#include <doctest/doctest.h>

#include "core/gcode/reader.hpp"

namespace reticle::gcode {
namespace {

Vec2 sag(Vec2 at) {
    return at + Vec2{0, std::sin(pi * at.x / 150)};
}

Vec2 unsag(Vec2 at) {
    return at - (sag(at) - at);
}

}  // namespace

TEST_CASE("bent cuts stay on the bent line, between their points too") {
    const Program bent =
        bend(read_program("G0 Z5\nG0 X0 Y0\nG1 Z-1 F600\nX300 Z-4\nG3 Y100 J50\nG0 Z5\nG0 X0 Y0\n"),
             sag);
    Vec3 from;
    int rapids = 0;
    for (const Step& step : bent.steps) {
        const auto* move = std::get_if<Move>(&step.action);
        if (move == nullptr) continue;
        const Vec3 middle = (from + move->to) / 2;
        const Vec2 drawn = unsag(middle.xy());
        if (step.line == 4) CHECK(std::hypot(drawn.y, middle.z + 1 + drawn.x / 100) < 0.004);
        if (step.line == 5) CHECK(std::abs(length(drawn - Vec2{300, 50}) - 50) < 0.004);
        if (step.line == 1) CHECK(move->known == z_axis);
        rapids += move->motion == Motion::rapid ? 1 : 0;
        from = move->to;
    }
    CHECK(rapids == 4);
    CHECK(bent.steps.size() < 250);
}

TEST_CASE("work that turns is not bent") {
    CHECK_THROWS_AS(bend(read_program("G0 X0 Y0 Z1\nG1 A90 F100\n"), sag), Refusal);
}

}  // namespace reticle::gcode
