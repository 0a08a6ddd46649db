#include "core/vision/picture_header.hpp"

#include <cstdlib>

namespace reticle::vision {
namespace {

using Format = PictureHeader::Format;

/// Bytes beyond the end read as zero.
std::uint32_t big_endian(std::string_view file, std::size_t at, std::size_t count) {
    std::uint32_t value = 0;
    for (std::size_t i = at; i < at + count; ++i) {
        value = value << 8U | (i < file.size() ? static_cast<unsigned char>(file[i]) : 0U);
    }
    return value;
}

std::int64_t little_endian_signed(std::string_view file, std::size_t at) {
    std::uint32_t value = 0;
    for (std::size_t i = 0; i < 4; ++i) value |= big_endian(file, at + i, 1) << (8 * i);
    return static_cast<std::int32_t>(value);
}

/// Steps over whole segments, since one of them may hold a thumbnail with a size and an end.
PictureHeader jpeg_header(std::string_view file) {
    constexpr std::uint32_t huffman_table = 0xFFC4;  // the odd one out among the frame headers
    constexpr std::uint32_t start_of_scan = 0xFFDA;
    PictureHeader header{.format = Format::jpeg};
    std::size_t at = 2;
    while (at < file.size() && big_endian(file, at, 2) != start_of_scan) {
        const std::uint32_t marker = big_endian(file, at, 2);
        if (marker >= 0xFFC0 && marker <= 0xFFCB && marker != huffman_table) {
            header.height = big_endian(file, at + 5, 2);
            header.width = big_endian(file, at + 7, 2);
        }
        const bool is_padding = marker <= 0xFF00 || marker == 0xFFFF;
        at += is_padding ? 1 : 2 + big_endian(file, at + 2, 2);
    }
    header.cut_short = file.find("\xFF\xD9", at) == std::string_view::npos;
    return header;
}

}  // namespace

PictureHeader read_picture_header(std::string_view file) {
    if (file.starts_with("\xFF\xD8")) return jpeg_header(file);
    if (file.starts_with("\x89PNG")) {
        return {Format::png, big_endian(file, 16, 4), big_endian(file, 20, 4),
                file.rfind("IEND") == std::string_view::npos};
    }
    constexpr int windows_header_size = 40;  // the older, shorter header has 16-bit sizes
    if (file.starts_with("BM") && little_endian_signed(file, 14) >= windows_header_size) {
        return {Format::bmp, std::abs(little_endian_signed(file, 18)),
                std::abs(little_endian_signed(file, 22))};
    }
    return {};
}

}  // namespace reticle::vision
