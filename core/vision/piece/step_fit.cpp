#include "core/vision/piece/step_fit.hpp"

namespace reticle::vision::piece {
namespace {

/// One that casts a shadow has its back to the lamp.
WallGuess wall_guess(const StepModel& model) {
    return model.shadow > 0 ? WallGuess{0.35, 0.17} : WallGuess{0.5, 0.3};
}

/// The brightness's, and the mean of the hues'.
Vec2 costs_at(const Profile& profile, const StepModel& model, double place) {
    const Colouring sharp = colouring_at(profile, model, place, wall_guess(model));
    Colour costs = sharp.costs;
    double shade = 1;
    double like_face = 0;
    if (model.wall > 0) {
        shade += sharp.colours[edge][0] / std::max(sharp.colours[face][0], 1.0);
        if (shade < 0) costs[0] += std::pow(shade / 0.04, 2);  // nothing is darker than black

        like_face = std::exp(-std::pow((shade - 1) / 0.07, 2));
    }
    Colour hues = costs;
    if (model.hue_weight > 0 && (model.hue_blur > 0 || model.wall > 0)) {
        // However bright the wall is, it has much the same hue as the face.
        const WallGuess wall{std::clamp(shade, 0.0, 2.0), 0.04};
        StepModel soft = model;
        soft.blur = length(Vec2{model.blur, model.hue_blur});
        hues = colouring_at(profile, soft, place, wall).costs;
    }
    // A lone step is far more often a wall lost in its shadow than one lit just like the face.
    return highest({}, Vec2{costs[0] + like_face * (6 + 0.3 * costs[0]), (hues[1] + hues[2]) / 2});
}

struct Trial {
    double place = 0;
    double cost = 0;
    double bend = 0;  ///< the cost's second derivative, at the bottom of a dip
};

Trial trial_at(const Profile& profile, const StepModel& model, double place) {
    return {place, dot(costs_at(profile, model, place), {1, 2 * model.hue_weight})};
}

/// Of the dip that the middle one of three evenly spaced trials is in.
Trial bottom_of(const Profile& profile, const StepModel& model, std::span<const Trial> three) {
    const double stride = three[1].place - three[0].place;
    Trial rough =
        trial_at(profile, model,
                 three[1].place + stride * least_of(three[0].cost, three[1].cost, three[2].cost));
    if (rough.cost > three[1].cost) rough = three[1];
    const double nudge = stride / 4;
    const double before = trial_at(profile, model, rough.place - nudge).cost;
    const double after = trial_at(profile, model, rough.place + nudge).cost;
    Trial bottom =
        trial_at(profile, model, rough.place + nudge * least_of(before, rough.cost, after));
    if (bottom.cost > rough.cost) bottom = rough;
    bottom.bend = std::max(before - 2 * rough.cost + after, 1e-9) / (nudge * nudge);
    return bottom;
}

/// Evenly over the range, and then at the bottom of each dip that could be the deepest. A wall
/// that is like the face, or like what is beyond it, makes two.
std::vector<Trial> trials_over(const Profile& profile, const StepModel& model, double about,
                               double within) {
    const double stride = 0.5 * model.blur;
    const int each_way = cvCeil(within / stride);
    std::vector<Trial> trials;
    trials.reserve(2 * static_cast<std::size_t>(each_way) + 4);
    for (int i = -each_way; i <= each_way; ++i)
        trials.push_back(trial_at(profile, model, about + i * stride));
    const double least = std::ranges::min(trials, {}, &Trial::cost).cost;
    for (std::size_t i = 1, count = trials.size(); i + 1 < count; ++i) {
        const auto [low, high] = std::minmax(trials[i - 1].cost, trials[i + 1].cost);
        if (trials[i].cost > low || trials[i].cost - (high - trials[i].cost) / 4 > least + 10)
            continue;
        trials.push_back(bottom_of(profile, model, std::span(trials).subspan(i - 1, 3)));
    }
    return trials;
}

/// Takes in every likely place. What the model leaves unexplained does not average away as noise
/// would.
double doubt_of(const Trial& best, const std::vector<Trial>& trials, double misfit, double blur) {
    const double noise = 2 * std::pow(std::max(1.0, misfit), 1.3);
    double spread = 0;
    double likelihood = 0;
    for (const Trial& trial : trials) {
        const double likely = std::exp(std::min(0.0, best.cost - trial.cost) / (2 * noise));
        spread += likely * std::pow(trial.place - best.place, 2);
        likelihood += likely;
    }
    spread /= likelihood;
    return std::sqrt(std::clamp(2 * noise / best.bend, spread, spread + blur * blur / 4));
}

/// A faint line of grain could pass for the edge, and the edge for its shadow's end. And a thin
/// strip that is no darker than what follows it is only the skew of a wrong gamma.
bool is_true_shadow(const StepModel& model, const std::array<Colour, term_count>& colours) {
    const double strip = colours[face][0] + colours[edge][0] + colours[foot][0];
    return magnitude(colours[edge]) + magnitude(colours[foot]) >
               0.25 * magnitude(colours[shadow_end]) &&
           (model.shadow > 3 * model.blur || colours[shadow_end][0] > 0.15 * std::abs(strip));
}

}  // namespace

std::optional<StepFit> fit_step(const Profile& profile, const StepModel& model, double about,
                                double within) {
    const std::vector<Trial> trials = trials_over(profile, model, about, within);
    const Trial best = std::ranges::min(
        trials, {}, [](const Trial& trial) { return std::pair(trial.cost, -trial.bend); });
    if (best.bend == 0) return std::nullopt;
    const auto colours = colouring_at(profile, model, best.place, wall_guess(model)).colours;
    if (model.shadow > 0 && !is_true_shadow(model, colours)) return std::nullopt;

    const auto bins = static_cast<double>(profile.bins.size());
    double weight = 0;
    for (const Bin& bin : profile.bins) weight += bin.weight;
    return StepFit{.beyond = best.place,
                   .doubt = doubt_of(best, trials, best.cost / bins, model.blur),
                   .misfit = best.cost / bins,
                   .hue_misfit = costs_at(profile, model, best.place).y / bins,
                   .contrast = magnitude(colours[edge]) + magnitude(colours[foot]),
                   .unexplained = std::sqrt(best.cost / weight),
                   .face = colours[face],
                   .shadow = model.shadow};
}

std::optional<StepFit> fit_shaded_step(const Profile& profile, StepModel model, double within) {
    std::optional<StepFit> plain = fit_step(profile, model, 0, within);
    constexpr double good_enough = 2;
    if (plain && plain->misfit < good_enough) return plain;

    std::optional<StepFit> shaded;
    const double room = profile.bins.back().beyond - model.wall + model.blur;
    const double narrowest = std::max(0.8, model.blur);
    for (int i = 0; narrowest + 0.6 * model.blur * i < room; ++i) {
        model.shadow = narrowest + 0.6 * model.blur * i;
        // The plain step may have settled on either end of the shadow.
        const double from =
            plain ? std::max(-within, plain->beyond - model.shadow - model.blur) : -within;
        const double to =
            plain ? std::min(within, plain->beyond + model.wall + 2 * model.blur) : within;
        const auto fit = fit_step(profile, model, (from + to) / 2, std::abs(to - from) / 2);
        if (fit && (!shaded || fit->misfit < shaded->misfit)) shaded = fit;
    }
    if (!plain) return shaded && shaded->misfit < 2 * good_enough ? shaded : std::nullopt;
    return shaded && shaded->misfit < 0.4 * plain->misfit ? shaded : plain;
}

}  // namespace reticle::vision::piece
