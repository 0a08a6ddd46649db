// Reads a picture file of up to 256 MB and 64 megapixels.
#pragma once

#include <cstdint>
#include <filesystem>

#include <opencv2/core/mat.hpp>

namespace reticle::vision {

enum class Hues : std::uint8_t { needless, kept };

/// Eight bits, upright and opaque: BGR if the hues are kept, else grey or BGR, whichever is
/// quicker.
cv::Mat read_picture(const std::filesystem::path& path, Hues hues = Hues::needless);

}  // namespace reticle::vision
