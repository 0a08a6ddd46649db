#include "core/vision/piece/gauge.hpp"

#include "core/vision/least_squares.hpp"

namespace reticle::vision::piece {
namespace {

constexpr double least_blur = 0.3;
constexpr double no_fit = 1e6;
constexpr double least_contrast = 2.5;  // grey levels

/// Up to `most` of them, evenly spread.
template <class Item>
std::vector<Item> some_of(std::span<const Item> items, std::size_t most) {
    const std::size_t count = std::min(most, items.size());
    std::vector<Item> some;
    some.reserve(count);
    for (std::size_t i = 0; i < count; ++i)
        some.push_back(items[(2 * i + 1) * items.size() / (2 * count)]);
    return some;
}

/// A soft shadow or a second edge only ever makes an edge look wider.
double usual_blur(std::vector<double> blurs) {
    return std::max(least_blur, quantile(std::move(blurs), 0.3));
}

}  // namespace

Gauge::Gauge(const Shot& shot, std::span<const Station> stations, double within)
    : shot_(shot), walls_(shot) {
    if (stations.empty()) return;
    pixel_ = pixel_across(shot, stations[stations.size() / 2].middle);
    std::vector<double> blurs;
    for (const Station& station : some_of(stations, 10)) {
        if (const auto blur = blur_at(station, within)) blurs.push_back(*blur);
    }
    model_.blur = blurs.empty() ? 1 : usual_blur(std::move(blurs));
}

std::optional<double> Gauge::blur_at(const Station& station, double within) const {
    const Stretch stretch(&station, 1);
    const auto section = section_of(stretch, wall_at(stretch), within, tones_);
    if (!section) return std::nullopt;
    std::optional<StepFit> best;
    std::optional<double> best_blur;
    for (const double blur : {4.0, 2.8, 2.0, 1.4, 1.0, 0.68, 0.42}) {
        const StepModel model{.blur = blur, .wall = section->wall, .hue_weight = model_.hue_weight};
        const auto fit = fit_step(section->profile, model, 0, within / section->pixel + blur);
        if (!fit || (best && fit->misfit > best->misfit)) continue;
        best = fit;
        best_blur = blur;
    }
    return best && best->contrast > 8 * best->unexplained ? best_blur : std::nullopt;
}

Gauge::Focus Gauge::focus_at(const Section& section) const {
    StepModel model{.wall = section.wall, .hue_weight = 0};
    const auto focus_with = [&](double blur) {
        model.blur = blur;
        const auto fit = fit_step(section.profile, model, 0, std::max(1.0, blur));
        return fit ? Focus{blur, fit->misfit} : Focus{blur, no_fit};
    };
    double blur = model_.blur;
    for (const double step : {1.3, 1.1}) {
        blur *= std::pow(step, least_of(focus_with(blur / step).misfit, focus_with(blur).misfit,
                                        focus_with(blur * step).misfit));
    }
    return focus_with(blur);
}

void Gauge::tune(std::span<const Stretch> stretches) {
    // A thin wall can pass for any blur and any gamma.
    std::vector<Stretch> plain;
    std::ranges::copy_if(stretches, std::back_inserter(plain), [this](Stretch stretch) {
        const double wall = wall_at(stretch) / pixel_;
        return wall < 0.1 || wall > 5 * model_.blur + 1;
    });
    const std::vector<Stretch> some = some_of<Stretch>(plain.size() < 3 ? stretches : plain, 16);
    tune_gamma(some);
    tune_hues(some);
}

/// Gamma shifts an edge far more than it skews it, so this is weak evidence, and is hedged.
void Gauge::tune_gamma(std::span<const Stretch> stretches) {
    const std::array curves{ToneCurve(1), ToneCurve(1.7), ToneCurve(2.4)};
    cv::Vec3d costs;
    std::vector<std::array<Focus, 3>> foci;
    for (const Stretch stretch : stretches) {
        std::array<Focus, 3> own;
        std::ranges::transform(curves, own.begin(), [&](const ToneCurve& curve) {
            const auto section = section_of(stretch, wall_at(stretch), pixel_, curve);
            return section ? focus_at(*section) : Focus{0, no_fit};
        });
        const auto [least, most] = std::minmax({own[0].misfit, own[1].misfit, own[2].misfit});
        if (most == no_fit) continue;
        // A stretch that suits no gamma has something else on it.
        costs += cv::Vec3d(own[0].misfit - least, own[1].misfit - least, own[2].misfit - least) /
                 (0.05 + least + least * least);
        foci.push_back(own);
    }
    if (foci.empty()) return;
    constexpr double trust = 1.5;  // any more, and JPEG's artefacts decide
    const double least = std::min({costs[0], costs[1], costs[2]});
    cv::Vec3d odds{1, 0.6, 0.6};  // scaling and sharpening come after a camera's gamma
    for (int i = 0; i < 3; ++i) odds[i] *= std::exp(trust * (least - costs[i]));
    odds /= odds.dot({1, 1, 1});
    const double place = odds.dot({0, 0.5, 1});
    tones_ = ToneCurve(std::lerp(curves[0].gamma(), curves[2].gamma(), place));
    const double spread = std::sqrt(0.06 + odds.dot({0, 0.25, 1}) - place * place);
    higher_tones_ = ToneCurve(std::lerp(curves[0].gamma(), curves[2].gamma(), place + spread));
    const auto nearest = static_cast<std::size_t>(std::lround(2 * place));
    std::vector<double> blurs(foci.size());
    std::ranges::transform(foci, blurs.begin(),
                           [nearest](const auto& own) { return own[nearest].blur; });
    model_.blur = usual_blur(std::move(blurs));
}

void Gauge::tune_hues(std::span<const Stretch> stretches) {
    double least = infinity;
    for (const double hue_blur : {0.0, 0.9, 1.6}) {
        std::vector<StepFit> fits;
        for (const Stretch stretch : stretches) {
            const auto section = section_of(stretch, wall_at(stretch), pixel_, tones_);
            if (!section) continue;
            const StepModel model{.blur = model_.blur, .wall = section->wall, .hue_blur = hue_blur};
            if (const auto fit = fit_step(section->profile, model, 0, std::max(1.0, model.blur)))
                fits.push_back(*fit);
        }
        const double misfit = median_of(fits, &StepFit::hue_misfit);
        if (fits.empty() || misfit > 0.85 * least) continue;
        least = misfit;
        model_.hue_blur = hue_blur;
        // What blurred the hues has shifted them too, block by block.
        model_.hue_weight = (hue_blur > 0 ? 0.3 : 1) / std::max(1.0, 2 * misfit);
    }
}

std::optional<Reading> Gauge::read(Stretch stretch, double within) const {
    const double wall = wall_at(stretch);
    if (const auto top = read_step(stretch, wall, within)) return top;
    if (wall < 2 * within + 3 * model_.blur * pixel_) return std::nullopt;

    // A wall that is lit like the top hides the edge, but its foot lies a known way off.
    std::vector<Station> feet(stretch.begin(), stretch.end());
    for (Station& foot : feet) foot.middle.at = walls_.foot_below(foot.middle.at);
    auto reading = read_step(feet, 0, within);
    constexpr double height_doubt = 0.01;  // of itself
    if (reading) reading->doubt = std::hypot(reading->doubt, height_doubt * wall, 0.1 * pixel_);
    return reading;
}

double Gauge::wall_at(Stretch stretch) const {
    double sum = 0;
    for (const Station& station : stretch) sum += walls_.width_at(station.middle);
    return sum / static_cast<double>(stretch.size());
}

std::optional<Gauge::Section> Gauge::section_of(Stretch stretch, double wall, double within,
                                                const ToneCurve& tones) const {
    const double pixel = pixel_across(shot_, stretch[stretch.size() / 2].middle);
    const double reach = within / pixel + 2.5 * model_.blur + 1;
    const double wall_px = wall / pixel;
    const bool crossed = wall_px > 0.05 && wall_px < reach + 2 * model_.blur;
    auto profile = profile_of(shot_, tones, stretch, -reach, crossed ? reach + wall_px : reach);
    if (!profile) return std::nullopt;
    return Section{std::move(*profile), crossed ? wall_px : 0, pixel};
}

std::optional<Reading> Gauge::read_step(Stretch stretch, double wall, double within) const {
    const auto section = section_of(stretch, wall, within, tones_);
    if (!section) return std::nullopt;
    StepModel model = model_;
    model.wall = section->wall;
    const auto fit = fit_shaded_step(section->profile, model, within / section->pixel);
    if (!fit) return std::nullopt;
    const double level = tones_.slope_at(std::max(fit->face[0], 1.0));
    const bool sharp = fit->contrast > std::max(least_contrast * level, 4 * fit->unexplained);
    const double most_doubt =
        std::max(0.5, model_.blur / 2) + std::min(section->wall / 2, model_.blur);
    if (!sharp || fit->doubt > most_doubt) return std::nullopt;
    Reading reading{fit->beyond * section->pixel, fit->doubt * section->pixel,
                    tones_.value_of(fit->face[0])};
    if (higher_tones_) {
        model.shadow = fit->shadow;
        const auto again = fit_step(section_of(stretch, wall, within, *higher_tones_)->profile,
                                    model, fit->beyond, model.blur);
        if (again) reading.by_gamma = (again->beyond - fit->beyond) * section->pixel;
    }
    return reading;
}

}  // namespace reticle::vision::piece
