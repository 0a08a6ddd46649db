#include "drivers/camera/http_address.hpp"

#include <algorithm>
#include <charconv>

#include <fmt/core.h>

#include "core/base/text.hpp"

namespace reticle::camera {
namespace {

constexpr auto npos = std::string_view::npos;

std::string percent_decoded(std::string_view text) {
    std::string plain;
    while (!text.empty()) {
        unsigned code = 0;
        const bool escaped = text.size() >= 3 && text[0] == '%' &&
                             std::from_chars(&text[1], &text[2] + 1, code, 16).ptr == &text[2] + 1;
        plain += escaped ? static_cast<char>(code) : text[0];
        text.remove_prefix(escaped ? 3 : 1);
    }
    return plain;
}

std::string base64(std::string_view bytes) {
    constexpr std::string_view digits =
        "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    std::string text;
    for (std::size_t at = 0; at < bytes.size(); at += 3) {
        const std::string_view group = bytes.substr(at, 3);
        unsigned bits = 0;
        for (const char byte : group) bits = bits << 8U | static_cast<unsigned char>(byte);
        bits <<= 8 * (3 - group.size());
        for (std::size_t i = 0; i < 4; ++i) {
            text += i <= group.size() ? digits[bits >> (18 - 6 * i) & 63U] : '=';
        }
    }
    return text;
}

bool is_port(const std::string& text) {
    const bool digits = !text.empty() && text.find_first_not_of("0123456789") == npos;
    return digits && text.size() <= 5 && std::stoi(text) >= 1 && std::stoi(text) <= 65535;
}

}  // namespace

std::string HttpAddress::server() const {
    return (host.find(':') == npos ? host : "[" + host + "]") + ":" + port;
}

std::string HttpAddress::request() const {
    const std::string authorization =
        login.empty() ? "" : "Authorization: Basic " + base64(login) + "\r\n";
    return fmt::format("GET {} HTTP/1.1\r\nHost: {}\r\nUser-Agent: Reticle\r\n{}\r\n", path,
                       server(), authorization);
}

std::optional<HttpAddress> parse_http_address(std::string_view text) {
    constexpr std::string_view scheme = "http://";
    const auto is_blank = [](unsigned char c) { return c <= ' '; };
    if (!lower_case(text).starts_with(scheme) || std::ranges::any_of(text, is_blank)) {
        return std::nullopt;
    }
    text.remove_prefix(scheme.size());

    HttpAddress address;
    if (const auto end = text.find_first_of("/?"); end != npos) {
        address.path += text.substr(text[end] == '/' ? end + 1 : end);
        text = text.substr(0, end);
    }
    if (const auto at = text.rfind('@'); at != npos) {
        address.login = percent_decoded(text.substr(0, at));
        if (address.login.find(':') == npos) address.login += ':';
        text.remove_prefix(at + 1);
    }
    if (const auto colon = text.rfind(':'); colon != npos && !text.ends_with(']')) {
        address.port = text.substr(colon + 1);
        text = text.substr(0, colon);
    }
    const bool bracketed = text.starts_with('[') && text.ends_with(']');
    address.host = bracketed ? text.substr(1, text.size() - 2) : text;
    if (address.host.empty() || !is_port(address.port)) return std::nullopt;
    return address;
}

}  // namespace reticle::camera
