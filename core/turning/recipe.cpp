#include "core/turning/recipe.hpp"

#include <array>

#include "core/base/refusal.hpp"
#include "core/base/text.hpp"

namespace reticle::turning {
namespace {

struct Series {
    double diameter;
    std::array<double, 4> pitches;  ///< the coarse one first; 0 fills the rest
};

constexpr std::array<Series, 27> metric_series{{
    {2, {0.4, 0.25}},
    {2.5, {0.45, 0.35}},
    {3, {0.5, 0.35}},
    {4, {0.7, 0.5}},
    {5, {0.8, 0.5}},
    {6, {1, 0.75}},
    {8, {1.25, 1, 0.75}},
    {10, {1.5, 1.25, 1, 0.75}},
    {12, {1.75, 1.5, 1.25, 1}},
    {14, {2, 1.5, 1.25, 1}},
    {16, {2, 1.5, 1}},
    {18, {2.5, 2, 1.5, 1}},
    {20, {2.5, 2, 1.5, 1}},
    {22, {2.5, 2, 1.5, 1}},
    {24, {3, 2, 1.5, 1}},
    {27, {3, 2, 1.5, 1}},
    {30, {3.5, 2, 1.5, 1}},
    {33, {3.5, 2, 1.5}},
    {36, {4, 3, 2, 1.5}},
    {39, {4, 3, 2, 1.5}},
    {42, {4.5, 3, 2, 1.5}},
    {45, {4.5, 3, 2, 1.5}},
    {48, {5, 3, 2, 1.5}},
    {52, {5, 3, 2, 1.5}},
    {56, {5.5, 4, 2, 1.5}},
    {60, {5.5, 4, 2, 1.5}},
    {64, {6, 4, 2, 1.5}},
}};

}  // namespace

std::string ThreadSize::name() const {
    return fmt::format("M{:g}x{:g}", diameter, pitch);
}

double stock_for(const Part& part) {
    const double least = part.diameter() + 0.5;
    for (const double bar : {3, 4, 5, 6, 8, 10, 12, 14, 16, 18, 20, 22, 25, 28, 30, 32}) {
        if (bar >= least) return bar;
    }
    return 5 * std::ceil(least / 5);
}

bool suits(ThreadSize size, const Stretch& stretch) {
    if (stretch.kind != Stretch::Kind::cylinder) return false;
    const double drawn = 2 * stretch.points.front().y;
    // A screw is turned a little under its size, and a nut bored a little over its core.
    const double slack =
        stretch.side == Side::outside ? size.diameter - drawn : drawn - size.core();
    return slack > -0.05 && slack < 0.05 + 0.18 * size.pitch;
}

std::vector<ThreadSize> sizes_for(const Stretch& stretch) {
    std::vector<ThreadSize> sizes;
    for (const auto& [diameter, pitches] : metric_series) {
        for (const double pitch : pitches) {
            if (pitch > 0 && suits({diameter, pitch}, stretch)) sizes.push_back({diameter, pitch});
        }
    }
    std::ranges::sort(sizes, {},
                      [](ThreadSize size) { return std::pair(-size.pitch, size.diameter); });
    return sizes;
}

ThreadSize thread_size_named(std::string_view name) {
    const std::string lower = lower_case(name);
    const std::string_view text = lower;
    ThreadSize size;
    if (text.starts_with('m')) {
        const std::size_t by = text.find('x');
        size.diameter = to_number(text.substr(1, by - 1)).value_or(0);
        const auto* series = std::ranges::find(metric_series, size.diameter, &Series::diameter);
        if (by != std::string_view::npos) {
            size.pitch = to_number(text.substr(by + 1)).value_or(0);
        } else if (series != metric_series.end()) {
            size.pitch = series->pitches.front();
        }
    }
    if (size.pitch < 0.1 || size.pitch > size.diameter / 3 || size.diameter > 1000)
        throw Refusal(tr("{} is not a metric thread. Write it like M12x1.25.", printable(name)));
    return size;
}

}  // namespace reticle::turning
