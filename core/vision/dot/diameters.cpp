#include "core/vision/dot/diameters.hpp"

#include "core/vision/dot/light.hpp"

namespace reticle::vision {
namespace {

constexpr std::size_t most_samples = 20;
constexpr double white = 250;  ///< noise and JPEG keep a burnt-out channel a little under 255

/// Where a diameter crosses the edge, as distances from the middle.
struct Band {
    Vec2 way;
    double rim = 0;
    double half = 0;             ///< of the edge's whole width
    std::array<Vec3, 2> ground;  ///< just outside, along `way` and against it

    double outside() const { return rim + 1.2 * half + 0.5; }
    double furthest() const { return outside() + 0.2 * half + 0.4; }
};

/// The mean of three samples along a ray, about `radius`.
Vec3 level_at(const cv::Mat& picture, Vec2 pixel, Vec2 way, double radius, double apart) {
    return (colour_at(picture, pixel + way * (radius - apart)) +
            colour_at(picture, pixel + way * radius) +
            colour_at(picture, pixel + way * (radius + apart))) /
           3;
}

std::vector<Band> bands_of(const cv::Mat& picture, const Oval& oval) {
    const auto count = 2 * static_cast<std::size_t>(std::clamp(1.3 * oval.radius, 12.0, 32.0));
    std::vector<Band> bands(count);
    for (std::size_t i = 0; i < count; ++i) {
        Band& band = bands[i];
        const double turn = static_cast<double>(i) / static_cast<double>(count);
        band.way = direction(pi * turn);
        band.rim = oval.radius_towards(band.way);
        const auto nearest = static_cast<std::size_t>(std::lround(turn * Oval::diameters));
        band.half = std::min(0.9 * oval.softness[nearest % Oval::diameters] + 1, band.rim);
        for (std::size_t end = 0; end < 2; ++end) {
            const Vec2 way = end == 0 ? band.way : -band.way;
            if (!in_picture(picture, oval.pixel + way * (band.furthest() + 0.01))) return {};
            band.ground[end] = level_at(picture, oval.pixel, way, band.outside(),
                                        band.furthest() - band.outside());
        }
    }
    return bands;
}

bool is_burnt(Vec3 here, Vec3 there) {
    const Vec3 most = highest(here, there);
    return std::max({most.x, most.y, most.z}) > white;
}

/// Going by the ground; or, if that is burnt out, by the dot, which is noisier. Nothing if both
/// are.
std::optional<Vec2> light_on(const cv::Mat& picture, const Oval& oval,
                             const std::vector<Band>& bands) {
    std::vector<Lit> lights;
    for (const Band& band : bands) {
        const auto& [here, there] = band.ground;
        if (!is_burnt(here, there))
            lights.push_back({band.way * band.outside(), dot(here, to_luma), dot(there, to_luma)});
    }
    if (lights.size() * 6 > bands.size() * 5) return light_slope(lights);

    lights.clear();
    for (const Band& band : bands) {
        const double radius = 0.55 * band.rim;
        const Vec3 here = level_at(picture, oval.pixel, band.way, radius, 0.1 * band.rim);
        const Vec3 there = level_at(picture, oval.pixel, -band.way, radius, 0.1 * band.rim);
        if (!is_burnt(here, there))
            lights.push_back(
                {band.way * radius, dot(here, oval.to_light), dot(there, oval.to_light)});
    }
    if (lights.size() * 6 > bands.size() * 5) return light_slope(lights);
    return std::nullopt;
}

/// The blend of channels that shows the edge best. A webcam keeps far more of brightness than of
/// hue, so hue counts only where the dot is about as bright as its ground.
Vec3 to_signal(const Oval& oval) {
    const Vec3 contrast = oval.colour - oval.ground;
    const double luma = dot(contrast, to_luma);
    const Vec3 hue = contrast - Vec3::all(luma);
    const Vec3 to_hue = hue - to_luma * dot(hue, Vec3::all(1));
    const Vec3 blend = to_luma * luma + to_hue * 0.02;
    return blend / dot(blend, contrast);
}

/// One end of a diameter, from dot to ground, as if evenly lit.
struct Profile {
    std::array<Vec3, most_samples> colour;
    std::array<double, most_samples> cover{};
    Vec3 ground;
    bool edged = false;
};

struct Reader {
    const cv::Mat& picture;
    const Oval& oval;
    Vec2 light;
    Vec3 signal;

    Profile profile_of(const Band& band, std::size_t end, std::size_t samples) const {
        const Vec2 way = end == 0 ? band.way : -band.way;
        const double rise = dot(light, way);
        // What burns out at the brighter end is cut off at both.
        const auto evened = [&](Vec3 colour, double radius) {
            return lowest(colour * (1 / (1 + rise * radius)),
                          Vec3::all(white / (1 + std::abs(rise) * radius)));
        };
        const double inside = band.rim - band.half - 0.5;
        // Under a long blur nothing but the very middle is all dot.
        const Vec3 full = inside > 0.4 * band.rim
                              ? evened(level_at(picture, oval.pixel, way, inside, 0.6), inside)
                              : oval.colour;
        const Vec3 none = evened(band.ground[end], band.outside());
        const double contrast = dot(full - none, signal);
        Profile profile;
        profile.ground = none;
        profile.edged = contrast > 0.4;
        const Vec3 to_cover = signal / std::max(contrast, 0.4);
        const double step = 2 * band.half / static_cast<double>(samples - 1);
        for (std::size_t i = 0; i < samples; ++i) {
            const double radius = band.rim - band.half + step * static_cast<double>(i);
            profile.colour[i] = evened(colour_at(picture, oval.pixel + way * radius), radius);
            profile.cover[i] = dot(profile.colour[i] - none, to_cover);
        }
        return profile;
    }

    Diameter diameter_of(const Band& band) const {
        const std::size_t samples =
            std::clamp(static_cast<std::size_t>(2.5 * band.half) + 2, std::size_t{7}, most_samples);
        const Profile here = profile_of(band, 0, samples);
        const Profile there = profile_of(band, 1, samples);
        const double step = 2 * band.half / static_cast<double>(samples - 1);

        double surplus = 0;
        double fall = 0;
        for (std::size_t i = 1; i + 1 < samples; ++i) {
            const double out = step * static_cast<double>(i) / band.half - 1;
            const double weight = 1 - out * out;
            surplus += weight * (here.cover[i] - there.cover[i]);
            fall +=
                weight *
                (here.cover[i - 1] + there.cover[i - 1] - here.cover[i + 1] - there.cover[i + 1]) /
                2;
        }
        Diameter diameter;
        diameter.way = band.way;
        const Vec2 way = band.way;
        const double turning =
            2 * dot(oval.stretch, {-2 * way.x * way.y, way.x * way.x - way.y * way.y}) / band.rim;
        diameter.gain = way - Vec2{-way.y, way.x} * turning;
        diameter.edged = here.edged && there.edged && fall > 0.6;
        diameter.lopsided = surplus * step / std::max(fall, 0.6);
        diameter.doubt = std::max(1.0, std::pow(band.half / 2.5, 0.8));

        double squares = 0;
        for (std::size_t i = 1; i + 1 < samples; ++i) {
            const Vec3 slope =
                here.colour[i + 1] + there.colour[i + 1] - here.colour[i - 1] - there.colour[i - 1];
            const Vec3 left =
                here.colour[i] - there.colour[i] + slope * (diameter.lopsided / (2 * step));
            squares += dot(left, left);
        }
        diameter.unlike = std::max(std::sqrt(squares / static_cast<double>(samples - 2)),
                                   length(here.ground - there.ground)) /
                          length(oval.colour - oval.ground);
        return diameter;
    }
};

}  // namespace

std::vector<Diameter> diameters_of(const cv::Mat& picture, const Oval& oval) {
    const std::vector<Band> bands = bands_of(picture, oval);
    if (bands.empty()) return {};
    const std::optional<Vec2> slope = light_on(picture, oval, bands);
    // A slope of light moves a soft edge, and a sharp one hardly at all.
    if (!slope && std::ranges::max(oval.softness) > 5) return {};
    Vec2 light = slope.value_or(Vec2{});
    // Steeper than this it is a shadow's edge, or another ground.
    const double most = 0.4 / std::ranges::max(bands, {}, &Band::furthest).furthest();
    if (length(light) > most) light = light * (most / length(light));
    const Reader reader{picture, oval, light, to_signal(oval)};
    std::vector<Diameter> diameters;
    diameters.reserve(bands.size());
    for (const Band& band : bands) diameters.push_back(reader.diameter_of(band));
    return diameters;
}

}  // namespace reticle::vision
