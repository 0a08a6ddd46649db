// Points and boxes. A variable's name says which frame it is in: pixel, machine, work or program.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <numbers>

namespace reticle {

inline constexpr double pi = std::numbers::pi;
inline constexpr double infinity = std::numeric_limits<double>::infinity();

constexpr double radians(double in_degrees) {
    return in_degrees * pi / 180;
}
constexpr double degrees(double in_radians) {
    return in_radians * 180 / pi;
}

struct Vec2 {
    double x = 0;
    double y = 0;

    friend bool operator==(Vec2, Vec2) = default;
    friend Vec2 operator+(Vec2 a, Vec2 b) { return {a.x + b.x, a.y + b.y}; }
    friend Vec2 operator-(Vec2 a, Vec2 b) { return {a.x - b.x, a.y - b.y}; }
    friend Vec2 operator-(Vec2 a) { return {-a.x, -a.y}; }
    friend Vec2 operator*(Vec2 a, double k) { return {a.x * k, a.y * k}; }
    friend Vec2 operator/(Vec2 a, double k) { return {a.x / k, a.y / k}; }
    friend double dot(Vec2 a, Vec2 b) { return a.x * b.x + a.y * b.y; }
    friend double cross(Vec2 a, Vec2 b) { return a.x * b.y - a.y * b.x; }
    friend double length(Vec2 a) { return std::sqrt(dot(a, a)); }
    /// Radians, counter-clockwise from +X.
    friend double heading(Vec2 a) { return std::atan2(a.y, a.x); }
    friend Vec2 lowest(Vec2 a, Vec2 b) { return {std::min(a.x, b.x), std::min(a.y, b.y)}; }
    friend Vec2 highest(Vec2 a, Vec2 b) { return {std::max(a.x, b.x), std::max(a.y, b.y)}; }
    static constexpr Vec2 all(double k) { return {k, k}; }
};

struct Vec3 {
    double x = 0;
    double y = 0;
    double z = 0;

    Vec2 xy() const { return {x, y}; }
    double& operator[](std::size_t axis) { return axis == 0 ? x : axis == 1 ? y : z; }
    double operator[](std::size_t axis) const { return axis == 0 ? x : axis == 1 ? y : z; }

    friend bool operator==(Vec3, Vec3) = default;
    friend Vec3 operator+(Vec3 a, Vec3 b) { return {a.x + b.x, a.y + b.y, a.z + b.z}; }
    friend Vec3 operator-(Vec3 a, Vec3 b) { return {a.x - b.x, a.y - b.y, a.z - b.z}; }
    friend Vec3 operator*(Vec3 a, double k) { return {a.x * k, a.y * k, a.z * k}; }
    friend Vec3 operator/(Vec3 a, double k) { return {a.x / k, a.y / k, a.z / k}; }
    friend double dot(Vec3 a, Vec3 b) { return a.x * b.x + a.y * b.y + a.z * b.z; }
    friend double length(Vec3 a) { return std::sqrt(dot(a, a)); }
    friend Vec3 lowest(Vec3 a, Vec3 b) {
        return {std::min(a.x, b.x), std::min(a.y, b.y), std::min(a.z, b.z)};
    }
    friend Vec3 highest(Vec3 a, Vec3 b) {
        return {std::max(a.x, b.x), std::max(a.y, b.y), std::max(a.z, b.z)};
    }
    static constexpr Vec3 all(double k) { return {k, k, k}; }
};

inline Vec3 with_z(Vec2 xy, double z) {
    return {xy.x, xy.y, z};
}

/// The unit vector at `angle` radians.
inline Vec2 direction(double angle) {
    return {std::cos(angle), std::sin(angle)};
}

/// How far along the segment, from 0 to 1, lies its nearest point to `point`.
template <class Vec>
double nearest_fraction(Vec point, Vec from, Vec to) {
    const double squared = dot(to - from, to - from);
    return squared == 0 ? 0 : std::clamp(dot(point - from, to - from) / squared, 0.0, 1.0);
}

template <class Vec>
double distance_to_segment(Vec point, Vec from, Vec to) {
    return length(from + (to - from) * nearest_fraction(point, from, to) - point);
}

/// Axis-aligned; empty until a point is added.
template <class Vec>
struct Box {
    Vec min = Vec::all(infinity);
    Vec max = Vec::all(-infinity);

    bool empty() const { return min.x > max.x; }
    Vec size() const { return max - min; }
    Vec centre() const { return (min + max) / 2; }
    Vec clamp(Vec point) const { return highest(min, lowest(max, point)); }
    bool contains(Vec point) const { return !empty() && clamp(point) == point; }
    Box grown(double margin) const { return {min - Vec::all(margin), max + Vec::all(margin)}; }
    void add(Vec point) {
        min = lowest(min, point);
        max = highest(max, point);
    }
    friend bool operator==(const Box&, const Box&) = default;
};

using Box2 = Box<Vec2>;
using Box3 = Box<Vec3>;

inline Box2 footprint(const Box3& box) {
    return {box.min.xy(), box.max.xy()};
}

/// A choice among X, Y and Z.
struct Axes {
    bool x = false;
    bool y = false;
    bool z = false;

    bool& operator[](std::size_t axis) { return axis == 0 ? x : axis == 1 ? y : z; }
    bool operator[](std::size_t axis) const { return axis == 0 ? x : axis == 1 ? y : z; }
    bool any() const { return x || y || z; }
    bool all() const { return x && y && z; }
    friend bool operator==(Axes, Axes) = default;
};

inline constexpr Axes all_axes{true, true, true};
inline constexpr Axes xy_axes{true, true, false};
inline constexpr Axes z_axis{false, false, true};

/// `base` with the chosen axes taken from `other`.
inline Vec3 with_axes(Vec3 base, Axes axes, Vec3 other) {
    return {axes.x ? other.x : base.x, axes.y ? other.y : base.y, axes.z ? other.z : base.z};
}

}  // namespace reticle
