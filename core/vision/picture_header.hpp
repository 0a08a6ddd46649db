// What a picture file says of itself, read before a decoder is trusted with it.
#pragma once

#include <cstdint>
#include <string_view>

namespace reticle::vision {

struct PictureHeader {
    enum class Format { jpeg, png, bmp, other };

    Format format = Format::other;
    std::int64_t width = 0;  ///< 0 if not known
    std::int64_t height = 0;
    bool cut_short = false;  ///< a JPEG decoder would fill in the rest with grey, and say nothing
};

PictureHeader read_picture_header(std::string_view file);

}  // namespace reticle::vision
