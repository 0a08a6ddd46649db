// The parts that read a stream, with no socket.
#include <doctest/doctest.h>
#include <fmt/core.h>

#include "core/base/refusal.hpp"
#include "drivers/camera/backlog.hpp"
#include "drivers/camera/http_address.hpp"
#include "drivers/camera/http_reply.hpp"
#include "drivers/camera/jpeg_splitter.hpp"
#include "tests/drivers/camera/phone.hpp"

namespace reticle::test {
namespace {

using Pictures = std::vector<std::string>;

Pictures pictures_in(std::string_view reply, std::size_t piece = 1) {
    camera::HttpReply http;
    camera::JpegSplitter splitter;
    Pictures pictures;
    for (std::size_t at = 0; at < reply.size(); at += piece) {
        const auto jpeg = splitter.newest_after(http.body_of(reply.substr(at, piece)));
        if (jpeg) pictures.push_back(*jpeg);
    }
    return pictures;
}

void check_refused(const std::string& reply, const char* words) {
    std::string why;
    try {
        pictures_in(reply, 4096);
    } catch (const Refusal& refusal) {
        why = refusal.what();
    }
    CHECK_MESSAGE(why.find(words) != std::string::npos, why);
}

std::string in_chunks(const std::string& body, std::size_t size) {
    std::string reply = "HTTP/1.1 200 OK\r\ntransfer-encoding:  Chunked\r\n\r\n";
    for (std::size_t at = 0; at < body.size(); at += size) {
        const std::string chunk = body.substr(at, size);
        reply += fmt::format("{:X};note\r\n{}\r\n", chunk.size(), chunk);
    }
    return reply;
}

TEST_CASE("pictures come out whole however they are wrapped and cut") {
    const Pictures sent{jpeg_of(10), jpeg_of(200)};
    const std::string body = part_of(sent[0]) + part_of(sent[1], false);
    for (const std::string& reply : {stream_head + body, "HTTP/1.0 200 OK\n\n" + body,
                                     in_chunks(body, 1), in_chunks(body, 171)}) {
        for (const std::size_t piece : {1U, 2U, 7U, 100U}) CHECK(pictures_in(reply, piece) == sent);
        CHECK(pictures_in(reply, reply.size()) == Pictures{sent[1]});
    }
}

TEST_CASE("a thumbnail is not taken for a picture") {
    const std::string thumbnail = "Exif" + jpeg_of(99, {8, 8});
    const std::size_t length = thumbnail.size() + 2;
    const std::string segment =
        std::string{'\xFF', '\xE1', static_cast<char>(length >> 8U), static_cast<char>(length)} +
        thumbnail;
    const std::string jpeg = jpeg_of(10).insert(2, segment);
    CHECK(pictures_in(stream_head + part_of(jpeg, false)) == Pictures{jpeg});
}

TEST_CASE("a picture that breaks off anywhere is dropped, and the stream goes on") {
    const std::string broken = jpeg_of(10);
    const std::string whole = jpeg_of(20, {320, 240});
    for (std::size_t kept = 0; kept < broken.size(); ++kept) {
        CAPTURE(kept);
        std::string reply = stream_head + part_of(broken.substr(0, kept));
        for (int i = 0; i < 60; ++i) reply += part_of(whole);  // a false length can skip 64 kB
        const Pictures pictures = pictures_in(reply, 500);
        REQUIRE(!pictures.empty());
        // A note that was cut off may stay on the front of the next picture, where it is harmless.
        const std::string tables_on = whole.substr(whole.find("\xFF\xDB"));
        CHECK(std::ranges::all_of(pictures,
                                  [&](const std::string& p) { return p.ends_with(tables_on); }));
    }
}

TEST_CASE("a reply that is no stream is refused in plain words") {
    check_refused("HTTP/1.1 401 Unauthorized\r\n\r\n", "password");
    check_refused("HTTP/1.1 404 Not Found\r\n\r\n", "HTTP 404");
    check_refused("HTTP/1.1 200 OK\r\nContent-Type: text/html\r\n\r\n", "not an MJPEG stream");
    check_refused("Grbl 1.1h ['$' for help]\r\n", "not an MJPEG stream");
    check_refused("HTTP/1.1 200 OK\r\n" + std::string(20'000, 'x'), "not an MJPEG stream");
    check_refused(in_chunks("", 1) + "what\r\n", "garbled");
}

TEST_CASE("an enormous or endless picture is refused") {
    std::string jpeg = jpeg_of(10);
    check_refused(stream_head + jpeg.substr(0, jpeg.size() - 2) + std::string(17U << 20U, 'x'),
                  "16 MB");
    jpeg.replace(jpeg.find("\xFF\xC0") + 5, 4, "\xF0\x01\xF0\x01");
    check_refused(stream_head + jpeg, "16 megapixels");
}

TEST_CASE("addresses are taken apart") {
    const auto full = camera::parse_http_address("HTTP://me:p@ss@phone:8080/?action=stream");
    CHECK(full->server() == "phone:8080");
    CHECK(full->path == "/?action=stream");
    CHECK(full->login == "me:p@ss");
    CHECK(camera::parse_http_address("http://phone?640x480")->path == "/?640x480");
    CHECK(camera::parse_http_address("http://[fe80::1]")->server() == "[fe80::1]:80");
    CHECK(camera::parse_http_address("http://[fe80::1]:81/")->host == "fe80::1");
    for (const char* text : {"https://phone", "http://:80", "http://phone:", "http://phone:65536",
                             "http://phone:8o", "http://phone/a b", "http://phone/\r\nX: y"}) {
        CHECK(!camera::parse_http_address(text));
    }
}

/// How many of `count` pictures, each `gap` after the last, are held back.
int held(camera::Backlog& backlog, Seconds& time, int count, Seconds gap) {
    int total = 0;
    for (int i = 0; i < count; ++i) total += backlog.holds(time += gap) ? 1 : 0;
    return total;
}

TEST_CASE("the burst after a stall is held back, and what follows is not") {
    camera::Backlog backlog;
    Seconds time = 0;
    CHECK(held(backlog, time, 30, 0.04) == 0);
    CHECK(held(backlog, time, 1, 0.8) == 1);
    CHECK(held(backlog, time, 19, 0.003) == 19);
    CHECK(held(backlog, time, 30, 0.04) == 0);
}

TEST_CASE("a camera that slows down is soon believed again") {
    camera::Backlog backlog;
    Seconds time = 0;
    held(backlog, time, 30, 0.033);
    CHECK(held(backlog, time, 20, 0.3) < 7);
    CHECK(held(backlog, time, 20, 0.3) == 0);
}

}  // namespace
}  // namespace reticle::test
