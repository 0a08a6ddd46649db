#include "core/gcode/interpret/arc_centre.hpp"

#include "core/base/refusal.hpp"
#include "core/base/words.hpp"
#include "core/gcode/arc.hpp"
#include "core/gcode/limits.hpp"

namespace reticle::gcode {
namespace {

constexpr std::string_view centre_letters = "IJK";
constexpr double least_length = 1e-6;

Vec3 centre_from_radius(const Word& word, double mm_per_unit, Vec3 from, const Move& arc) {
    // A half circle's rounded R often falls just short of half its chord.
    constexpr double most_shortfall = 0.005;
    const Vec2 start = in_plane(from, arc.plane);
    const Vec2 chord = in_plane(arc.to, arc.plane) - start;
    const double span = length(chord);
    const double radius = std::abs(word.value) * mm_per_unit;
    if (span < least_length) {
        refuse_word(word,
                    tr("cannot make an arc that ends where it starts. Give I, J or K instead"));
    }
    if (radius == 0 || radius < span / 2 - most_shortfall) {
        refuse_word(word, tr("is too small a radius for ends {:.3f} mm apart", span));
    }
    // The centre of a short counter-clockwise arc is on its left; a negative R asks for the long.
    const bool on_the_left = (arc.motion == Motion::counterclockwise) == (word.value > 0);
    const double aside = std::sqrt(std::max(0.0, radius * radius - span * span / 4));
    const Vec2 left = Vec2{-chord.y, chord.x} / span;
    return with_in_plane(from, arc.plane,
                         start + chord / 2 + left * (on_the_left ? aside : -aside));
}

Vec3 centre_from_offsets(const Block& block, Modes& modes, const Frames& frames, Vec3 from,
                         Plane plane) {
    const auto [first, second, normal] = axes_of(plane);
    const Word* stray = block.word(centre_letters[normal]);
    if (stray != nullptr && stray->value != 0 && !modes.absolute_centre) {
        refuse_word(*stray, tr("is not in the arc's plane. Check G17, G18 and G19"));
    }
    Vec3 words;
    int given = 0;
    for (const std::size_t axis : {first, second}) {
        const Word* word = block.word(centre_letters[axis]);
        if (word == nullptr) continue;
        // Even in G7, an offset is a radius.
        words[axis] = modes.absolute_centre ? modes.coordinate(*word, axis)
                                            : word->value * modes.mm_per_unit();
        ++given;
    }
    if (given < (modes.absolute_centre ? 2 : 1)) {
        throw Refusal(tr("The arc needs a centre ({} and {}) or a radius (R).",
                         centre_letters[std::min(first, second)],
                         centre_letters[std::max(first, second)]));
    }
    const Vec3 centre = modes.absolute_centre ? frames.to_work(words) : from + frames.turned(words);
    return with_in_plane(from, plane, in_plane(centre, plane));
}

/// The ends may differ in radius by what rounding to 0.01 mm or 0.001 inch explains.
void check_radii(Vec3 from, const Move& arc, double mm_per_unit) {
    const double start = length(in_plane(from - arc.centre, arc.plane));
    const double end = length(in_plane(arc.to - arc.centre, arc.plane));
    if (std::min(start, end) < least_length) throw Refusal(tr("The arc has a radius of zero."));

    const double by_rounding = mm_per_unit == 1 ? 0.03 : 0.075;
    if (std::abs(end - start) > std::clamp(start / 1000, by_rounding, 0.5)) {
        throw Refusal(
            tr("The arc's radius is {:.3f} mm at its start but {:.3f} mm at its end. Check its "
               "centre, its plane, and G90.1 or G91.1.",
               start, end));
    }
    if (2 * pi * start > most_distance && Arc(from, arc).length() > most_distance) {
        throw Refusal(tr("The arc is longer than the limit of {} mm.", most_distance));
    }
}

}  // namespace

Vec3 arc_centre(const Block& block, Modes& modes, const Frames& frames, Vec3 from,
                const Move& arc) {
    const Word* radius = block.word('R');
    if (radius != nullptr && block.any_of(letters("IJK")) != nullptr) {
        refuse_word(*radius, tr("cannot share a line with I, J or K"));
    }
    Move whole = arc;
    whole.centre = radius != nullptr ? centre_from_radius(*radius, modes.mm_per_unit(), from, arc)
                                     : centre_from_offsets(block, modes, frames, from, arc.plane);
    check_radii(from, whole, modes.mm_per_unit());
    return whole.centre;
}

}  // namespace reticle::gcode
