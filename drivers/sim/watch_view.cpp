#include "drivers/sim/watch_view.hpp"

#include "drivers/sim/watch_luck.hpp"

namespace reticle::sim {
namespace {

constexpr double longest_gauge = 20;
/// Where the dot's middle may go, and leave room for its plate.
constexpr Box2 room{{post_width + 50, 50}, {watch_width - 50, watch_height - 50}};

Vec3 turned(Vec3 v, Vec3 axis, double angle) {
    const Vec3 across{axis.y * v.z - axis.z * v.y, axis.z * v.x - axis.x * v.z,
                      axis.x * v.y - axis.y * v.x};
    const Vec3 along = axis * dot(axis, v);
    return along + (v - along) * std::cos(angle) + across * std::sin(angle);
}

}  // namespace

WatchView::WatchView(const WatchMounting& mounting) : mounting_(mounting) {
    const bool above = mounting.role == WatchMounting::Role::xy;
    Dice dice(mounting, Dice::For::view);
    dot_offset_ = {dice.within(40), dice.within(40), dice.between(40, 120)};
    dot_pixels_ = dice.between(15.5, 18.5);

    // From the side the head comes and goes, so a longer lens keeps the dot's size steadier.
    focal_ = above ? dice.between(1500, 1900) : dice.between(2600, 3000);
    principal_ = {watch_width / 2.0 + dice.within(20), watch_height / 2.0 + dice.within(15)};
    const double rim = 640 / focal_;
    const double barrel = dice.between(0.006, 0.02) * (dice.chance(0.75) ? -1 : 1);
    radial_ = {barrel / (rim * rim), dice.within(0.002) / std::pow(rim, 4)};
    tangential_ = {dice.within(0.0004), dice.within(0.0004)};

    down_ = above ? Vec3{0, -1, 0} : Vec3{0, 0, -1};
    ahead_ = above ? Vec3{0, 0, -1} : Vec3{0, 1, 0};
    skew_ = radians(dice.within(above ? 10 : 4));
    double quarters = 0;
    if (above) {
        // An oblong field lies along the picture.
        const Vec3 size = mounting.field.size();
        const bool square = std::abs(size.x - size.y) < 0.1 * size.x;
        const bool sideways = square ? dice.chance(0.5) : size.y > size.x;
        quarters = (sideways ? 1 : 0) + (dice.chance(0.5) ? 2 : 0);
    }
    turn(ahead_, quarters * pi / 2 - skew_);
    const Vec2 hinge = direction(dice.within(pi));
    turn(right_ * hinge.x + down_ * hinge.y, radians(dice.between(2, 8)));

    to_landmark_ = ray_near({post_width / 2.0, dice.between(200, 560)});
    stand_back();
}

void WatchView::tip(double angle) {
    turn(right_ * 0.8 + down_ * 0.6, angle);
}

std::optional<Spot> WatchView::spot(Vec3 tool, Vec3 aside) const {
    const Vec3 ray = dot_at(tool) + aside - position_;
    const double depth = dot(ray, ahead_);
    // Far outside the picture the lens's polynomial would fold it back in.
    const double off_axis = std::hypot(dot(ray, right_), dot(ray, down_));
    if (depth < distance_ / 4 || off_axis * focal_ > 900 * depth) return std::nullopt;

    const auto radius = [&](Vec3 along) {
        return (pixel_of(ray + along * dot_size_) - pixel_of(ray - along * dot_size_)) / 2;
    };
    const bool above = mounting_.role == WatchMounting::Role::xy;
    return Spot{pixel_of(ray), radius({1, 0, 0}), radius(above ? Vec3{0, 1, 0} : Vec3{0, 0, 1})};
}

std::vector<Vec3> WatchView::gauge_directions() const {
    if (mounting_.role == WatchMounting::Role::z) return {{0, 0, 1}};
    return {{1, 0, 0}, {0, 1, 0}};
}

Vec3 WatchView::dot_at(Vec3 tool) const {
    if (!mounting_.moving_table) return dot_offset_ + tool;
    if (mounting_.role == WatchMounting::Role::z) return dot_offset_ + Vec3{0, 0, tool.z};
    return dot_offset_ - Vec3{tool.x, tool.y, 0};
}

Vec2 WatchView::pixel_of(Vec3 ray) const {
    const Vec2 at = Vec2{dot(ray, right_), dot(ray, down_)} / dot(ray, ahead_);
    const double squared = dot(at, at);
    const Vec2 bent = at * (1 + squared * (radial_.x + squared * radial_.y)) +
                      at * (2 * dot(at, tangential_)) + tangential_ * squared;
    return principal_ + bent * focal_;
}

/// But for the lens.
Vec3 WatchView::ray_near(Vec2 pixel) const {
    const Vec2 at = (pixel - principal_) / focal_;
    return ahead_ + right_ * at.x + down_ * at.y;
}

void WatchView::turn(Vec3 axis, double angle) {
    for (Vec3* own : {&right_, &down_, &ahead_}) *own = turned(*own, axis, angle);
}

bool WatchView::sees_field() const {
    const auto sees = [&](Vec3 tool, Vec3 aside) {
        const std::optional<Spot> seen = spot(tool, aside);
        return seen && room.contains(seen->middle);
    };
    const Box3& field = mounting_.field;
    for (unsigned corner = 0; corner < 8; ++corner) {
        const Axes high{(corner & 1U) != 0, (corner & 2U) != 0, (corner & 4U) != 0};
        if (!sees(with_axes(field.min, high, field.max), {})) return false;
    }
    return std::ranges::all_of(gauge_directions(), [&](Vec3 along) {
        return sees(field.centre(), along * longest_gauge);
    });
}

void WatchView::stand_back() {
    if (mounting_.field.empty()) mounting_.field.add({});
    distance_ = 40;
    do {
        distance_ *= 1.01;
        position_ = dot_at(mounting_.field.centre()) - ray_near(room.centre()) * distance_;
    } while (!sees_field() && distance_ < 1e5);
    dot_size_ = dot_pixels_ * distance_ / focal_;
}

}  // namespace reticle::sim
