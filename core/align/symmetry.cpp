#include "core/align/symmetry.hpp"

namespace reticle::align {
namespace {

/// A fit would absorb a difference of this size without complaint.
constexpr double near_enough = 1.5;

bool maps_onto_itself(const std::vector<Mark>& marks, const Affine& turn) {
    return std::ranges::all_of(marks, [&](const Mark& mark) {
        return std::ranges::any_of(marks, [&](const Mark& other) {
            return look_alike(mark, other) &&
                   length(turn(mark.centre) - other.centre) < near_enough;
        });
    });
}

}  // namespace

bool look_alike(const Mark& a, const Mark& b) {
    return a.shape == b.shape && std::max(a.size, b.size) < 1.25 * std::min(a.size, b.size);
}

std::vector<Affine> symmetries(const std::vector<Mark>& marks) {
    if (marks.empty()) return {};
    Vec2 middle;
    for (const Mark& mark : marks)
        middle = middle + mark.centre / static_cast<double>(marks.size());
    const auto outwards = [&](const Mark& mark) { return length(mark.centre - middle); };
    const Mark& outermost = *std::ranges::max_element(marks, {}, outwards);

    std::vector<double> angles;
    if (marks.size() == 1) angles = {pi / 2, pi, -pi / 2};
    for (const Mark& other : marks) {
        if (length(other.centre - outermost.centre) < near_enough) continue;
        angles.push_back(heading(other.centre - middle) - heading(outermost.centre - middle));
    }

    std::vector<Affine> found;
    for (const double angle : angles) {
        const Affine turn =
            Affine::shifting(middle) * Affine::turning(angle) * Affine::shifting(-middle);
        if (maps_onto_itself(marks, turn)) found.push_back(turn);
    }
    return found;
}

}  // namespace reticle::align
