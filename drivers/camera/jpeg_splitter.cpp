#include "drivers/camera/jpeg_splitter.hpp"

#include <algorithm>

#include "core/base/refusal.hpp"

namespace reticle::camera {
namespace {

constexpr std::size_t most_bytes = std::size_t{16} << 20U;
constexpr unsigned most_pixels = 16'000'000;
constexpr const char* too_large =
    for_tr("The camera's pictures are larger than 16 megapixels or 16 MB. Set it to 640 x 480.");

constexpr unsigned start_of_image = 0xD8;
constexpr unsigned end_of_image = 0xD9;
constexpr unsigned start_of_scan = 0xDA;
constexpr unsigned first_note = 0xE0;  // from here up: Exif, comments and the like

/// An escaped 0xFF, or a restart.
bool is_part_of_scan(unsigned marker) {
    return marker == 0 || (marker >= 0xD0 && marker <= 0xD7);
}

bool gives_size(unsigned marker) {
    return marker == 0xC0 || (marker > 0xC0 && marker <= 0xCF && marker % 4 != 0);
}

}  // namespace

std::optional<std::string> JpegSplitter::newest_after(std::string_view bytes) {
    bytes_ += bytes;
    std::optional<std::string> newest;
    for (;;) {
        const Step step = at_ == 0 ? find_start() : pass_marker();
        if (step == Step::needs_more) break;
        if (step == Step::finished) {
            newest = bytes_.substr(0, at_);
            drop_read();
        }
    }
    if (bytes_.size() > most_bytes) throw Refusal(translated(too_large));
    return newest;
}

JpegSplitter::Step JpegSplitter::find_start() {
    const auto start = bytes_.find("\xFF\xD8");
    if (start == std::string::npos) {
        bytes_ = bytes_.ends_with('\xFF') ? "\xFF" : "";
        return Step::needs_more;
    }
    bytes_.erase(0, start);
    at_ = 2;
    in_scan_ = false;
    return Step::went_on;
}

JpegSplitter::Step JpegSplitter::pass_marker() {
    if (in_scan_) at_ = std::min(bytes_.find('\xFF', at_), bytes_.size());
    if (at_ + 2 > bytes_.size()) return Step::needs_more;

    const unsigned marker = byte(1);
    if (byte(0) != 0xFF || marker == start_of_image) {
        drop_read();  // the picture broke off
    } else if (marker == 0xFF) {
        at_ += 1;  // padding
    } else if (is_part_of_scan(marker) || marker == end_of_image) {
        at_ += 2;
        if (marker == end_of_image) return Step::finished;
    } else {
        return pass_segment(marker);
    }
    return Step::went_on;
}

JpegSplitter::Step JpegSplitter::pass_segment(unsigned marker) {
    if (at_ + 4 > bytes_.size() || at_ + 2 + word(2) > bytes_.size()) return Step::needs_more;
    const unsigned length = word(2);
    // A table that runs into a multipart boundary was cut off. Notes may hold any bytes.
    const std::string_view segment = std::string_view(bytes_).substr(at_, length + 5);
    if (marker < first_note && segment.find("\r\n--") != std::string_view::npos) {
        at_ += 2;
        drop_read();
        return Step::went_on;
    }
    if (gives_size(marker) && length >= 7 && word(5) * word(7) > most_pixels) {
        throw Refusal(translated(too_large));
    }
    in_scan_ = marker == start_of_scan;
    at_ += 2 + length;
    return Step::went_on;
}

void JpegSplitter::drop_read() {
    bytes_.erase(0, at_);
    at_ = 0;
}

unsigned JpegSplitter::byte(std::size_t offset) const {
    return static_cast<unsigned char>(bytes_[at_ + offset]);
}

unsigned JpegSplitter::word(std::size_t offset) const {
    return byte(offset) << 8U | byte(offset + 1);
}

}  // namespace reticle::camera
