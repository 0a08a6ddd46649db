#include "tests/core/vision/scene.hpp"

#include <opencv2/core/affine.hpp>
#include <opencv2/imgcodecs.hpp>
#include <opencv2/imgproc.hpp>

namespace reticle::test {
namespace {

/// Four by four samples to a pixel, each of which names a colour.
class Canvas {
public:
    explicit Canvas(const Scene& scene) : camera_(scene.camera), samples_(camera_.size * fine, 0) {
        add_colour(scene.table, scene.ambient);
    }

    /// The next number is the same colour in shadow.
    std::uint16_t add_colour(const cv::Vec3d& colour, double in_shadow = 1) {
        palette_.emplace_back(colour);
        palette_.emplace_back(colour * in_shadow);
        return static_cast<std::uint16_t>(palette_.size() - 2);
    }

    /// Even-odd.
    template <class Change>
    void fill(const std::vector<std::vector<Vec3>>& loops, Change change) {
        std::vector<std::pair<int, double>> crossings;
        for (const auto& loop : loops) {
            for (std::size_t i = 0; i < loop.size(); ++i)
                add_crossings(loop[i], loop[(i + 1) % loop.size()], crossings);
        }
        std::ranges::sort(crossings);
        for (std::size_t i = 0; i + 1 < crossings.size(); i += 2) {
            std::uint16_t* row = samples_[crossings[i].first];
            const int end = std::min(samples_.cols, cvCeil(crossings[i + 1].second));
            for (int x = std::max(0, cvCeil(crossings[i].second)); x < end; ++x) change(row[x]);
        }
    }

    void paint(const std::vector<std::vector<Vec3>>& loops, std::uint16_t colour) {
        fill(loops, [colour](std::uint16_t& sample) { sample = colour; });
    }

    cv::Mat3f light() const {
        cv::Mat3f light(camera_.size, cv::Vec3f());
        for (int y = 0; y < samples_.rows; ++y) {
            const std::uint16_t* samples = samples_[y];
            cv::Vec3f* row = light[y / fine];
            for (int x = 0; x < light.cols; ++x, samples += fine) {
                for (int channel = 0; channel < 3; ++channel) {
                    row[x].val[channel] +=
                        palette_[samples[0]].val[channel] + palette_[samples[1]].val[channel] +
                        palette_[samples[2]].val[channel] + palette_[samples[3]].val[channel];
                }
            }
        }
        light /= fine * fine;
        return light;
    }

private:
    static constexpr int fine = 4;

    /// In short parts, since the lens bends it.
    void add_crossings(Vec3 from, Vec3 to, std::vector<std::pair<int, double>>& crossings) const {
        const auto sample_of = [this](Vec3 at) {
            return (camera_.pixel_of(at) + Vec2::all(0.5)) * fine - Vec2::all(0.5);
        };
        const int parts = cvCeil(length(to - from) / 2);
        Vec2 a = sample_of(from);
        for (int i = 1; i <= parts; ++i) {
            const Vec2 b = sample_of(i == parts ? to : from + (to - from) * i / parts);
            const double end = std::min<double>(samples_.rows, std::max(a.y, b.y));
            for (int y = cvCeil(std::clamp<double>(std::min(a.y, b.y), 0, samples_.rows)); y < end;
                 ++y)
                crossings.emplace_back(
                    y, std::clamp(a.x + (b.x - a.x) * (y - a.y) / (b.y - a.y), -1e6, 1e6));
            a = b;
        }
    }

    SceneCamera camera_;
    cv::Mat_<std::uint16_t> samples_;
    std::vector<cv::Vec3f> palette_;
};

template <class Place>
std::vector<std::vector<Vec3>> loops_of(const Contours& contours, Place place) {
    std::vector<std::vector<Vec3>> loops;
    for (const Contour& contour : contours)
        std::ranges::transform(contour.points, std::back_inserter(loops.emplace_back()), place);
    return loops;
}

void cast_shadow(Canvas& canvas, const Solid& solid, Vec3 lamp) {
    const auto fall = [lamp](Vec2 at, double z) {
        return with_z(at + (at - lamp.xy()) * (z / (lamp.z - z)), 0);
    };
    const auto darken = [](std::uint16_t& sample) { sample |= 1U; };
    canvas.fill(loops_of(solid.contours, [&](Vec2 at) { return fall(at, solid.top); }), darken);
    for (const Contour& contour : solid.contours) {
        for (std::size_t i = 0; i < contour.sides(); ++i) {
            const Vec2 a = contour.points[i];
            const Vec2 b = contour.end_of(i);
            canvas.fill({{fall(a, solid.base), fall(b, solid.base), fall(b, solid.top),
                          fall(a, solid.top)}},
                        darken);
        }
    }
}

void paint_solid(Canvas& canvas, const Solid& solid, const Scene& scene) {
    for (const Contour& contour : solid.contours) {
        for (std::size_t i = 0; i < contour.sides(); ++i) {
            const Vec2 a = contour.points[i];
            const Vec2 b = contour.end_of(i);
            if (cross(b - a, scene.camera.eye.xy() - a) >= 0) continue;
            const double facing =
                std::max(0.0, -cross(b - a, scene.lamp.xy() - a) / length(b - a) / scene.lamp.z);
            const double light = solid.wall_shade * (scene.ambient + (1 - scene.ambient) * facing);
            canvas.paint({{with_z(a, solid.base), with_z(b, solid.base), with_z(b, solid.top),
                           with_z(a, solid.top)}},
                         canvas.add_colour(solid.colour * light));
        }
    }
    canvas.paint(loops_of(solid.contours, [&](Vec2 at) { return with_z(at, solid.top); }),
                 canvas.add_colour(solid.colour));
}

}  // namespace

cv::Matx33d SceneCamera::axes() const {
    return cv::Matx33d::diag({mirrored ? -1.0 : 1.0, -1, -1}) * cv::Affine3d(lean).rotation();
}

Vec2 SceneCamera::pixel_of(Vec3 point) const {
    const cv::Vec3d seen = axes() * cv::Vec3d(point.x - eye.x, point.y - eye.y, point.z - eye.z);
    const Vec2 ray{seen[0] / seen[2], seen[1] / seen[2]};
    const double r2 = dot(ray, ray);
    return ray * (focal * (1 + k1 * r2 + k2() * r2 * r2)) +
           Vec2{size.width - 1.0, size.height - 1.0} / 2;
}

Viewpoint SceneCamera::viewpoint() const {
    const cv::Matx33d rows = axes();
    const auto row = [&](int i) { return Vec3{rows(i, 0), rows(i, 1), rows(i, 2)}; };
    const Lens lens{size.width,
                    size.height,
                    {focal, focal},
                    Vec2{size.width - 1.0, size.height - 1.0} / 2,
                    {k1, k2()}};
    return {lens, eye, row(0), row(1), row(2)};
}

cv::Mat3f painted(const Scene& scene) {
    Canvas canvas(scene);
    const std::uint16_t slot_colour = canvas.add_colour(scene.table * 0.12, 0.7);
    for (const Contour& slot : scene.slots)
        canvas.paint(loops_of({slot}, [](Vec2 at) { return with_z(at, 0); }), slot_colour);
    for (const Solid& solid : scene.solids) cast_shadow(canvas, solid, scene.lamp);
    for (const Solid& solid : scene.solids) paint_solid(canvas, solid, scene);
    return canvas.light();
}

cv::Mat developed(const cv::Mat3f& light, const Exposure& exposure, std::uint64_t seed) {
    cv::Mat3f picture = light.clone();
    for (int y = 0; y < picture.rows; ++y) {
        for (int x = 0; x < picture.cols; ++x) {
            const Vec2 place{1.0 * x / picture.cols - 0.5, 1.0 * y / picture.rows - 0.5};
            picture(y, x) *= static_cast<float>(1 - dot(exposure.light_fall, place));
        }
    }
    if (!exposure.blurred_after_gamma) cv::GaussianBlur(picture, picture, {}, exposure.blur);
    cv::pow(cv::max(picture, 1e-4), 1 / exposure.gamma, picture);
    if (exposure.blurred_after_gamma) cv::GaussianBlur(picture, picture, {}, exposure.blur);
    cv::Mat3f other(picture.size());
    if (exposure.sharpening > 0) {
        cv::GaussianBlur(picture, other, {}, 1.2);
        cv::addWeighted(picture, 1 + exposure.sharpening, other, -exposure.sharpening, 0, picture);
    }
    cv::RNG(seed).fill(other, cv::RNG::NORMAL, cv::Scalar::all(0), cv::Scalar::all(exposure.noise));
    cv::Mat bytes;
    cv::addWeighted(picture, 255, other, 1, 0, bytes, CV_8U);
    if (exposure.jpeg_quality == 0) return bytes;
    std::vector<std::uint8_t> file;
    cv::imencode(".jpg", bytes, file, {cv::IMWRITE_JPEG_QUALITY, exposure.jpeg_quality});
    return cv::imdecode(file, cv::IMREAD_COLOR);
}

}  // namespace reticle::test
