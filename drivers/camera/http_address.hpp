// An http:// address, and the request that fetches it.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace reticle::camera {

struct HttpAddress {
    std::string host;  ///< an IPv6 address has no brackets here
    std::string port = "80";
    std::string path = "/";
    std::string login;  ///< "user:password", or empty

    /// Host and port: safe to show.
    std::string server() const;
    std::string request() const;
};

/// http://[user:password@]host[:port][/path]; nothing for any other text.
std::optional<HttpAddress> parse_http_address(std::string_view text);

}  // namespace reticle::camera
