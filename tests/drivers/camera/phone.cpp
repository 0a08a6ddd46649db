#include "tests/drivers/camera/phone.hpp"

#include <thread>

#include <asio/io_context.hpp>
#include <asio/ip/tcp.hpp>
#include <asio/read_until.hpp>
#include <asio/write.hpp>
#include <fmt/core.h>
#include <opencv2/imgcodecs.hpp>

namespace reticle::test {

using asio::ip::tcp;

std::string jpeg_of(int level, cv::Size size) {
    std::vector<uchar> bytes;
    cv::imencode(".jpg", cv::Mat(size, CV_8U, level), bytes);
    return {bytes.begin(), bytes.end()};
}

std::string part_of(const std::string& jpeg, bool with_length) {
    const std::string length =
        with_length ? fmt::format("Content-Length: {}\r\n", jpeg.size()) : "";
    return "\r\n--frame\r\nContent-Type: image/jpeg\r\n" + length + "\r\n" + jpeg;
}

struct Phone::Sockets {
    asio::io_context io;
    tcp::acceptor door{io, {asio::ip::address_v4::loopback(), 0}};
    tcp::socket viewer{io};
};

Phone::Phone() : sockets_(std::make_unique<Sockets>()) {
    sockets_->door.non_blocking(true);
}

Phone::~Phone() = default;

std::string Phone::address(const std::string& login) const {
    return fmt::format("http://{}127.0.0.1:{}/video", login,
                       sockets_->door.local_endpoint().port());
}

std::string Phone::answer() {
    hang_up();
    const auto accepted = [this] {
        asio::error_code nobody;
        sockets_->viewer = sockets_->door.accept(nobody);
        return !nobody;
    };
    if (!soon(accepted)) throw std::runtime_error("No viewer came.");
    sockets_->viewer.set_option(tcp::no_delay(true));
    std::string request;
    asio::read_until(sockets_->viewer, asio::dynamic_buffer(request), "\r\n\r\n");
    return request;
}

void Phone::send(const std::string& bytes) {
    asio::write(sockets_->viewer, asio::buffer(bytes));
}

void Phone::hang_up() {
    sockets_->viewer.close();
}

bool soon(const std::function<bool()>& condition) {
    for (int tries = 0; tries < 5000; ++tries) {
        if (condition()) return true;
        std::this_thread::sleep_for(std::chrono::milliseconds(2));
    }
    return false;
}

}  // namespace reticle::test
