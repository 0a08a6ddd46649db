#include "drivers/sim/watch_luck.hpp"

namespace reticle::sim {
namespace {

std::int64_t spell_at(Seconds time, Seconds spell) {
    return static_cast<std::int64_t>(std::floor(time / spell));
}

/// How far through, from 0 to 1, is something that happens once in each spell.
std::optional<double> under_way(Dice& dice, Seconds time, Seconds spell, Seconds lasts) {
    const Seconds begins =
        static_cast<double>(spell_at(time, spell)) * spell + dice.between(0, spell - lasts);
    if (time < begins || time >= begins + lasts) return std::nullopt;
    return (time - begins) / lasts;
}

}  // namespace

Dice::Dice(const WatchMounting& mounting, For purpose, std::int64_t occasion)
    : state_(std::uint64_t{mounting.seed} << 16U | static_cast<unsigned>(purpose) << 1U |
             static_cast<unsigned>(mounting.role)) {
    state_ = next() + static_cast<std::uint64_t>(occasion);
    state_ = next();
}

/// SplitMix64.
std::uint64_t Dice::next() {
    std::uint64_t bits = state_ += 0x9E3779B97F4A7C15U;
    bits = (bits ^ bits >> 30U) * 0xBF58476D1CE4E5B9U;
    bits = (bits ^ bits >> 27U) * 0x94D049BB133111EBU;
    return bits ^ bits >> 31U;
}

double Dice::between(double low, double high) {
    return low + (high - low) * std::ldexp(static_cast<double>(next() >> 11U), -53);
}

WatchLuck::WatchLuck(const WatchMounting& mounting) : mounting_(mounting) {
    Dice dice(mounting, Dice::For::clock);
    period_ = 1 / dice.between(29.7, 30.2);
    phase_ = dice.between(0, period_);
    lag_ = dice.between(0.06, 0.2);
}

Seconds WatchLuck::begins(std::int64_t exposure) const {
    return phase_ + static_cast<double>(exposure) * period_;
}

std::int64_t WatchLuck::first_from(Seconds time) const {
    return static_cast<std::int64_t>(std::ceil((time - phase_) / period_));
}

std::optional<Seconds> WatchLuck::arrives(std::int64_t exposure, bool disturbed) const {
    const Seconds punctual = begins(exposure) + exposure_time / 2 + lag_;
    if (!disturbed) return punctual;

    // One in thirty is lost alone, and a few more in runs of two to four.
    for (int back = 0; back < 4; ++back) {
        Dice dice(mounting_, Dice::For::drop, exposure - back);
        if (back == 0 && Dice(dice).between(0, 1) > 0.967) return std::nullopt;
        if (dice.chance(0.006) && back < std::floor(dice.between(2, 5))) return std::nullopt;
    }
    Dice dice(mounting_, Dice::For::delay, exposure);
    return punctual + (dice.chance(0.02) ? 0.025 : dice.between(0, 0.015));
}

double WatchLuck::gain(std::int64_t exposure) const {
    const Seconds time = begins(exposure);
    const double daylight = 0.06 * std::sin(time / 7 + mounting_.seed) + 0.04 * std::sin(time / 31);
    return 1 + daylight + Dice(mounting_, Dice::For::flicker, exposure).within(0.15);
}

std::optional<Intruder> WatchLuck::chip(Seconds time, bool at_landmark) const {
    const Seconds spell = at_landmark ? 5 : 2;
    Dice dice(mounting_, Dice::For::chip, spell_at(time, spell) * 2 + (at_landmark ? 1 : 0));
    const Seconds lasts = dice.between(0.1, 0.35);
    const std::optional<double> share = under_way(dice, time, spell, lasts);
    if (!share) return std::nullopt;
    const Vec2 along = direction(dice.within(pi));
    const Vec2 nearest = Vec2{-along.y, along.x} * dice.within(1);
    return Intruder{nearest + along * (5 * (*share - 0.5)), dice.between(0.25, 0.6),
                    dice.within(pi) + 4 * *share};
}

std::optional<Intruder> WatchLuck::cover(Seconds time) const {
    constexpr Seconds spell = 20;
    constexpr double size = 2.5;
    Dice dice(mounting_, Dice::For::hiding, spell_at(time, spell));
    const Seconds lasts = dice.between(0.1, 0.5);
    if (!under_way(dice, time, spell, lasts)) return std::nullopt;
    const double aside = dice.chance(0.5) ? 0.5 : size + dice.within(0.7);
    return Intruder{direction(dice.within(pi)) * aside, size};
}

}  // namespace reticle::sim
