#include "core/vision/piece/cross_section.hpp"

#include <array>
#include <utility>

#include "core/vision/least_squares.hpp"

namespace reticle::vision::piece {

CrossSection::CrossSection(const Plan& plan, std::span<const EdgePoint> points, double from,
                           double to)
    : from_(from), pixel_(plan.pixel()) {
    const auto count = static_cast<std::size_t>((to - from) / pixel_) + 1;
    // Each point's last two colours, so that it is sampled once at each distance.
    std::vector<std::array<std::optional<Colour>, 2>> earlier(points.size());
    std::vector<double> slopes(count);
    std::vector<Colour> colours;
    std::vector<Colour> changes;
    for (std::size_t i = 0; i < count; ++i) {
        colours.clear();
        changes.clear();
        for (std::size_t j = 0; j < points.size(); ++j) {
            const auto colour =
                plan.colour_at(moved_out(points[j], from + static_cast<double>(i) * pixel_).at);
            const auto before = std::exchange(earlier[j][i % 2], colour);
            if (colour) colours.push_back(*colour);
            if (colour && before) changes.push_back(*colour - *before);
        }
        if (2 * changes.size() > points.size()) slopes[i - 1] = magnitude(median_colour(changes));
        if (!colours.empty()) {
            colours_.resize(i + 1, median_colour(colours));
        }
    }
    if (colours_.empty()) colours_.emplace_back();
    find_steps(slopes);
}

void CrossSection::find_steps(const std::vector<double>& slopes) {
    constexpr double rounding = 1;
    const double least = std::max(rounding, 7 * quantile(slopes, 0.3));
    for (std::size_t i = 1; i + 1 < slopes.size(); ++i) {
        if (slopes[i] < least || slopes[i] <= slopes[i - 1] || slopes[i] < slopes[i + 1]) continue;
        const double shift =
            (slopes[i + 1] - slopes[i - 1]) / (2 * (2 * slopes[i] - slopes[i - 1] - slopes[i + 1]));
        steps_.push_back({from_ + (static_cast<double>(i) + shift) * pixel_, slopes[i]});
    }
}

Colour CrossSection::colour_at(double beyond) const {
    const auto i = static_cast<std::size_t>(std::max(0L, std::lround((beyond - from_) / pixel_)));
    return colours_[std::min(i, colours_.size() - 1)];
}

Colour CrossSection::colour_between(double from, double to) const {
    const int count = 1 + static_cast<int>(std::abs(to - from) / pixel_);
    Colour sum;
    for (int i = 0; i < count; ++i) sum += colour_at(from + (to - from) * (i + 0.5) / count);
    return sum / count;
}

Step CrossSection::step_at(double beyond, double slack) const {
    Step strongest{beyond, 0};
    for (const Step& step : steps_) {
        if (std::abs(step.beyond - beyond) <= slack && step.strength > strongest.strength)
            strongest = step;
    }
    return strongest;
}

}  // namespace reticle::vision::piece
