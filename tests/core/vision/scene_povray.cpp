// Writes a scene for POV-Ray, whose camera is a pinhole, and bends its picture as the lens would.
#include <fstream>

#include <fmt/core.h>
#include <opencv2/imgcodecs.hpp>
#include <opencv2/imgproc.hpp>

#include "tests/core/vision/scene.hpp"
#include "tests/support/process.hpp"

namespace reticle::test {
namespace {

constexpr const char* povray = "/usr/bin/povray";
constexpr double headroom = 2;  // for walls that are brighter than white

std::string vector_of(const cv::Vec3d& v) {
    return fmt::format("<{:.7f},{:.7f},{:.7f}>", v[0], v[1], v[2]);
}

std::string texture_of(const cv::Vec3d& bgr, double grain, double ambient) {
    const cv::Vec3d rgb = cv::Vec3d(bgr[2], bgr[1], bgr[0]) / headroom;
    const std::string pigment =
        grain == 0
            ? "rgb " + vector_of(rgb)
            : fmt::format("bozo scale <14,0.9,0.9> rotate z*{} color_map {{[0 rgb {}] [1 rgb {}]}}",
                          grain > 0.2 ? 0 : 24, vector_of(rgb * (1 - grain)),
                          vector_of(rgb * (1 + grain)));
    return fmt::format("texture {{pigment {{{}}} finish {{ambient {} diffuse 1}}}}", pigment,
                       ambient);
}

/// POV-Ray sweeps a prism along its Y; the matrix stands it up along Z.
std::string prism_of(const Contours& contours, double base, double top,
                     const std::string& texture) {
    std::string points;
    std::size_t count = 0;
    for (const Contour& contour : contours) {
        for (std::size_t i = 0; i <= contour.points.size(); ++i, ++count) {
            const Vec2 at = contour.points[i % contour.points.size()];
            points += fmt::format(",<{:.5f},{:.5f}>", at.x, at.y);
        }
    }
    return fmt::format("prism {{{:.4f},{:.4f},{}{} matrix <1,0,0, 0,0,1, 0,1,0, 0,0,0> {}}}\n",
                       base, top, count, points, texture);
}

std::string text_of(const Scene& scene, cv::Size size) {
    const SceneCamera& camera = scene.camera;
    const auto axis = [rows = camera.axes()](int i) { return cv::Vec3d(rows.row(i).val); };
    const Vec3 lamp = scene.lamp;
    const double level = length(lamp - with_z(camera.eye.xy(), 0)) / lamp.z * (1 - scene.ambient);
    std::string text = fmt::format(
        "#version 3.7;\nglobal_settings {{assumed_gamma 1}}\n"
        "camera {{location {} right {} up {} direction {}}}\nlight_source {{{} rgb {} {}}}\n",
        vector_of({camera.eye.x, camera.eye.y, camera.eye.z}),
        vector_of(axis(0) * (size.width / camera.focal)),
        vector_of(axis(1) * (-size.height / camera.focal)), vector_of(axis(2)),
        vector_of({lamp.x, lamp.y, lamp.z}), vector_of(cv::Vec3d(1.03, 1, 0.95) * level),
        scene.lamp_size > 0
            ? fmt::format("area_light x*{0} y*{0} 5 5 adaptive 0 jitter", scene.lamp_size)
            : "");
    constexpr double slot_depth = 9;
    Contours top = scene.slots;
    top.push_back(box_contour({{-900, -900}, {1300, 1200}}));
    text +=
        prism_of(top, -slot_depth, 0, texture_of(scene.table, scene.table_grain, scene.ambient));
    text += fmt::format("plane {{z, {} {}}}\n", 1 - slot_depth,
                        texture_of(scene.table * 0.15, 0, scene.ambient));
    for (const Solid& solid : scene.solids) {
        constexpr double skin = 0.004;
        if (solid.top - solid.base > 2 * skin) {
            text +=
                prism_of(solid.contours, solid.base, solid.top - skin,
                         texture_of(solid.colour * solid.wall_shade, solid.grain, scene.ambient));
        }
        text += prism_of(solid.contours, solid.top - skin, solid.top + skin,
                         texture_of(solid.colour, solid.grain, scene.ambient));
    }
    return text;
}

/// How much further out than `radius` the pinhole has it, both in focal lengths.
double spread_at(const SceneCamera& camera, double radius) {
    double spread = 1;
    for (int i = 0; i < 12; ++i) {
        const double r2 = radius * radius * spread * spread;
        spread = 1 / (1 + camera.k1 * r2 + camera.k2() * r2 * r2);
    }
    return spread;
}

cv::Mat3f bent(const cv::Mat3f& pinhole, const SceneCamera& camera) {
    cv::Mat2f map(camera.size);
    for (int y = 0; y < map.rows; ++y) {
        for (int x = 0; x < map.cols; ++x) {
            const Vec2 out{x - (map.cols - 1) / 2.0, y - (map.rows - 1) / 2.0};
            const Vec2 from = out * spread_at(camera, length(out) / camera.focal);
            map(y, x) =
                cv::Vec2d(from.x + (pinhole.cols - 1) / 2.0, from.y + (pinhole.rows - 1) / 2.0);
        }
    }
    cv::Mat3f light;
    cv::remap(pinhole, light, map, cv::noArray(), cv::INTER_LINEAR, cv::BORDER_REPLICATE);
    return light;
}

}  // namespace

bool has_povray() {
    return std::filesystem::exists(povray);
}

cv::Mat3f traced(const Scene& scene, const std::filesystem::path& folder) {
    const SceneCamera& camera = scene.camera;
    const double spread =
        spread_at(camera, std::hypot(camera.size.width, camera.size.height) / 2 / camera.focal);
    const cv::Size size(2 * cvCeil(camera.size.width * spread / 2),
                        2 * cvCeil(camera.size.height * spread / 2));
    const std::string text = text_of(scene, size);
    const std::string name = folder / fmt::format("{:016x}", std::hash<std::string>{}(text));
    if (!std::filesystem::exists(name + ".png")) {
        std::ofstream(name + ".pov") << text;
        const Finished run =
            Process({povray, "+I" + name + ".pov", "+O" + name + ".png",
                     fmt::format("+W{}", size.width), fmt::format("+H{}", size.height), "+FN16",
                     "File_Gamma=1", "+AM2", "+A0.04", "+R3", "-J", "-D", "+WT1"})
                .wait();
        if (run.exit_code != 0) throw std::runtime_error(run.err);
    }
    cv::Mat3f pinhole;
    cv::imread(name + ".png", cv::IMREAD_UNCHANGED).convertTo(pinhole, CV_32F, headroom / 65535);
    return bent(pinhole, camera);
}

}  // namespace reticle::test
