#include "core/vision/camera_file.hpp"

#include <span>

#include <fmt/format.h>
#include <opencv2/core/quaternion.hpp>

#include "core/base/files.hpp"
#include "core/base/refusal.hpp"
#include "core/base/text.hpp"
#include "core/vision/lens/flat_yaml.hpp"
#include "core/vision/lens/pose.hpp"

namespace reticle::vision {
namespace {

constexpr std::size_t most_file_bytes = std::size_t{4} << 20U;
constexpr double most_side_px = 65535;
constexpr double least_eye_height = 5;
constexpr double most_distance = 1e5;
constexpr double least_dip = radians(10);

/// The numbers under one key: a scalar, a list, or a matrix with its `data`.
class Numbers {
public:
    Numbers(const FlatYaml& yaml, const std::string& key, std::initializer_list<std::size_t> counts)
        : key_(key) {
        auto entry = yaml.find(key + "/data");
        if (entry == yaml.end()) entry = yaml.find(key);
        if (entry == yaml.end()) throw Refusal(tr("The camera file has no {}.", key));
        line_ = entry->second.line;
        for (const std::string& word : entry->second.words) {
            const auto value = to_number(word.substr(word.starts_with('+') ? 1 : 0));
            require(value.has_value(), tr("'{}' is not a number.", printable(word)));
            values_.push_back(*value);
        }
        require(std::ranges::count(counts, size()) == 1,
                tr("It has {} numbers, and needs {}.", size(),
                   fmt::format("{}", fmt::join(counts, ", "))));
    }

    void require(bool holds, const std::string& otherwise) const {
        if (!holds) throw Refusal(tr("The camera file's {} is wrong. {}", key_, otherwise), line_);
    }

    std::size_t size() const { return values_.size(); }
    double operator[](std::size_t i) const { return values_[i]; }
    Vec3 triple(std::size_t at = 0) const {
        return {values_[at], values_[at + 1], values_[at + 2]};
    }

private:
    std::string key_;
    std::uint32_t line_ = 0;
    std::vector<double> values_;
};

int read_side(const FlatYaml& yaml, const std::string& key) {
    const Numbers side(yaml, key, {1});
    side.require(side[0] >= 1 && side[0] <= most_side_px && side[0] == std::round(side[0]),
                 tr("It must be a count of pixels."));
    return static_cast<int>(side[0]);
}

void read_matrix(const FlatYaml& yaml, Lens& lens) {
    const Numbers m(yaml, "camera_matrix", {9});
    lens.focal = {m[0], m[4]};
    lens.centre = {m[2], m[5]};
    m.require(std::abs(m[1]) < 1e-6 && m[3] == 0 && m.triple(6) == Vec3{0, 0, 1},
              tr("It must read fx, 0, cx, 0, fy, cy, 0, 0, 1, with no skew."));
    const auto [least, most] = std::minmax(lens.focal.x, lens.focal.y);
    m.require(least > 0.05 * lens.width && most < 1000.0 * lens.width && most < 3 * least,
              tr("No lens has that focal length in pixels."));
    m.require(Box2{{1, 1}, {lens.width - 1.0, lens.height - 1.0}}.contains(lens.centre),
              tr("Its centre is outside the picture."));
}

void read_distortion(const FlatYaml& yaml, Lens& lens) {
    const Numbers terms(yaml, "distortion_coefficients", {4, 5, 8, 12, 14});
    const std::string unknown = tr("Fisheye, thin-prism and tilted models are not supported.");
    for (std::size_t i = 0; i < terms.size(); ++i) {
        if (i < lens.distortion.size()) lens.distortion[i] = terms[i];
        terms.require(i < lens.distortion.size() || terms[i] == 0, unknown);
    }
    // ROS names the model. OpenCV's calibration sample sets a flag.
    const auto says = [&](const std::string& key, const std::string& word) {
        return yaml.contains(key) && std::ranges::count(yaml.at(key).words, word) > 0;
    };
    terms.require(!says("distortion_model", "equidistant") &&
                      !says("distortion_model", "fisheye") && !says("fisheye_model", "1"),
                  unknown);
    // A true calibration may fold in the far corners, but not halfway there.
    const Vec2 halfway = lens.centre / 2;
    terms.require(length(lens.to_pixel(lens.to_ray(halfway)) - halfway) < 0.01,
                  tr("It folds the picture over."));
}

void check_pose(const Viewpoint& view, const Numbers& turn, const Numbers& place) {
    place.require(view.eye.z >= least_eye_height && length(view.eye) < most_distance,
                  tr("The camera must be above the table, in millimetres, with Z up."));
    turn.require(view.forward.z < -std::sin(least_dip) * length(view.forward),
                 tr("The camera does not look down at the table."));
}

cv::Matx33d axes_of(const Viewpoint& view) {
    const auto& [lens, eye, r, d, f] = view;
    return {r.x, r.y, r.z, d.x, d.y, d.z, f.x, f.y, f.z};
}

std::optional<Viewpoint> read_viewpoint(const FlatYaml& yaml, const Lens& lens) {
    if (yaml.contains("rvec") || yaml.contains("tvec")) {
        const Numbers rvec(yaml, "rvec", {3});
        const Numbers tvec(yaml, "tvec", {3});
        rvec.require(length(rvec.triple()) <= 4 * pi, tr("It must be in radians."));
        const Viewpoint view =
            viewpoint_of(lens, {rvec[0], rvec[1], rvec[2]}, {tvec[0], tvec[1], tvec[2]});
        check_pose(view, rvec, tvec);
        return view;
    }
    if (!yaml.contains("axes") && !yaml.contains("eye")) return std::nullopt;
    const Numbers axes(yaml, "axes", {9});
    const Numbers eye(yaml, "eye", {3});
    const Viewpoint view{lens, eye.triple(), axes.triple(0), axes.triple(3), axes.triple(6)};
    axes.require(cv::norm(axes_of(view) * axes_of(view).t() - cv::Matx33d::eye()) < 0.5,
                 tr("It must be three directions at right angles."));
    check_pose(view, axes, eye);
    return view;
}

std::string matrix_text(std::string_view key, std::size_t rows, std::span<const double> data) {
    return fmt::format(
        "{}: !!opencv-matrix\n   rows: {}\n   cols: {}\n   dt: d\n   data: [ {:.16e} ]\n", key,
        rows, data.size() / rows, fmt::join(data, ",\n       "));
}

/// By way of a quaternion: cv::Rodrigues loses digits near the half turn of a downward camera.
cv::Vec3d rvec_of(const cv::Matx33d& axes) {
    const cv::Quatd turn = cv::Quatd::createFromRotMat(axes);
    const cv::Vec3d axis{turn.x, turn.y, turn.z};
    return cv::normalize(axis) * (2 * std::atan2(cv::norm(axis), turn.w));
}

/// No rvec can express a mirrored picture, or a machine whose axes are out of square.
std::string pose_text(const Viewpoint& view) {
    const cv::Matx33d axes = axes_of(view);
    const cv::Vec3d eye{view.eye.x, view.eye.y, view.eye.z};
    if (cv::determinant(axes) < 0 || cv::norm(axes * axes.t() - cv::Matx33d::eye()) > 1e-9)
        return matrix_text("axes", 3, axes.val) + matrix_text("eye", 3, eye.val);
    const cv::Vec3d rvec = rvec_of(axes);
    const cv::Vec3d tvec = -(axes * eye);
    return matrix_text("rvec", 3, rvec.val) + matrix_text("tvec", 3, tvec.val);
}

}  // namespace

CameraFile read_camera_file(const std::filesystem::path& path) {
    const FlatYaml yaml = read_flat_yaml(as_plain_text(read_file(path, most_file_bytes)));
    Lens lens{read_side(yaml, "image_width"), read_side(yaml, "image_height")};
    read_matrix(yaml, lens);
    read_distortion(yaml, lens);
    return {lens, read_viewpoint(yaml, lens)};
}

void write_camera_file(const std::filesystem::path& path, const CameraFile& camera) {
    const Lens& lens = camera.lens;
    const std::span<const double> terms = lens.distortion;
    const bool rational = terms[5] != 0 || terms[6] != 0 || terms[7] != 0;
    replace_file(
        path, fmt::format("%YAML:1.0\n---\nimage_width: {}\nimage_height: {}\n{}{}{}", lens.width,
                          lens.height, matrix_text("camera_matrix", 3, matrix_of(lens).val),
                          matrix_text("distortion_coefficients", 1, terms.first(rational ? 8 : 5)),
                          camera.viewpoint ? pose_text(*camera.viewpoint) : ""));
}

}  // namespace reticle::vision
