#include "core/watch/lag.hpp"

namespace reticle::watch {
namespace {

constexpr Seconds most_lag = 1.5;
constexpr Seconds least_jitter = 0.001;

Vec3 reported_at(std::span<const PositionReport> reports, Seconds time) {
    const auto after = std::ranges::upper_bound(reports, time, {}, &PositionReport::time);
    if (after == reports.begin()) return after->position;
    const PositionReport& before = *(after - 1);
    if (after == reports.end()) return before.position;
    return before.position + (after->position - before.position) *
                                 ((time - before.time) / (after->time - before.time));
}

bool shows_error(const WatchCalibration& calibration, std::size_t camera,
                 std::span<const Glimpse> glimpses, const Course& course, Seconds jitter,
                 double tolerance) {
    Suspicion suspicion;
    for (const auto& [moment, pixel] : glimpses) {
        const Seconds time = moment.time - calibration.lag;
        const Seconds doubt = moment.doubt + jitter;
        const std::optional<Stretch> stretch = course.between(time - doubt, time + doubt);
        if (!stretch) continue;
        const Vec3 error = compare(calibration.map, camera, pixel, *stretch, {}).error;
        length(error) > tolerance ? suspicion.raise({time, error}) : suspicion.lower(time, true);
        if (suspicion.has_lasted()) return true;
    }
    return false;
}

}  // namespace

Seconds fit_lag(const FieldMap& map, std::span<const Glimpse> glimpses,
                std::span<const PositionReport> reports) {
    // Not squared, so that the few frames in the corners have little say.
    const auto miss = [&](Seconds lag) {
        double sum = 0;
        for (const auto& [moment, pixel] : glimpses)
            sum += length(map.pixel(reported_at(reports, moment.time - lag)) - pixel);
        return sum;
    };
    Seconds best = 0;
    for (const Seconds reach : {most_lag, 0.06, 0.003}) {
        const Seconds middle = best;
        double least = infinity;
        for (int i = -30; i <= 30; ++i) {
            const Seconds lag = middle + reach * i / 30;
            if (const double sum = miss(lag); sum < least) {
                least = sum;
                best = lag;
            }
        }
    }
    return best;
}

std::optional<Seconds> fit_jitter(const WatchCalibration& calibration, std::size_t camera,
                                  std::span<const Glimpse> glimpses, const Course& course,
                                  double tolerance) {
    for (int i = 0; i < 32; ++i) {
        const Seconds jitter = least_jitter * std::pow(1.25, i);
        if (!shows_error(calibration, camera, glimpses, course, jitter, tolerance))
            return 1.5 * jitter;
    }
    return std::nullopt;
}

}  // namespace reticle::watch
