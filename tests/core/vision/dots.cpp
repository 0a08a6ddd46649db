#include "tests/core/vision/dots.hpp"

#include <array>

#include <opencv2/imgcodecs.hpp>
#include <opencv2/imgproc.hpp>

namespace reticle::test {
namespace {

cv::Vec3f shade(Vec3 colour) {
    return cv::Vec3d{colour.x, colour.y, colour.z};
}

Vec2 some_way(cv::RNG& random) {
    return direction(random.uniform(0.0, 2 * pi));
}

/// The share of the exposure for which a point is inside; both are in units of the ellipse's axes.
double time_inside(Vec2 point, Vec2 travel) {
    const double speed = dot(travel, travel);
    if (speed < 1e-12) return dot(point, point) < 1 ? 1 : 0;
    const double when = dot(point, travel) / speed;
    const double squared = when * when - (dot(point, point) - 1) / speed;
    if (squared <= 0) return 0;
    const double half = std::sqrt(squared);
    return std::max(0.0, std::min(0.5, when + half) - std::max(-0.5, when - half));
}

void lay(cv::Mat3f& canvas, const Paint& paint) {
    const Vec2 way = direction(paint.angle);
    const auto own = [&](Vec2 step) {
        return Vec2{dot(way, step), cross(way, step) / paint.aspect} / paint.radius;
    };
    const Vec2 travel = own(paint.travel);
    const int reach = cvCeil(paint.radius + length(paint.travel) / 2) + 2;
    const cv::Rect box = cv::Rect{cvRound(paint.pixel.x) - reach, cvRound(paint.pixel.y) - reach,
                                  2 * reach + 1, 2 * reach + 1} &
                         cv::Rect{{}, canvas.size()};
    for (int y = box.y; y < box.br().y; ++y) {
        for (int x = box.x; x < box.br().x; ++x) {
            const Vec2 at = Vec2{1.0 * x, 1.0 * y} - paint.pixel;
            const double edge = std::abs(length(own(at)) - 1) * paint.radius * paint.aspect;
            const int fine =
                edge < 1 + length(paint.travel) / 2 ? (length(paint.travel) > 4 ? 3 : 12) : 1;
            double cover = 0;
            for (int i = 0; i < fine; ++i)
                for (int j = 0; j < fine; ++j)
                    cover += time_inside(own(at + Vec2{i + 0.5, j + 0.5} / fine - Vec2::all(0.5)),
                                         travel);
            canvas(y, x) += (shade(paint.colour) - canvas(y, x)) * (cover / (fine * fine));
        }
    }
}

void change_gain(DotScene& scene, cv::RNG& random) {
    const auto cast = [&] { return random.uniform(0.92, 1.08); };
    scene.webcam.gain = Vec3{cast(), 1, cast()} * random.uniform(0.5, 1.5);
}

/// Up to a fifth from one side of the dot to the other.
void slope_light(DotScene& scene, cv::RNG& random) {
    scene.webcam.light_slope =
        some_way(random) * (random.uniform(0.0, 0.1) / scene.paints[0].radius);
}

void change_height(DotScene& scene, cv::RNG& random) {
    scene.paints[0].radius *= random.uniform(0.7, 1.3);
}

void blur(DotScene& scene, cv::RNG& random) {
    scene.paints[0].travel = some_way(random) * (random.uniform(0.0, 2.0) * scene.paints[0].radius);
}

void throw_chips(DotScene& scene, cv::RNG& random) {
    const Paint dot = scene.paints[0];
    for (int left = random.uniform(1, 4); left > 0; --left) {
        const Vec2 pixel = dot.pixel + some_way(random) * (random.uniform(0.3, 1.3) * dot.radius);
        scene.paints.push_back(some_chip(pixel, random.uniform(0.1, 0.3) * dot.radius, random));
    }
}

/// From a shaving to a half. Worst is a cover of the ground's own colour, which shows no edge.
void hide(DotScene& scene, cv::RNG& random) {
    const Paint dot = scene.paints[0];
    const double depth = std::pow(random.uniform(0.0, 1.0), 2.5) * dot.radius;
    const double radius = random.uniform(0.7, 6.0) * dot.radius;
    const Vec2 pixel = dot.pixel + some_way(random) * (dot.radius + radius - depth);
    const Vec3 other = some_chip({}, 1, random).colour;
    scene.paints.push_back({pixel, radius, random.uniform(0, 2) == 0 ? scene.ground : other});
}

void add_neighbours(DotScene& scene, cv::RNG& random) {
    const Vec2 step = some_way(random) * (random.uniform(2.3, 3.0) * scene.paints[0].radius + 4);
    for (const double side : {-1, 1}) {
        Paint other = scene.paints[0];
        other.pixel = other.pixel + step * side;
        scene.paints.push_back(other);
    }
}

}  // namespace

cv::Mat film(const DotScene& scene, cv::RNG& random) {
    cv::Mat3f canvas(scene.size, shade(scene.ground));
    if (!scene.backdrop.empty()) scene.backdrop.convertTo(canvas, CV_32F);
    for (const Paint& paint : scene.paints) lay(canvas, paint);
    const Webcam& webcam = scene.webcam;
    cv::GaussianBlur(canvas, canvas, {}, webcam.focus);
    cv::Mat3f noise(canvas.size());
    random.fill(noise, cv::RNG::NORMAL, cv::Scalar::all(webcam.offset),
                cv::Scalar::all(webcam.noise));
    for (int y = 0; y < canvas.rows; ++y) {
        for (int x = 0; x < canvas.cols; ++x) {
            const Vec2 out{x - canvas.cols / 2.0, y - canvas.rows / 2.0};
            const double light = std::clamp(1 + dot(webcam.light_slope, out), 0.3, 1.7);
            canvas(y, x) = canvas(y, x).mul(shade(webcam.gain * light)) + noise(y, x);
        }
    }
    cv::Mat picture;
    canvas.convertTo(picture, CV_8U);
    std::vector<std::uint8_t> bytes;
    cv::imencode(".jpg", picture, bytes, {cv::IMWRITE_JPEG_QUALITY, webcam.jpeg_quality});
    return cv::imdecode(bytes, cv::IMREAD_COLOR);
}

DotScene some_dot(cv::RNG& random) {
    constexpr std::array<std::array<Vec3, 2>, 5> inks{{{{{45, 40, 190}, {185, 190, 190}}},
                                                       {{{60, 140, 30}, {170, 170, 170}}},
                                                       {{{170, 80, 30}, {180, 185, 190}}},
                                                       {{{30, 130, 220}, {45, 42, 40}}},
                                                       {{{130, 40, 200}, {150, 150, 150}}}}};
    const auto& [colour, ground] = inks[random.next() % inks.size()];
    const double radius = 6 * std::pow(10, random.uniform(0.0, 1.0));
    const int side = cvCeil(7 * radius) + 40;
    const Vec2 pixel{side / 2.0 + random.uniform(-8.0, 8.0),
                     side / 2.0 + random.uniform(-8.0, 8.0)};
    const Paint dot{pixel, radius, colour, std::cos(radians(random.uniform(0.0, 30.0))),
                    random.uniform(0.0, pi)};
    return {{side, side}, ground, {}, {dot}};
}

Paint some_chip(Vec2 pixel, double radius, cv::RNG& random) {
    constexpr std::array<Vec3, 4> colours{
        {{130, 175, 200}, {235, 235, 235}, {35, 35, 35}, {110, 110, 115}}};
    return {pixel, radius, colours[random.next() % colours.size()], random.uniform(0.4, 1.0),
            random.uniform(0.0, pi)};
}

const std::vector<Trouble>& troubles() {
    static const std::vector<Trouble> all{
        {"none", [](DotScene&, cv::RNG&) {}},
        {"gain and cast", change_gain},
        {"light gradient", slope_light},
        {"height", change_height},
        {"blur", blur},
        {"chips", throw_chips},
        {"partly hidden", hide},
        {"neighbours", add_neighbours},
        {"blur and light",
         [](DotScene& scene, cv::RNG& random) {
             for (const auto add : {change_gain, slope_light, change_height, blur})
                 add(scene, random);
         }},
        {"blur and chips",
         [](DotScene& scene, cv::RNG& random) {
             for (const auto add : {blur, throw_chips}) add(scene, random);
         }},
        {"blur, partly hidden",
         [](DotScene& scene, cv::RNG& random) {
             for (const auto add : {blur, hide}) add(scene, random);
         }},
        {"blur, light and chips", [](DotScene& scene, cv::RNG& random) {
             for (const auto add : {change_gain, slope_light, change_height, blur, throw_chips})
                 add(scene, random);
         }}};
    return all;
}

const Trouble& trouble_named(const std::string& name) {
    return troubles().at(static_cast<std::size_t>(
        std::ranges::find(troubles(), name, &Trouble::name) - troubles().begin()));
}

cv::Mat moved_view(const cv::Mat& photo, cv::Rect part, Vec2 shift) {
    cv::Mat fine;
    const cv::Matx23d move{1, 0, 2 * shift.x - part.x, 0, 1, 2 * shift.y - part.y};
    cv::warpAffine(photo, fine, move, part.size(), cv::INTER_LANCZOS4, cv::BORDER_REFLECT);
    cv::resize(fine, fine, part.size() / 2, 0, 0, cv::INTER_AREA);
    return fine;
}

cv::Mat clutter(cv::Size size, cv::RNG& random) {
    cv::Mat picture(size, CV_8UC3, cv::Scalar::all(120));
    for (int left = size.area() / 900; left > 0; --left) {
        const double grey = random.uniform(30.0, 190.0);
        cv::ellipse(picture, {random.uniform(0, size.width), random.uniform(0, size.height)},
                    {random.uniform(4, 40), random.uniform(4, 24)}, random.uniform(0.0, 180.0), 0,
                    360, {grey, grey + 5, grey + random.uniform(0.0, 20.0)}, cv::FILLED,
                    cv::LINE_AA);
    }
    return picture;
}

}  // namespace reticle::test
