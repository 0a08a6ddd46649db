#include "core/vision/piece/profile.hpp"

#include "core/vision/least_squares.hpp"

namespace reticle::vision::piece {
namespace {

constexpr double toe = 14;  // sRGB's, which keeps the curve from going flat at black
constexpr double most_bins = 36;

struct Sums {
    double count = 0;
    double beyond = 0;
    Colour light;
    double luma_squared = 0;
};

/// From millimetres along and outward of `point` to pixels.
Affine frame_at(const Shot& shot, const EdgePoint& point) {
    constexpr double step = 0.01;
    const auto pixel_of = [&](Vec2 offset) {
        return shot.viewpoint.to_pixel(with_z(point.at + offset * step, shot.height));
    };
    const Vec2 middle = pixel_of({});
    return {(pixel_of(left_of(point.outward)) - middle) / step,
            (pixel_of(point.outward) - middle) / step, middle};
}

double pixel_across(const Affine& frame) {
    return length(frame.x_axis) / std::abs(frame.determinant());
}

Colour light_at(const cv::Mat& picture, const ToneCurve& tones, int row, int column) {
    const std::uint8_t* value = picture.ptr(row, column);
    if (picture.channels() == 1) return {tones.light_of(*value), 0, 0};
    return from_bgr(tones.light_of(value[0]), tones.light_of(value[1]), tones.light_of(value[2]));
}

bool gather(const Shot& shot, const ToneCurve& tones, const Station& station, double from,
            double to, std::vector<Sums>& bins) {
    const Affine frame = frame_at(shot, moved_out(station.middle, station.bow));
    const Affine strip = frame * Affine::scaling({station.length / 2, pixel_across(frame)});
    Box2 box;
    for (const double end : {-1.0, 1.0}) {
        box.add(strip({end, from}));
        box.add(strip({end, to}));
    }
    const Box2 picture{{0, 0}, {shot.picture.cols - 1.0, shot.picture.rows - 1.0}};
    if (!picture.contains(box.min) || !picture.contains(box.max)) return false;

    const Affine into_strip = strip.inverse();
    const double bins_per_px = static_cast<double>(bins.size() - 1) / (to - from);
    for (int row = cvCeil(box.min.y); row <= box.max.y; ++row) {
        for (int column = cvCeil(box.min.x); column <= box.max.x; ++column) {
            const Vec2 at = into_strip({static_cast<double>(column), static_cast<double>(row)});
            if (std::abs(at.x) > 1 || at.y < from || at.y >= to) continue;
            const Colour light = light_at(shot.picture, tones, row, column);
            Sums& bin = bins[static_cast<std::size_t>((at.y - from) * bins_per_px)];
            bin.count += 1;
            bin.beyond += at.y;
            bin.light += light;
            bin.luma_squared += light[0] * light[0];
        }
    }
    return true;
}

/// A pixel's, in grey levels, from the quieter bins: the others lie on an edge or across a slot.
double variance_in(const std::vector<Sums>& bins, const ToneCurve& tones) {
    std::vector<double> variances;
    for (const Sums& bin : bins) {
        if (bin.count < 3) continue;
        const double mean = bin.light[0] / bin.count;
        variances.push_back((bin.luma_squared - mean * bin.light[0]) / (bin.count - 1) /
                            std::pow(tones.slope_at(mean), 2));
    }
    constexpr double usual = 9;
    return variances.empty() ? usual : std::max(0.1, 1.5 * quantile(std::move(variances), 0.25));
}

}  // namespace

ToneCurve::ToneCurve(double gamma) : gamma_(gamma) {
    for (std::size_t value = 0; value < lights_.size(); ++value)
        lights_[value] = 255 * std::pow((static_cast<double>(value) + toe) / (255 + toe), gamma);
}

double ToneCurve::value_of(double light) const {
    return (255 + toe) * std::pow(std::max(light, 0.0) / 255, 1 / gamma_) - toe;
}

double ToneCurve::slope_at(double light) const {
    return gamma_ * light / (value_of(light) + toe);
}

double pixel_across(const Shot& shot, const EdgePoint& point) {
    return pixel_across(frame_at(shot, point));
}

std::optional<Profile> profile_of(const Shot& shot, const ToneCurve& tones,
                                  std::span<const Station> stations, double from, double to) {
    std::vector<Sums> sums(static_cast<std::size_t>(std::min(most_bins, 2 * (to - from))) + 1);
    for (const Station& station : stations) {
        if (!gather(shot, tones, station, from, to, sums)) return std::nullopt;
    }
    std::erase_if(sums, [](const Sums& bin) { return bin.count == 0; });
    if (sums.size() < 6) return std::nullopt;

    Profile profile;
    profile.bins.reserve(sums.size());
    double least = infinity;
    double most = 0;
    for (const Sums& bin : sums) {
        profile.bins.push_back({bin.beyond / bin.count, bin.light / bin.count});
        least = std::min(least, profile.bins.back().light[0]);
        most = std::max(most, profile.bins.back().light[0]);
    }
    profile.range = most - least;
    const double contrast = tones.value_of(most) - tones.value_of(least);
    // However many pixels there are, no real blur is quite the bell that is fitted to them.
    const double misshape = 0.2 + 0.004 * contrast;
    const double ramp = 0.3 + 0.015 * contrast;
    profile.inner_ramp = ramp / 2 * tones.slope_at(profile.bins.front().light[0]);
    profile.outer_ramp = ramp * tones.slope_at(profile.bins.back().light[0]);
    const double variance = variance_in(sums, tones);
    for (std::size_t i = 0; i < sums.size(); ++i) {
        Bin& bin = profile.bins[i];
        bin.weight = 1 / ((variance / sums[i].count + misshape * misshape) *
                          std::pow(tones.slope_at(bin.light[0]), 2));
    }
    return profile;
}

}  // namespace reticle::vision::piece
