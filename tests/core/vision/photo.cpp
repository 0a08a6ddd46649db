#include "tests/core/vision/photo.hpp"

#include <opencv2/imgcodecs.hpp>
#include <opencv2/imgproc.hpp>

namespace reticle::test {
namespace {

using Levels = cv::Mat_<float>;

/// Where on the paper the lens looks for this pixel.
Vec2 through_lens(Vec2 pixel, const Conditions& conditions) {
    const Vec2 middle = Vec2{conditions.frame.width - 1.0, conditions.frame.height - 1.0} / 2;
    const Vec2 arm = pixel - middle;
    return middle + arm * (1 + conditions.barrel * dot(arm, arm) / dot(middle, middle));
}

/// The inked part of a pixel. The points lie on a Fibonacci lattice, no two in a row or column,
/// so that an upright edge is drawn as finely as a slanted one.
double coverage(const Figure& inked, Vec2 pixel) {
    constexpr int count = 144;
    int hits = 0;
    for (int i = 0; i < count; ++i) {
        const Vec2 within = Vec2{i + 0.5, i * 89 % count + 0.5} / count - Vec2::all(0.5);
        hits += inked(pixel + within) ? 1 : 0;
    }
    return static_cast<double>(hits) / count;
}

void draw(const Print& print, const Conditions& conditions, Levels& ink) {
    const Vec2 centre = through_lens(print.centre, conditions);
    const Vec2 axis = direction(radians(print.angle)) * (2 / print.size);
    const Figure inked = [&](Vec2 pixel) {
        const Vec2 arm = through_lens(pixel, conditions) - centre;
        return print.figure({dot(axis, {arm.x, -arm.y}), cross(axis, {arm.x, -arm.y})});
    };
    const int reach = cvCeil(0.8 * print.size) + 2;
    const cv::Rect box = cv::Rect(cvRound(print.centre.x) - reach, cvRound(print.centre.y) - reach,
                                  2 * reach, 2 * reach) &
                         cv::Rect({}, ink.size());
    for (int y = box.y; y < box.br().y; ++y) {
        for (int x = box.x; x < box.br().x; ++x) {
            const Vec2 pixel{1.0 * x, 1.0 * y};
            int corners = 0;
            for (const Vec2 to : {Vec2{1, 1}, Vec2{1, -1}, Vec2{-1, 1}, Vec2{-1, -1}}) {
                corners += inked(pixel + to / 2) ? 1 : 0;
            }
            const double cover = corners % 4 == 0 ? corners / 4.0 : coverage(inked, pixel);
            ink(y, x) = std::max(ink(y, x), static_cast<float>(cover * print.density));
        }
    }
}

Levels lit(const Levels& ink, const Conditions& conditions) {
    const Light light(conditions);
    const Glare& glare = conditions.glare;
    Levels levels(ink.size());
    for (int y = 0; y < ink.rows; ++y) {
        for (int x = 0; x < ink.cols; ++x) {
            double level = conditions.paper + (conditions.ink - conditions.paper) * ink(y, x);
            level *= light.at({1.0 * x, 1.0 * y});
            if (glare.strength > 0) {
                const Vec2 arm = (Vec2{1.0 * x, 1.0 * y} - glare.centre) / glare.radius;
                level += glare.strength * std::exp(-dot(arm, arm) / 2);
            }
            levels(y, x) = static_cast<float>(level);
        }
    }
    return levels;
}

/// Half defocus, which is a disc, and half Gaussian: no real lens is purely either.
void blur(Levels& levels, double sigma) {
    if (sigma <= 0) return;
    const double part = sigma / std::numbers::sqrt2;
    const int reach = cvCeil(2 * part);
    Levels aperture(2 * reach + 1, 2 * reach + 1);
    const Figure open = [&](Vec2 p) { return length(p - Vec2::all(reach)) < 2 * part; };
    for (int y = 0; y < aperture.rows; ++y) {
        for (int x = 0; x < aperture.cols; ++x) {
            aperture(y, x) = static_cast<float>(coverage(open, {1.0 * x, 1.0 * y}));
        }
    }
    cv::filter2D(levels, levels, -1, aperture / cv::sum(aperture)[0]);
    cv::GaussianBlur(levels, levels, {}, part);
}

}  // namespace

Figure disc() {
    return [](Vec2 p) { return dot(p, p) < 1; };
}

Figure square() {
    return [](Vec2 p) { return std::abs(p.x) < 1 && std::abs(p.y) < 1; };
}

Figure polygon(int sides) {
    return [sides](Vec2 p) {
        const double off_normal = std::remainder(heading(p), 2 * pi / sides);
        return length(p) * std::cos(off_normal) < (1 + std::cos(pi / sides)) / 2;
    };
}

Figure rounded_square(double corner_radius) {
    return [corner_radius](Vec2 p) {
        const Vec2 beyond = highest(p, -p) - Vec2::all(1 - corner_radius);
        return length(highest(beyond, {0, 0})) < corner_radius;
    };
}

Figure lobed(int lobes, double height) {
    return [=](Vec2 p) { return length(p) < 1 + height * std::cos(lobes * heading(p)); };
}

Figure letter(char character, int font, int weight) {
    cv::Mat_<uchar> page(500, 500, uchar{0});
    cv::putText(page, std::string(1, character), {80, 380}, font, 12, 255, weight);
    const cv::Rect box = cv::boundingRect(page);
    return [page, box](Vec2 p) {
        const double scale = (box.width + box.height) / 4.0;
        const cv::Point at(cvFloor(box.x + box.width / 2.0 + p.x * scale),
                           cvFloor(box.y + box.height / 2.0 - p.y * scale));
        return box.contains(at) && page(at) != 0;
    };
}

Figure squashed(const Figure& figure, double aspect) {
    return [figure, k = std::sqrt(aspect)](Vec2 p) { return figure({p.x / k, p.y * k}); };
}

Figure outlined(const Figure& figure, double stroke) {
    return [=](Vec2 p) { return figure(p) && !figure(p / (1 - 2 * stroke)); };
}

Figure broken(const Figure& figure, double gap_degrees) {
    return [=](Vec2 p) { return figure(p) && std::abs(heading(p)) > radians(gap_degrees / 2); };
}

Conditions poor_conditions(cv::RNG& random) {
    const double contrast = random.uniform(50.0, 180.0);
    const double light = random.uniform(contrast + 20, 235.0);
    Conditions conditions{.paper = light,
                          .ink = light - contrast,
                          .light_fall = random.uniform(0.0, 0.5),
                          .light_heading = random.uniform(0.0, 2 * pi),
                          .blur = random.uniform(0.6, 2.5),
                          .noise = random.uniform(1.0, 5.0),
                          .jpeg_quality = random.uniform(30, 91)};
    if (random.uniform(0, 3) == 0) std::swap(conditions.paper, conditions.ink);
    return conditions;
}

Light::Light(const Conditions& conditions)
    : fall_(conditions.light_fall),
      way_(direction(conditions.light_heading)),
      middle_{conditions.frame.width / 2.0, conditions.frame.height / 2.0},
      across_(2 * dot(highest(way_, -way_), middle_)) {}

cv::Mat photograph(const std::vector<Print>& prints, const Conditions& conditions,
                   cv::RNG& random) {
    Levels ink(conditions.frame, 0.0F);
    for (const Print& print : prints) draw(print, conditions, ink);
    Levels levels = lit(ink, conditions);
    blur(levels, conditions.blur);

    Levels noise(levels.size());
    random.fill(noise, cv::RNG::NORMAL, 0, conditions.noise);
    cv::Mat picture;
    cv::add(levels, noise, picture, cv::noArray(), CV_8U);
    if (conditions.jpeg_quality == 0) return picture;

    std::vector<uchar> bytes;
    cv::imencode(".jpg", picture, bytes, {cv::IMWRITE_JPEG_QUALITY, conditions.jpeg_quality});
    return cv::imdecode(bytes, cv::IMREAD_COLOR);
}

}  // namespace reticle::test
