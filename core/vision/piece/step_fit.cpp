#include "core/vision/piece/step_fit.hpp"

namespace reticle::vision::piece {
namespace {

/// What the light is a sum of. The ramps stand for soft shadow, shading and a camera's sharpening.
enum Term : std::uint8_t { face, edge, inner_ramp, outer_ramp, foot, shadow_end, term_count };
using Terms = std::array<double, term_count>;

/// The normal distribution's integral, and the integral of that.
struct Blurred {
    double step = 0;
    double ramp = 0;
};

Blurred blurred(double x) {
    constexpr double reach = 4;
    constexpr double per_unit = 32;
    static const auto table = [] {
        std::array<Blurred, static_cast<std::size_t>(2 * reach * per_unit) + 2> made;
        for (std::size_t i = 0; i < made.size(); ++i) {
            const double at = static_cast<double>(i) / per_unit - reach;
            const double step = std::erfc(-at / std::numbers::sqrt2) / 2;
            made[i] = {step, at * step + std::exp(-at * at / 2) / std::sqrt(2 * pi)};
        }
        return made;
    }();
    if (x <= -reach) return {0, 0};
    if (x >= reach) return {1, x};
    const double place = (x + reach) * per_unit;
    const auto i = static_cast<std::size_t>(place);
    const double part = place - static_cast<double>(i);
    return {table[i].step + (table[i + 1].step - table[i].step) * part,
            table[i].ramp + (table[i + 1].ramp - table[i].ramp) * part};
}

/// Least squares for the colours of the terms, with the step held at one place.
class Colouring {
public:
    Colouring(const Profile& profile, const StepModel& model, double place)
        : count_(model.shadow > 0 ? 6
                 : model.wall > 0 ? 5
                                  : 4) {
        for (const Bin& bin : profile.bins) {
            const double x = (bin.beyond - place) / model.blur;
            const Blurred top = blurred(x);
            const Blurred base = model.wall > 0 ? blurred(x - model.wall / model.blur) : top;
            const double shadow_x = x - (model.wall + model.shadow) / model.blur;
            add({1, top.step, top.ramp - x, base.ramp, model.wall > 0 ? base.step : 0,
                 model.shadow > 0 ? blurred(shadow_x).step : 0},
                bin.light, bin.weight);
        }
        const double face_light = profile.bins.front().light[0];
        const double usual_ramp = 0.02 * profile.range + 0.003 * face_light;
        normal_[inner_ramp][inner_ramp] += 4 / (usual_ramp * usual_ramp);
        normal_[outer_ramp][outer_ramp] += 1 / (usual_ramp * usual_ramp);
        if (model.wall > 0) {
            // A wall narrower than the blur could be any colour, were it not the piece in dimmer
            // light.
            const double spread = 0.3 * std::max(face_light, profile.range);
            add({0.4, 1, 0, 0, 0, 0}, {}, 1 / (spread * spread));
        }
        eliminate();
    }

    double cost() const { return std::max(cost_, 0.0); }

    std::array<Colour, term_count> colours() const {
        std::array<Colour, term_count> colours;
        for (std::size_t i = count_; i-- > 0;) {
            Colour rest = right_[i];
            for (std::size_t j = i + 1; j < count_; ++j) rest -= colours[j] * normal_[i][j];
            colours[i] = rest / normal_[i][i];
        }
        return colours;
    }

private:
    void add(const Terms& terms, const Colour& light, double weight) {
        for (std::size_t i = 0; i < count_; ++i) {
            const double weighted = weight * terms[i];
            for (std::size_t j = 0; j < term_count; ++j) normal_[i][j] += weighted * terms[j];
            right_[i] += light * weighted;
        }
        cost_ += weight * light.dot(light);
    }

    /// Gauss's elimination, which leaves the cost without a search for the colours themselves.
    void eliminate() {
        for (std::size_t i = 0; i < count_; ++i) {
            normal_[i][i] += 1e-9;
            cost_ -= right_[i].dot(right_[i]) / normal_[i][i];
            for (std::size_t row = i + 1; row < count_; ++row) {
                const double factor = normal_[i][row] / normal_[i][i];
                for (std::size_t j = row; j < count_; ++j)
                    normal_[row][j] -= factor * normal_[i][j];
                right_[row] -= right_[i] * factor;
            }
        }
    }

    std::size_t count_;
    std::array<Terms, term_count> normal_{};
    std::array<Colour, term_count> right_;
    double cost_ = 0;
};

/// The least of the parabola through three evenly spaced costs, in steps from the middle one.
double vertex(double before, double here, double after) {
    const double bend = before - 2 * here + after;
    return bend > 0 ? std::clamp((before - after) / (2 * bend), -1.0, 1.0) : 0;
}

}  // namespace

std::optional<StepFit> fit_step(const Profile& profile, const StepModel& model, double about,
                                double within) {
    const auto cost_at = [&](double place) { return Colouring(profile, model, place).cost(); };
    const double stride = 0.5 * model.blur;
    const int each_way = cvCeil(within / stride);
    const auto place_of = [&](std::size_t i) {
        return about + (static_cast<double>(i) - each_way) * stride;
    };
    std::vector<double> costs(2 * static_cast<std::size_t>(each_way) + 1);
    for (std::size_t i = 0; i < costs.size(); ++i) costs[i] = cost_at(place_of(i));
    const auto best = static_cast<std::size_t>(std::ranges::min_element(costs) - costs.begin());
    if (best == 0 || best + 1 == costs.size()) return std::nullopt;

    const double rough =
        place_of(best) + stride * vertex(costs[best - 1], costs[best], costs[best + 1]);
    const double nudge = stride / 4;
    const Colouring colouring(profile, model, rough);
    const double before = cost_at(rough - nudge);
    const double after = cost_at(rough + nudge);
    const auto bins = static_cast<double>(profile.bins.size());
    const auto colours = colouring.colours();
    StepFit fit{.beyond = rough + nudge * vertex(before, colouring.cost(), after),
                .misfit = colouring.cost() / bins,
                .contrast = magnitude(colours[edge]) + magnitude(colours[foot]),
                .face = colours[face]};
    // With a shadow, a faint line of grain could pass for the edge, and the edge for the shadow.
    if (fit.contrast < 0.25 * magnitude(colours[shadow_end])) return std::nullopt;

    // A thin wall can be read in more than one way, so the doubt takes in every likely place.
    const double noise = 2 * std::max(1.0, fit.misfit);
    const double bend = std::max(before - 2 * colouring.cost() + after, 1e-9) / (nudge * nudge);
    double spread = 0;
    double likelihood = 1;
    for (std::size_t i = 0; i < costs.size(); ++i) {
        const double likely = std::exp(std::min(0.0, colouring.cost() - costs[i]) / (2 * noise));
        spread += likely * std::pow(place_of(i) - fit.beyond, 2);
        likelihood += likely;
    }
    fit.doubt =
        std::sqrt(std::max(std::min(2 * noise / bend, within * within), spread / likelihood));
    double weight = 0;
    for (const Bin& bin : profile.bins) weight += bin.weight;
    fit.unexplained = std::sqrt(colouring.cost() / weight);
    return fit;
}

std::optional<StepFit> fit_shaded_step(const Profile& profile, StepModel model, double within) {
    const std::optional<StepFit> plain = fit_step(profile, model, 0, within);
    constexpr double good_enough = 2;
    if (plain && plain->misfit < good_enough) return plain;

    std::optional<StepFit> shaded;
    const double room = profile.bins.back().beyond - model.wall + model.blur;
    for (model.shadow = model.blur; model.shadow < room; model.shadow += 0.6 * model.blur) {
        const auto fit =
            plain ? fit_step(profile, model, plain->beyond, std::min(within, 2 * model.blur))
                  : fit_step(profile, model, 0, within);
        if (fit && (!shaded || fit->misfit < shaded->misfit)) shaded = fit;
    }
    if (!plain) return shaded && shaded->misfit < 2 * good_enough ? shaded : std::nullopt;
    return shaded && shaded->misfit < 0.4 * plain->misfit ? shaded : plain;
}

}  // namespace reticle::vision::piece
