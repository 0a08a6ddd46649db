// Cuts whole JPEG pictures out of a stream of bytes.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace reticle::camera {

/// It follows the JPEG's own structure and ignores the multipart wrapping, whose boundaries and
/// lengths servers get wrong or leave out. So a picture is known to be whole at its last byte,
/// not when the next begins, and a thumbnail inside one is stepped over.
class JpegSplitter {
public:
    /// The last picture that these bytes complete. Throws a Refusal if one is too large.
    std::optional<std::string> newest_after(std::string_view bytes);

private:
    enum class Step { went_on, needs_more, finished };

    Step find_start();
    Step pass_marker();
    Step pass_segment(unsigned marker);
    void drop_read();
    unsigned byte(std::size_t offset) const;
    unsigned word(std::size_t offset) const;

    std::string bytes_;   ///< from the start of the picture in hand
    std::size_t at_ = 0;  ///< how far it has been read; 0 between pictures
    bool in_scan_ = false;
};

}  // namespace reticle::camera
