#include "core/watch/frame_clock.hpp"

#include <complex>

#include "core/geometry/vec.hpp"
#include "core/vision/least_squares.hpp"

namespace reticle::watch {
namespace {

constexpr std::size_t arrivals_kept = 256;
constexpr std::size_t least_arrivals = 40;
constexpr int lately = 16;
constexpr int frames_a_finding = 16;
constexpr Seconds longest_gap = 2;
/// Chance gives about 1 / sqrt(frames), and a perfect beat 1.
constexpr double least_regularity = 0.45;
/// The share of frames that are taken to have come with no hold-up.
constexpr double prompt_share = 0.08;
/// As a share of the period. Any earlier, and a frame is taken as late for the beat before.
constexpr double most_early = 0.2;

}  // namespace

Seconds FrameClock::Beat::delay(Seconds time, double earliest) const {
    const double beats = (time - first) / period;
    return (beats - std::floor(beats + earliest)) * period;
}

Moment FrameClock::steady(Seconds arrived) {
    if (!arrivals_.empty() && arrived - arrivals_.back() > longest_gap) *this = {};
    arrivals_.push_back(arrived);
    if (arrivals_.size() > arrivals_kept) arrivals_.pop_front();
    if (++since_found_ == frames_a_finding) {
        since_found_ = 0;
        std::vector<double> gaps(arrivals_.size() - 1);
        for (std::size_t i = 0; i < gaps.size(); ++i) gaps[i] = arrivals_[i + 1] - arrivals_[i];
        usual_gap_ = vision::quantile(std::move(gaps), 0.5);
        beat_ = find_beat();
    }
    if (beat_ && !fits_lately(*beat_)) {
        beat_.reset();
        arrivals_.erase(arrivals_.begin(), arrivals_.end() - lately);
    }
    if (!beat_) return {arrived, usual_gap_ / 2};
    return {arrived - beat_->delay(arrived, most_early),
            12 * beat_->period / static_cast<double>(arrivals_.size())};
}

/// The period at which the arrivals' phases agree best.
std::optional<FrameClock::Beat> FrameClock::find_beat() const {
    if (arrivals_.size() < least_arrivals || usual_gap_ <= 0) return std::nullopt;
    const Seconds newest = arrivals_.back();
    const double step = 0.15 * usual_gap_ / (newest - arrivals_.front());
    const int steps = beat_ ? 3 : static_cast<int>(0.15 / step);
    double strongest = least_regularity * static_cast<double>(arrivals_.size());
    std::optional<Beat> best;
    for (int i = -steps; i <= steps; ++i) {
        const Seconds period = (beat_ ? beat_->period : usual_gap_) * (1 + i * step);
        std::complex<double> sum;
        for (const Seconds time : arrivals_)
            sum += std::polar(1.0, 2 * pi * (time - newest) / period);
        if (std::abs(sum) <= strongest) continue;
        strongest = std::abs(sum);
        best = {newest + std::arg(sum) / (2 * pi) * period, period};
    }
    return best ? std::optional(along_the_earliest(*best)) : std::nullopt;
}

/// Frames are late and never early, so the earliest of each half keep better time than the mean.
FrameClock::Beat FrameClock::along_the_earliest(Beat rough) const {
    const std::size_t half = arrivals_.size() / 2;
    const auto earliest = [&](std::size_t from) {
        std::vector<double> delays(half);
        for (std::size_t i = 0; i < half; ++i) delays[i] = rough.delay(arrivals_[from + i], 0.38);
        return Vec2{arrivals_[from + half / 2], vision::quantile(std::move(delays), prompt_share)};
    };
    const Vec2 old = earliest(0);
    const Vec2 fresh = earliest(half);
    const double drift = (fresh.y - old.y) / (fresh.x - old.x);
    return {rough.first + fresh.y + drift * (rough.first - fresh.x), rough.period * (1 + drift)};
}

/// A camera changes its rate with the light, and then frames come off the beat, or too seldom.
bool FrameClock::fits_lately(const Beat& beat) const {
    int untimely = 0;
    int next_in_turn = 0;
    for (auto time = arrivals_.end() - lately; time != arrivals_.end(); ++time) {
        const double share = beat.delay(*time, most_early) / beat.period;
        untimely += share < -0.13 || share > 0.7 ? 1 : 0;
        next_in_turn += *time - *(time - 1) < 1.2 * beat.period ? 1 : 0;
    }
    return untimely < 3 && next_in_turn >= 3;
}

}  // namespace reticle::watch
