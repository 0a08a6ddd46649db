// Reads a picture file of up to 256 MB and 64 megapixels.
#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>

#include <opencv2/core/mat.hpp>

#include "core/geometry/vec.hpp"

namespace reticle::vision {

enum class Hues : std::uint8_t { needless, kept };

/// Eight bits, upright and opaque: BGR if the hues are kept, else grey or BGR, whichever is
/// quicker.
cv::Mat read_picture(const std::filesystem::path& path, Hues hues = Hues::needless);

/// A picture with all that bears on its shape and size. Eight bits, and upright.
struct Scan {
    cv::Mat colour;                 ///< grey or BGR
    cv::Mat alpha;                  ///< empty if it is all opaque
    std::optional<Vec2> mm_per_px;  ///< if the file says
};

Scan read_scan(const std::filesystem::path& path);
/// The same, of a file's contents. Its name is for messages.
Scan decode_scan(std::string file, const std::string& name);

}  // namespace reticle::vision
