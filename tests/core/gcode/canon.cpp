#include "tests/core/gcode/canon.hpp"

#include <cstdlib>
#include <string>

#include "core/base/text.hpp"
#include "core/gcode/arc.hpp"

namespace reticle::gcode {
namespace {

constexpr double chord_tolerance = 0.0002;
constexpr double no_move =
    0.004;  ///< what offsets printed to four decimals of an inch can add up to

std::vector<double> numbers_in(const std::string& arguments) {
    std::vector<double> numbers;
    const char* at = arguments.c_str();
    for (char* end = nullptr;; at = *end == ',' ? end + 1 : end) {
        const double number = std::strtod(at, &end);
        if (end == at) return numbers;
        numbers.push_back(number);
    }
}

class Follower {
public:
    void follow(std::string_view call, const std::string& arguments) {
        const std::vector<double> n = numbers_in(arguments);
        if (call == "USE_LENGTH_UNITS") unit_ = arguments.starts_with("CANON_UNITS_MM") ? 1 : 25.4;
        if (call == "SELECT_PLANE") choose_plane(arguments);
        if (call == "SET_G5X_OFFSET") system_ = Vec3{n[1], n[2], n[3]} * unit_;
        if (call == "SET_G92_OFFSET") local_ = Vec3{n[0], n[1], n[2]} * unit_;
        if (call == "USE_TOOL_LENGTH_OFFSET") tool_ = Vec3{n[0], n[1], n[2]} * unit_;
        if (call == "STRAIGHT_TRAVERSE") at_ = on_machine({n[0], n[1], n[2]});
        if (call == "STRAIGHT_FEED") line_to(on_machine({n[0], n[1], n[2]}));
        if (call == "ARC_FEED") arc(n);
        if (call == "RIGID_TAP") {
            const Vec3 top = at_;
            cut_to(on_machine({n[0], n[1], n[2]}));
            cut_to(top);
        }
    }

    std::vector<Vec3> cuts;

private:
    void choose_plane(std::string_view name) {
        u_ = name.starts_with("CANON_PLANE_XY") ? 0 : name.starts_with("CANON_PLANE_YZ") ? 1 : 2;
    }

    Vec3 on_machine(Vec3 point) const { return point * unit_ + system_ + local_ + tool_; }

    void cut_to(Vec3 to) {
        if (cuts.empty() || cuts.back() != at_) cuts.push_back(at_);
        cuts.push_back(at_ = to);
    }

    /// rs274 makes a cut of a G1 that goes nowhere.
    void line_to(Vec3 to) {
        if (length(to - at_) >= no_move) cut_to(to);
        at_ = to;
    }

    /// The end and the centre in the plane, signed turns, and the end along the third axis.
    void arc(const std::vector<double>& n) {
        const std::size_t v = (u_ + 1) % 3;
        Vec3 end = Vec3::all(n[5]);
        Vec3 centre;
        end[u_] = n[0], end[v] = n[1], centre[u_] = n[2], centre[v] = n[3];
        end = on_machine(end), centre = on_machine(centre);

        const Vec3 start = at_;
        const Vec2 first{start[u_] - centre[u_], start[v] - centre[v]};
        const Vec2 last{end[u_] - centre[u_], end[v] - centre[v]};
        const double sense = n[4] > 0 ? 1 : -1;
        double sweep = std::fmod(sense * (heading(last) - heading(first)) + 4 * pi, 2 * pi);
        if (length(last - first) < 3e-4) sweep = 2 * pi;  // offsets are printed rounded
        sweep += 2 * pi * (std::abs(n[4]) - 1);

        const double chords = std::ceil(sweep * std::sqrt(length(first) / (8 * chord_tolerance)));
        for (int i = 1; i < chords; ++i) {
            const double t = i / chords;
            const Vec2 spoke = direction(heading(first) + sense * sweep * t) *
                               std::lerp(length(first), length(last), t);
            Vec3 point = start + (end - start) * t;
            point[u_] = centre[u_] + spoke.x, point[v] = centre[v] + spoke.y;
            cut_to(point);
        }
        cut_to(end);
    }

    double unit_ = 1;
    std::size_t u_ = 0;  ///< the plane's first axis
    Vec3 system_;
    Vec3 local_;
    Vec3 tool_;
    Vec3 at_;
};

}  // namespace

std::vector<Vec3> cuts_of_calls(std::string_view calls) {
    Follower follower;
    for (const std::string_view line : split(calls, '\n')) {
        const std::size_t bracket = line.find('(');
        if (bracket == std::string_view::npos) continue;
        const std::size_t name = line.rfind(' ', bracket) + 1;
        follower.follow(line.substr(name, bracket - name), std::string(line.substr(bracket + 1)));
    }
    return std::move(follower.cuts);
}

std::vector<Vec3> cuts_of(const Program& program) {
    std::vector<Vec3> cuts;
    std::vector<Vec3> points;
    for_each_move(program, [&](Vec3 from, const Move& move) {
        if (move.motion == Motion::rapid || move.implied) return;
        if (move_length(from, move) < no_move) return;
        trace_move(from, move, chord_tolerance, points);
        const bool goes_on = !cuts.empty() && cuts.back() == from;
        cuts.insert(cuts.end(), points.begin() + (goes_on ? 1 : 0), points.end());
    });
    return cuts;
}

}  // namespace reticle::gcode
