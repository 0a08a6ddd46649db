#include "core/vision/piece/gauge.hpp"

#include "core/vision/least_squares.hpp"

namespace reticle::vision::piece {
namespace {

constexpr double least_blur = 0.35;
constexpr double most_gamma = 2.4;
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

/// Where, from -1 to 1, the parabola through three costs is least.
double least_of(const cv::Vec3d& costs) {
    const double bend = costs[0] - 2 * costs[1] + costs[2];
    if (bend <= 0) return costs[0] < costs[2] ? -1 : costs[0] > costs[2] ? 1 : 0;
    return std::clamp((costs[0] - costs[2]) / (2 * bend), -1.0, 1.0);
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
    // A soft shadow or a second edge only ever makes an edge look wider.
    blur_ = blurs.empty() ? 1 : quantile(std::move(blurs), 0.35);
}

std::optional<double> Gauge::blur_at(const Station& station, double within) const {
    const Stretch stretch(&station, 1);
    const auto section = section_of(stretch, wall_at(stretch), within, tones_);
    if (!section) return std::nullopt;
    std::optional<StepFit> best;
    std::optional<double> best_blur;
    for (const double blur : {4.0, 2.8, 2.0, 1.4, 1.0, 0.7, 0.5}) {
        const StepModel model{.blur = blur, .wall = section->wall};
        const auto fit = best
                             ? fit_step(section->profile, model, best->beyond, 1.5 * blur)
                             : fit_step(section->profile, model, 0, within / section->pixel + blur);
        if (!fit || (best && fit->misfit > best->misfit)) continue;
        best = fit;
        best_blur = blur;
    }
    return best && best->contrast > 8 * best->unexplained ? best_blur : std::nullopt;
}

void Gauge::tune(std::span<const Stretch> stretches) {
    constexpr double blur_step = 1.25;
    constexpr double gamma_step = (most_gamma - 1) / 2;
    const std::array curves{ToneCurve(1), ToneCurve(1 + gamma_step), ToneCurve(most_gamma)};
    // By gamma, then by blur. The cost levels off, so stretches that fit no model do not decide.
    std::array<cv::Vec3d, 3> costs;
    for (const Stretch stretch : some_of(stretches, 10)) {
        std::array<cv::Vec3d, 3> own;
        int fitted = 0;
        for (std::size_t i = 0; i < curves.size(); ++i) {
            const auto section = section_of(stretch, wall_at(stretch), pixel_, curves[i]);
            for (int j = 0; section && j < 3; ++j) {
                const StepModel model{blur_ * std::pow(blur_step, j - 1), section->wall};
                const auto fit = fit_step(section->profile, model, 0, std::max(1.0, model.blur));
                if (!fit) break;
                own[i][j] = -1 / std::sqrt(1 + fit->misfit);
                ++fitted;
            }
        }
        for (std::size_t i = 0; fitted == 9 && i < costs.size(); ++i) costs[i] += own[i];
    }
    cv::Vec3d by_gamma;
    for (int i = 0; i < 3; ++i) {
        const cv::Vec3d& row = costs[static_cast<std::size_t>(i)];
        const double x = least_of(row);
        by_gamma[i] =
            row[1] + x * (row[2] - row[0]) / 2 + x * x * (row[0] - 2 * row[1] + row[2]) / 2;
    }
    const double gamma_place = 1 + least_of(by_gamma);
    tones_ = ToneCurve(1 + gamma_step * gamma_place);
    const double blur_place = least_of(costs[static_cast<std::size_t>(std::lround(gamma_place))]);
    blur_ = std::max(least_blur, blur_ * std::pow(blur_step, blur_place));
}

std::optional<Reading> Gauge::read(Stretch stretch, double within) const {
    const double wall = wall_at(stretch);
    if (const auto top = read_step(stretch, wall, within)) return top;
    if (wall < 2 * within + 3 * blur_ * pixel_) return std::nullopt;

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
    const double reach = within / pixel + 2.5 * blur_ + 1;
    const double wall_px = wall / pixel;
    const bool crossed = wall_px > 0.05 && wall_px < reach + 2 * blur_;
    auto profile = profile_of(shot_, tones, stretch, -reach, crossed ? reach + wall_px : reach);
    if (!profile) return std::nullopt;
    return Section{std::move(*profile), crossed ? wall_px : 0, pixel};
}

std::optional<Reading> Gauge::read_step(Stretch stretch, double wall, double within) const {
    const auto section = section_of(stretch, wall, within, tones_);
    if (!section) return std::nullopt;
    const auto fit =
        fit_shaded_step(section->profile, {blur_, section->wall}, within / section->pixel);
    if (!fit) return std::nullopt;
    const double level = tones_.slope_at(std::max(fit->face[0], 1.0));
    const bool sharp = fit->contrast > std::max(least_contrast * level, 4 * fit->unexplained);
    if (!sharp || fit->doubt > 0.5 * blur_ + 0.5 * std::min(section->wall, 2 * blur_))
        return std::nullopt;
    return Reading{fit->beyond * section->pixel, fit->doubt * section->pixel,
                   tones_.value_of(fit->face[0])};
}

}  // namespace reticle::vision::piece
