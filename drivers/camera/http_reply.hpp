// A camera's HTTP reply, in whatever pieces it arrives: checks the head, and unwraps the body.
#pragma once

#include <string>
#include <string_view>

namespace reticle::camera {

class HttpReply {
public:
    /// The part of these bytes that is body. Throws a Refusal if the reply is not a stream.
    std::string body_of(std::string_view bytes);

private:
    bool take_head();
    std::string take_chunks();

    std::string unread_;
    bool past_head_ = false;
    bool chunked_ = false;
    std::size_t left_in_chunk_ = 0;
};

}  // namespace reticle::camera
