#include "drivers/sim/lathe.hpp"

#include "drivers/sim/judge.hpp"

namespace reticle::sim {
namespace {

Vec2 from_above(Vec3 point) {
    return {point.z, point.x};
}

std::vector<Vec2> points_of(Vec3 start, const gcode::Move& move) {
    const Vec2 from = from_above(start);
    const Vec2 to = from_above(move.to);
    if (!move.is_arc()) return {from, to};
    const Vec2 centre = from_above(move.centre);
    const double turn = move.motion == gcode::Motion::clockwise ? -2 * pi : 2 * pi;
    double sweep = heading(to - centre) - heading(from - centre);
    if (sweep * turn <= 0) sweep += turn;
    constexpr int chords = 180;
    std::vector<Vec2> points;
    for (int i = 0; i <= chords; ++i) {
        const double angle = heading(from - centre) + sweep * i / chords;
        points.push_back(centre + direction(angle) * length(from - centre));
    }
    return points;
}

}  // namespace

Design lathe_design(Firmware firmware) {
    Design design;
    design.build = {.start = {60, 0, 90}, .switches = {120, 1, 200}};
    design.memory = Memory::router(design.build, firmware);
    design.memory.has_encoder = firmware == Firmware::grblhal;
    const std::map<int, double> changes{{30, 3000}, {100, 800}, {102, 800}, {110, 3000},
                                        {130, 160}, {131, 2},   {132, 500}};
    for (const auto& [number, value] : changes) design.memory.settings[number] = value;
    // Nobody sets a zero for an axis that is not there, so a move to Y0 would trip a limit.
    for (std::size_t system = 0; system < 6; ++system) design.memory.places.at(system).y = -50;
    return design;
}

Vec3 stick_out(int tool) {
    if (tool == 1) return {};
    return {(tool * 37 % 23 - 11) * 0.537, 0, (tool * 53 % 29 - 9) * 0.913};
}

void put_in(Mechanics& mechanics, int tool) {
    mechanics.set_tool_reach(stick_out(tool).x);
    mechanics.set_tool_length(stick_out(tool).z);
}

/// The section is laid flat, as a print of the cuts, for the judge of prints.
double turning_error(const gcode::Program& program, const std::vector<TruePoint>& trace) {
    Print print;
    gcode::for_each_move(program, [&](Vec3 from, const gcode::Move& move) {
        if (move.motion != gcode::Motion::rapid)
            print.strokes.push_back({.points = points_of(from, move)});
    });
    std::vector<TruePoint> flat = trace;
    for (TruePoint& point : flat) point.at = with_z(from_above(point.at), print.top - 1);
    return cut_error(print, flat);
}

}  // namespace reticle::sim
