#include "tests/core/vision/setups.hpp"

#include <array>

namespace reticle::test {
namespace {

struct Stuff {
    cv::Vec3d colour;
    double grain = 0;
};

const Stuff mdf{{0.17, 0.33, 0.48}, 0.06};
const Stuff spoilboard{{0.19, 0.28, 0.34}, 0.08};
const Stuff pine{{0.33, 0.55, 0.68}, 0.22};
const Stuff aluminium{{0.62, 0.6, 0.58}, 0.04};
const Stuff extrusion{{0.3, 0.29, 0.28}, 0.03};
const Stuff cast_iron{{0.1, 0.1, 0.1}, 0.1};
const Stuff black_plastic{{0.035, 0.03, 0.03}, 0};
const Stuff blue_plastic{{0.45, 0.2, 0.06}, 0};

template <class Item, std::size_t Count>
const Item& one_of(const std::array<Item, Count>& items, cv::RNG& random) {
    return items[random(Count)];
}

std::vector<Contour> slots_at(const Affine& frame, double pitch, double width) {
    std::vector<Contour> slots;
    for (int i = -cvFloor(280 / pitch); i * pitch < 280; ++i)
        slots.push_back(
            mapped({box_contour({{-340, i * pitch}, {340, i * pitch + width}})}, frame)[0]);
    return slots;
}

Exposure any_exposure(cv::RNG& random) {
    return {.blur = random.uniform(0.5, 1.4),
            .gamma = 2.2,
            .blurred_after_gamma = random(2) == 0,
            .sharpening = random(5) == 0 ? 0.5 : 0,
            .light_fall = {random.uniform(-0.4, 0.4), random.uniform(-0.3, 0.3)},
            .noise = random.uniform(1.0, 4.0),
            .jpeg_quality = random(3) == 0 ? 0 : random.uniform(70, 95)};
}

/// The table, the piece and the light.
Setup any_setup(const Part& part, const Affine& placement, const SceneCamera& camera,
                cv::RNG& random) {
    const Stuff table = one_of(std::array{spoilboard, extrusion, extrusion, cast_iron}, random);
    const Stuff stuff = one_of(
        std::array{mdf, mdf, mdf, aluminium, aluminium, pine, black_plastic, blue_plastic}, random);
    Scene scene{.camera = camera, .table = table.colour, .table_grain = table.grain};
    if (random(4) != 0) {
        const Affine frame = pose({200, random.uniform(130.0, 170.0)}, random(3) == 0 ? 90 : 0);
        const double pitch = random.uniform(30.0, 70.0);
        scene.slots = slots_at(frame, pitch, random.uniform(6.0, 12.0));
    }
    const Vec2 to_lamp = direction(random.uniform(0.0, 2 * pi));
    scene.lamp = with_z(Vec2{200, 150} + to_lamp * random.uniform(150.0, 1700.0), 1300);
    scene.lamp_size = random(2) == 0 ? 0 : random.uniform(50.0, 400.0);
    scene.ambient = random.uniform(0.2, 0.6);
    scene.solids.push_back({mapped(part.outline, placement), 0, part.height, stuff.colour,
                            random.uniform(0.6, 1.4), stuff.grain});
    return {scene, any_exposure(random), placement, part.height, random.next()};
}

void add_chips(Setup& setup, Vec2 about, double reach, int count, cv::RNG& random) {
    const Solid piece = setup.scene.solids[0];
    for (int i = 0; i < count; ++i) {
        const Vec2 at = about + Vec2{random.uniform(-reach, reach), random.uniform(-reach, reach)};
        const Vec2 half{random.uniform(0.4, 1.8), random.uniform(0.2, 0.7)};
        const Contours chip =
            mapped({box_contour({-half, half})}, pose(at, random.uniform(0.0, 180.0)));
        const double base = encloses(piece.contours[0], at) ? piece.top : 0;
        setup.scene.solids.push_back(
            {chip, base, base + 0.4, piece.colour * random.uniform(0.7, 1.4)});
    }
    // Those on the table go before the piece, which may hide them.
    std::ranges::sort(setup.scene.solids, {}, &Solid::top);
}

/// Away from the corners, and from each other.
void add_clamps(Setup& setup, const Contours& outline, cv::RNG& random) {
    const std::vector<EdgePoint> edge = points_along({outline[0]}, 2);
    const std::size_t count = random(4);
    const cv::Vec3d colour =
        one_of(std::array<cv::Vec3d, 3>{{{0.05, 0.05, 0.05}, {0.4, 0.38, 0.36}, {0.05, 0.08, 0.5}}},
               random);
    const std::size_t first = random(static_cast<unsigned>(edge.size()));
    for (std::size_t i = 0; i < count; ++i) {
        const auto at = [&](std::size_t on) {
            return edge[(first + i * edge.size() / count + on) % edge.size()];
        };
        if (dot(at(0).outward, at(24).outward) > 0.3)
            setup.scene.solids.push_back(clamp_on(at(12), setup.height, colour));
    }
}

}  // namespace

Part cam_part() {
    Contour cam;
    for (int i = 0; i < 240; ++i) {
        const double angle = 2 * pi * i / 240;
        cam.points.push_back(direction(angle) *
                             (35 + 30.5 * std::pow((1 + std::cos(angle)) / 2, 4)));
    }
    return {{cam}, 16.5};
}

Part disc_part() {
    return {{circle_contour({}, 105)}, 16.5};
}

Part plate_part() {
    return {{box_contour({{0, 0}, {100, 100}})}, 9.2};
}

Part bracket_part() {
    return {{{{{0, 0}, {120, 0}, {120, 40}, {55, 40}, {55, 85}, {0, 85}}},
             reversed(circle_contour({98, 20}, 14)),
             reversed(circle_contour({26, 60}, 20))},
            12};
}

Affine pose(Vec2 at, double angle_degrees) {
    return Affine::shifting(at) * Affine::turning(radians(angle_degrees));
}

double turn_between(const Affine& a, const Affine& b) {
    return std::abs(degrees(std::remainder(heading(a.x_axis) - heading(b.x_axis), 2 * pi)));
}

Affine nearest_turn(const vision::SeenPiece& piece, const Affine& truth) {
    std::vector<Affine> all = piece.alternatives;
    all.push_back(piece.placement);
    return std::ranges::min(all, {}, [&](const Affine& each) { return turn_between(each, truth); });
}

Affine corner_of(const Contours& on_table, std::size_t corner) {
    const Vec2 at = on_table[0].points[corner];
    return pose(at, degrees(heading(on_table[0].end_of(corner) - at)));
}

Solid clamp_on(const EdgePoint& edge, double height, const cv::Vec3d& colour) {
    const Affine frame = pose(edge.at, degrees(heading(edge.outward)) + 7);
    return {mapped({box_contour({{-8, -9}, {45, 9}})}, frame), height + 0.01, height + 6, colour};
}

Setup plain_setup(const Part& part, const Affine& placement) {
    Setup setup{.placement = placement, .height = part.height};
    setup.scene.camera.lean = {0.02, -0.03, 0.013};
    setup.scene.slots = slots_at(pose({200, 143}, 0), 50, 9);
    setup.scene.solids.push_back({mapped(part.outline, placement), 0, part.height, mdf.colour});
    return setup;
}

Setup overhead_setup(const Part& part, std::uint64_t seed, std::optional<double> angle_degrees) {
    cv::RNG random(seed * 0x9E3779B97F4A7C15ULL + 1);
    SceneCamera camera;
    camera.lean = {random.gaussian(0.05), random.gaussian(0.05), random.gaussian(0.03)};
    camera.mirrored = random(8) == 0;
    camera.k1 = random(3) == 0 ? 0 : random.uniform(-0.3, 0.05);
    const auto in_view = [&](Vec2 at) {
        return Box2{{25, 25}, {1255, 695}}.contains(camera.pixel_of(with_z(at, part.height)));
    };
    Affine placement;
    do {
        const Vec2 at{random.uniform(-20.0, 420.0), random.uniform(0.0, 300.0)};
        placement = pose(at, angle_degrees.value_or(random.uniform(-180.0, 180.0)));
    } while (!std::ranges::all_of(mapped(part.outline, placement)[0].points, in_view));

    Setup setup = any_setup(part, placement, camera, random);
    const Solid piece = setup.scene.solids[0];
    const Vec2 middle = bounds_of(piece.contours).centre();
    if (random(3) == 0 && part.outline.size() == 1) {
        const Contours label = mapped({box_contour({{-18, -9}, {18, 9}})},
                                      Affine::shifting(middle - placement.shift) * placement);
        setup.scene.solids.push_back({label, part.height + 0.005, part.height + 0.01,
                                      cv::Vec3d::all(random(2) == 0 ? 0.04 : 0.75)});
    }
    add_clamps(setup, piece.contours, random);
    add_chips(setup, middle, 90, random.uniform(0, 80), random);
    return setup;
}

Setup head_setup(const Part& part, Vec2 own_point, std::uint64_t seed) {
    cv::RNG random(seed * 0x9E3779B97F4A7C15ULL + 2);
    SceneCamera camera{.size = {640, 480}, .focal = 1500, .eye = {200, 150, part.height + 60}};
    camera.lean = {random.gaussian(0.01), random.gaussian(0.01), random.uniform(-pi, pi)};
    camera.mirrored = random(8) == 0;
    const Vec2 at =
        camera.eye.xy() + direction(random.uniform(0.0, 2 * pi)) * random.uniform(0.0, 3.0);
    const Affine placement = pose(at, random.uniform(-180.0, 180.0)) * Affine::shifting(-own_point);
    Setup setup = any_setup(part, placement, camera, random);
    setup.exposure.blur *= 1.5;
    add_chips(setup, at, 12, random.uniform(0, 4), random);
    return setup;
}

}  // namespace reticle::test
