#include "core/vision/piece/colouring.hpp"

namespace reticle::vision::piece {
namespace {

using Terms = std::array<double, term_count>;

/// The normal distribution's integral, and the integral of that.
struct Blurred {
    double step = 0;
    double ramp = 0;
};

constexpr double reach = 4;
constexpr double per_unit = 32;
const auto table = []() noexcept {
    std::array<Blurred, static_cast<std::size_t>(2 * reach * per_unit) + 2> made;
    for (std::size_t i = 0; i < made.size(); ++i) {
        const double at = static_cast<double>(i) / per_unit - reach;
        const double step = std::erfc(-at / std::numbers::sqrt2) / 2;
        made[i] = {step, at * step + std::exp(-at * at / 2) / std::sqrt(2 * pi)};
    }
    return made;
}();

inline Blurred blurred(double x) {
    if (x <= -reach) return {0, 0};
    if (x >= reach) return {1, x};
    const double place = (x + reach) * per_unit;
    const int whole = static_cast<int>(place);
    const auto i = static_cast<std::size_t>(whole);
    const double part = place - whole;
    return {table[i].step + (table[i + 1].step - table[i].step) * part,
            table[i].ramp + (table[i + 1].ramp - table[i].ramp) * part};
}

/// Least squares for the colours of the first `Count` terms. This is where measuring spends its
/// time, so the loops have fixed lengths and are unrolled.
template <std::size_t Count>
class Equations {
public:
    void add(const Terms& terms, const Colour& light, double weight) {
#pragma GCC unroll 6
        for (std::size_t i = 0; i < Count; ++i) {
            const double weighted = weight * terms[i];
#pragma GCC unroll 6
            for (std::size_t j = i; j < Count; ++j) normal_[i][j] += weighted * terms[j];
#pragma GCC unroll 3
            for (std::size_t c = 0; c < 3; ++c) right_[i].val[c] += weighted * light.val[c];
        }
#pragma GCC unroll 3
        for (std::size_t c = 0; c < 3; ++c) squares_.val[c] += weight * light.val[c] * light.val[c];
    }

    void damp(Term term, double spread) { normal_[term][term] += 1 / (spread * spread); }

    /// By Gauss's elimination.
    Colouring solve() {
        Colouring solved{.costs = squares_};
        for (std::size_t i = 0; i < Count; ++i) {
            normal_[i][i] = 1 / (normal_[i][i] + 1e-9);
            solved.costs -= right_[i].mul(right_[i]) * normal_[i][i];
            for (std::size_t row = i + 1; row < Count; ++row) {
                const double factor = normal_[i][row] * normal_[i][i];
                for (std::size_t j = row; j < Count; ++j) normal_[row][j] -= factor * normal_[i][j];
                right_[row] -= right_[i] * factor;
            }
        }
        for (std::size_t i = Count; i-- > 0;) {
            for (std::size_t j = i + 1; j < Count; ++j)
                right_[i] -= solved.colours[j] * normal_[i][j];
            solved.colours[i] = right_[i] * normal_[i][i];
        }
        return solved;
    }

private:
    std::array<std::array<double, Count>, Count> normal_{};  ///< upper triangle
    std::array<Colour, Count> right_;
    Colour squares_;
};

template <std::size_t Count>
Colouring colouring_of(const Profile& profile, const StepModel& model, double place,
                       const WallGuess& wall) {
    Equations<Count> equations;
    const double sharpness = 1 / model.blur;
    const bool walled = Count > foot && model.wall > 0;
    for (const Bin& bin : profile.bins) {
        const double x = (bin.beyond - place) * sharpness;
        const Blurred top = blurred(x);
        const Blurred base = walled ? blurred(x - model.wall * sharpness) : top;
        const Blurred shadow =
            Count > shadow_end ? blurred(x - (model.wall + model.shadow) * sharpness) : Blurred{};
        equations.add({1, top.step, top.ramp - x, base.ramp, walled ? base.step : 0, shadow.step},
                      bin.light, bin.weight);
    }
    const double face_light = profile.bins.front().light[0];
    // With a wall as well, ramps that were as free would let the step slide between top and foot.
    const double freedom = walled ? 0.35 : 1;
    equations.damp(inner_ramp, freedom * profile.inner_ramp);
    equations.damp(outer_ramp, freedom * profile.outer_ramp);
    if (walled) {
        const double spread = wall.spread * std::max(face_light, 0.3 * profile.range);
        equations.add({1 - wall.shade, 1, 0, 0, 0, 0}, {}, 1 / (spread * spread));
    }
    return equations.solve();
}

}  // namespace

Colouring colouring_at(const Profile& profile, const StepModel& model, double place,
                       const WallGuess& wall) {
    if (model.shadow > 0) return colouring_of<shadow_end + 1>(profile, model, place, wall);
    if (model.wall > 0) return colouring_of<foot + 1>(profile, model, place, wall);
    return colouring_of<outer_ramp + 1>(profile, model, place, wall);
}

}  // namespace reticle::vision::piece
