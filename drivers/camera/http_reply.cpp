#include "drivers/camera/http_reply.hpp"

#include <algorithm>
#include <charconv>
#include <utility>

#include <fmt/core.h>

#include "core/base/refusal.hpp"
#include "core/base/text.hpp"

namespace reticle::camera {
namespace {

constexpr auto npos = std::string::npos;
constexpr std::size_t most_head_bytes = std::size_t{16} << 10U;
constexpr std::size_t most_chunk_line = 256;

constexpr const char* not_a_stream = for_tr(
    "That address is not an MJPEG stream, or the camera is busy with another viewer. A stream's "
    "address often ends in /video or /?action=stream.");
constexpr const char* garbled = for_tr("The camera's stream broke off, or is garbled.");

std::string field(const std::string& head, const std::string& name) {
    const auto line = head.find("\n" + name + ":");
    if (line == npos) return "";
    const auto start = std::min(head.find_first_not_of(" \t", line + name.size() + 2), head.size());
    return head.substr(start, head.find_first_of("\r\n", start) - start);
}

void check_status(const std::string& head) {
    int status = 0;
    std::from_chars(&head[head.find(' ') + 1], head.data() + head.size(), status);
    if (status == 401 || status == 403) {
        throw Refusal(
            tr("The camera wants a user name and password, or these are wrong. Write them as "
               "http://user:password@address."));
    }
    if (status != 200) throw Refusal(tr("{} (HTTP {})", translated(not_a_stream), status));
}

}  // namespace

std::string HttpReply::body_of(std::string_view bytes) {
    unread_ += bytes;
    past_head_ = past_head_ || take_head();
    if (!past_head_) return "";
    return chunked_ ? take_chunks() : std::exchange(unread_, "");
}

bool HttpReply::take_head() {
    if (unread_.size() >= 5 && !unread_.starts_with("HTTP/"))
        throw Refusal(translated(not_a_stream));
    const auto last_line_end = std::min(unread_.find("\n\r\n"), unread_.find("\n\n"));
    if (last_line_end == npos) {
        if (unread_.size() > most_head_bytes) throw Refusal(translated(not_a_stream));
        return false;
    }
    const std::string head = lower_case(unread_.substr(0, last_line_end));
    unread_.erase(0, unread_.find('\n', last_line_end + 1) + 1);

    check_status(head);
    const std::string type = field(head, "content-type");
    if (type.starts_with("text/") || type.starts_with("image/"))
        throw Refusal(translated(not_a_stream));
    chunked_ = field(head, "transfer-encoding").ends_with("chunked");
    return true;
}

std::string HttpReply::take_chunks() {
    std::string body;
    std::string_view rest = unread_;
    for (;;) {
        const std::string_view data = rest.substr(0, left_in_chunk_);
        body += data;
        left_in_chunk_ -= data.size();
        rest.remove_prefix(data.size());

        const std::string_view line = rest.substr(0, rest.find('\n'));
        if (line.size() > most_chunk_line) throw Refusal(translated(garbled));
        if (line.size() == rest.size()) break;
        rest.remove_prefix(line.size() + 1);
        if (line.empty() || line == "\r") continue;  // it closes the chunk before
        const auto read =
            std::from_chars(line.data(), line.data() + line.size(), left_in_chunk_, 16);
        if (read.ec != std::errc{} || left_in_chunk_ == 0) throw Refusal(translated(garbled));
    }
    unread_.erase(0, unread_.size() - rest.size());
    return body;
}

}  // namespace reticle::camera
