#include "drivers/sim/block.hpp"

#include <charconv>
#include <memory>

namespace reticle::sim {
namespace {

bool among(int code, std::initializer_list<int> codes) {
    return std::ranges::find(codes, code) != codes.end();
}

void set_once(std::optional<int>& group, int code) {
    if (group) throw Rejected{21};
    group = code;
}

void read_g(Block& block, int code) {
    const bool axes_taken = (block.motion && block.motion != 800) || block.lends_axes();
    const bool moves = among(code, {0, 10, 20, 30, 382, 383, 384, 385});
    if (axes_taken && (moves || among(code, {100, 280, 300, 920, 431}))) throw Rejected{24};

    if (moves || code == 800) return set_once(block.motion, code);
    if (among(code, {170, 180, 190})) return set_once(block.plane, code);
    if (among(code, {200, 210})) return set_once(block.units, code);
    if (among(code, {900, 910})) return set_once(block.distance, code);
    if (among(code, {930, 940})) return set_once(block.feed_mode, code);
    if (among(code, {540, 550, 560, 570, 580, 590})) return set_once(block.system, code);
    if (among(code, {431, 490})) return set_once(block.tool_length, code);
    if (among(code, {40, 100, 280, 281, 300, 301, 530, 920, 921}))
        return set_once(block.other, code);
    if (!among(code, {400, 610, 911})) throw Rejected{20};
}

void read_m(Block& block, int code) {
    if (among(code, {0, 10, 20, 300})) return set_once(block.flow, code);
    if (among(code, {30, 40, 50})) return set_once(block.spindle, code);
    if (code == 60) return set_once(block.tool_change, code);
    if (among(code, {70, 80, 90})) return set_once(block.coolant, code);
    throw Rejected{code % 10 == 0 ? 20 : 23};
}

void read_value(Block& block, char letter, double value) {
    if (std::string_view("FIJKLNPRSTXYZ").find(letter) == std::string_view::npos)
        throw Rejected{20};
    if (block.word(letter)) throw Rejected{25};
    if (value < 0 && std::string_view("FNPST").find(letter) != std::string_view::npos) {
        throw Rejected{4};
    }
    block.words.at(static_cast<std::size_t>(letter - 'A')) = value;
}

Vec2 centre_from_radius(Vec2 chord, double radius, bool clockwise) {
    if (chord == Vec2{}) throw Rejected{33};
    const double rise = radius * radius / dot(chord, chord) - 0.25;
    if (rise < 0) throw Rejected{34};
    const double side = (clockwise == (radius > 0)) ? -1 : 1;
    return chord / 2 + Vec2{-chord.y, chord.x} * (side * std::sqrt(rise));
}

}  // namespace

double take_number(std::string_view& text) {
    if (text.starts_with('+')) text.remove_prefix(1);
    const std::size_t end = std::min(text.find_first_not_of("0123456789.", 1), text.size());
    double value = 0;
    const char* first = std::to_address(text.begin());
    const auto [stop, error] = std::from_chars(first, first + end, value, std::chars_format::fixed);
    if (error != std::errc()) throw Rejected{2};
    text.remove_prefix(static_cast<std::size_t>(stop - first));
    return value;
}

Block read_block(std::string_view line) {
    Block block;
    while (!line.empty()) {
        const char letter = line.front();
        if (letter < 'A' || letter > 'Z') throw Rejected{1};
        line.remove_prefix(1);
        const double value = take_number(line);
        const auto tenths = static_cast<int>(std::lround(std::clamp(value, -1.0, 9999.0) * 10));
        if (letter == 'G') {
            read_g(block, tenths);
        } else if (letter == 'M') {
            read_m(block, tenths);
        } else {
            read_value(block, letter, value);
        }
    }
    return block;
}

std::vector<Vec3> arc_chords(const Block& block, Vec3 from, Vec3 to, bool clockwise, int plane,
                             double unit, double tolerance) {
    const std::size_t u = plane == 170 ? 0 : plane == 180 ? 2 : 1;
    const std::size_t v = (u + 1) % 3;
    if (block.has_axes() && !block.axis(u) && !block.axis(v)) throw Rejected{32};

    const Vec2 chord{to[u] - from[u], to[v] - from[v]};
    const auto& along_u = block.word("IJK"[u]);
    const auto& along_v = block.word("IJK"[v]);
    if (!block.word('R') && !along_u && !along_v) throw Rejected{35};
    const Vec2 centre = block.word('R')
                            ? centre_from_radius(chord, *block.word('R') * unit, clockwise)
                            : Vec2{along_u.value_or(0), along_v.value_or(0)} * unit;
    const double radius = length(centre);
    const double misfit = std::abs(length(chord - centre) - radius);
    if (misfit > 0.005 && (misfit > 0.5 || misfit > 0.001 * radius)) throw Rejected{33};

    double sweep = std::atan2(cross(-centre, chord - centre), dot(-centre, chord - centre));
    if (clockwise && sweep >= -5e-7) sweep -= 2 * pi;
    if (!clockwise && sweep <= 5e-7) sweep += 2 * pi;

    const double half_chord = std::sqrt(tolerance * std::max(2 * radius - tolerance, tolerance));
    const int count = static_cast<int>(std::abs(sweep) * radius / 2 / half_chord);
    std::vector<Vec3> chords;
    for (int i = 1; i < count; ++i) {
        const double share = static_cast<double>(i) / count;
        const Vec2 point = centre + direction(heading(-centre) + sweep * share) * radius;
        chords.push_back(from + (to - from) * share);
        chords.back()[u] = from[u] + point.x;
        chords.back()[v] = from[v] + point.y;
    }
    chords.push_back(to);
    return chords;
}

}  // namespace reticle::sim
