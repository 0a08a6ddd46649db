#include "core/vision/dot/oval.hpp"

#include "core/vision/dot/light.hpp"
#include "core/vision/least_squares.hpp"

namespace reticle::vision {
namespace {

constexpr std::size_t rays = 2 * Oval::diameters;

Vec2 way_of(std::size_t ray) {
    static const auto ways = [] {
        std::array<Vec2, rays> all;
        for (std::size_t i = 0; i < rays; ++i)
            all[i] = direction(2 * pi * static_cast<double>(i) / rays);
        return all;
    }();
    return ways[ray];
}

struct Crossing {
    double radius = 0;
    double softness = infinity;  ///< stays so where no edge was found
};

/// The edge along one ray that is nearest to the oval's radius.
Crossing crossing_of(const cv::Mat& picture, const Oval& oval, Vec2 light, Vec2 way) {
    const Vec3 contrast = oval.colour - oval.ground;
    const Vec3 to_cover = contrast / dot(contrast, contrast);
    const auto cover = [&](double radius) {
        const Vec2 at = oval.pixel + way * radius;
        if (!in_picture(picture, at)) return 1.0;
        const double strength = std::max(1 + dot(light, way) * radius, 0.5);
        return dot(colour_at(picture, at) / strength - oval.ground, to_cover);
    };
    const auto reach = [&](double from, double level) -> std::optional<double> {
        double before = cover(from) - level;
        const double step = std::copysign(std::max(0.7, oval.radius / 24), before);
        for (double at = from + step; at > 0 && at < 2.2 * oval.radius + 3;) {
            const double now = cover(at) - level;
            if ((now < 0) != (before < 0)) return at - step * now / (now - before);
            before = now;
            at += step;
        }
        return std::nullopt;
    };
    const auto half = reach(oval.radius, 0.5);
    if (!half) return {};
    const auto outer = reach(*half, 0.25);
    const auto inner = reach(*half, 0.75);
    return {*half, outer && inner ? *outer - *inner : infinity};
}

Vec2 light_round(const cv::Mat& picture, Vec2 pixel, double radius) {
    std::vector<Lit> lights;
    for (std::size_t ray = 0; ray < Oval::diameters; ++ray) {
        const Vec2 out = way_of(ray) * radius;
        if (in_picture(picture, pixel + out) && in_picture(picture, pixel - out))
            lights.push_back({out, dot(colour_at(picture, pixel + out), to_luma),
                              dot(colour_at(picture, pixel - out), to_luma)});
    }
    return light_slope(lights);
}

/// Moves the oval on to the crossings. False if too few lie on any.
bool fit(Oval& oval, const std::array<Crossing, rays>& crossings) {
    const Vec2 from = oval.pixel;
    std::size_t near = 0;
    const double start = oval.radius;
    for (const double cutoff : {0.6, 0.35, 0.2, 0.12, 0.1, 0.1}) {
        LeastSquares<6> squares;
        squares.damp(5, 1);
        near = 0;
        for (std::size_t ray = 0; ray < rays; ++ray) {
            if (crossings[ray].radius == 0) continue;
            const Vec2 out = from + way_of(ray) * crossings[ray].radius - oval.pixel;
            const double radius = std::max(length(out), 1e-6);
            const Vec2 way = out / radius;
            const double off = radius - oval.radius_towards(way);
            const double weight = robust_weight(off, cutoff * start + 0.4);
            if (weight > 0.3) ++near;
            squares.add({way.x, way.y, 1, way.x * way.x - way.y * way.y, 2 * way.x * way.y, 0}, off,
                        weight);
        }
        const auto solved = squares.solve();
        if (!solved) return false;
        oval.pixel = oval.pixel + Vec2{solved->x[0], solved->x[1]};
        oval.radius += solved->x[2];
        oval.stretch = oval.stretch + Vec2{solved->x[3], solved->x[4]};
    }
    return near >= rays * 2 / 3 && length(oval.stretch) < 0.22 * oval.radius &&
           std::abs(oval.radius - start) < 0.4 * start;
}

/// Blur is the same at both ends of a diameter, and much the same at the next; a chip is not.
bool take_softness(Oval& oval, const std::array<Crossing, rays>& crossings) {
    const auto least = [&](std::size_t diameter) {
        const std::size_t ray = diameter % Oval::diameters;
        return std::min(crossings[ray].softness, crossings[ray + Oval::diameters].softness);
    };
    for (std::size_t i = 0; i < Oval::diameters; ++i) {
        std::array three{least(i + Oval::diameters - 1), least(i), least(i + 1)};
        std::ranges::sort(three);
        oval.softness[i] = three[1];
    }
    return std::ranges::max(oval.softness) < 1.6 * oval.radius;
}

/// Whether the colour runs on from the rim, with no ground between.
bool is_joined(const cv::Mat& picture, const ColourKey& key, const Oval& oval) {
    for (std::size_t ray = 0; ray < rays; ++ray) {
        const double rim = oval.radius_towards(way_of(ray));
        const double beyond = 2 + 0.1 * oval.radius + oval.softness[ray % Oval::diameters];
        bool joined = true;
        for (int step = 0; joined && step <= beyond; ++step) {
            const Vec2 at = oval.pixel + way_of(ray) * (rim + step + 0.5);
            joined = in_picture(picture, at) && key.matches(colour_at(picture, at));
        }
        if (joined) return true;
    }
    return false;
}

}  // namespace

Vec3 colour_round(const cv::Mat& picture, Vec2 pixel, double radius) {
    std::vector<Vec3> colours;
    colours.reserve(rays);
    for (std::size_t ray = 0; ray < rays; ++ray) {
        const Vec2 at = pixel + way_of(ray) * radius;
        if (in_picture(picture, at)) colours.push_back(colour_at(picture, at));
    }
    return median_colour(colours);
}

std::optional<Oval> oval_of(const cv::Mat& picture, const ColourKey& key, const Stain& stain) {
    Oval oval;
    oval.pixel = stain.pixel;
    oval.radius = stain.radius;
    oval.colour = stain.colour;
    oval.to_light = key.to_light();
    const double outside = 1.45 * stain.radius + 3;
    oval.ground = colour_round(picture, stain.pixel, outside);
    if (length(oval.colour - oval.ground) < 15) return std::nullopt;

    const Vec2 light = light_round(picture, stain.pixel, outside);
    std::array<Crossing, rays> crossings;
    for (std::size_t ray = 0; ray < rays; ++ray)
        crossings[ray] = crossing_of(picture, oval, light, way_of(ray));
    if (!fit(oval, crossings) || !take_softness(oval, crossings) || is_joined(picture, key, oval))
        return std::nullopt;
    return oval;
}

}  // namespace reticle::vision
