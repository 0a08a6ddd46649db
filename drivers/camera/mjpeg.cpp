#include "drivers/camera/mjpeg.hpp"

#include <asio/connect.hpp>
#include <asio/io_context.hpp>
#include <asio/ip/tcp.hpp>
#include <asio/write.hpp>
#include <fmt/core.h>
#include <opencv2/imgcodecs.hpp>

#include "core/base/refusal.hpp"
#include "drivers/camera/http_reply.hpp"
#include "drivers/camera/jpeg_splitter.hpp"

namespace reticle::camera {
namespace {

using asio::ip::tcp;

constexpr std::chrono::milliseconds longest_wait{50};
constexpr int most_reads_at_once = 64;  // so that a flood cannot hold the thread

/// Its handlers run inside next(), so what they throw reaches the caller.
class MjpegFeed final : public Feed {
public:
    explicit MjpegFeed(const HttpAddress& address)
        : server_(address.server()), request_(address.request()) {
        asio::error_code unknown;
        const auto places = tcp::resolver(io_).resolve(address.host, address.port, unknown);
        if (unknown) throw unreachable(unknown);
        asio::async_connect(socket_, places, [this](asio::error_code error, const tcp::endpoint&) {
            if (!error) asio::write(socket_, asio::buffer(request_), error);
            if (error) throw unreachable(error);
            read();
        });
    }

    cv::Mat next() override {
        io_.run_one_for(longest_wait);
        for (int reads = 0; reads < most_reads_at_once && io_.poll_one() > 0;) ++reads;
        if (!newest_) return {};
        std::string jpeg = *std::exchange(newest_, std::nullopt);
        // A phone's note of which way is up must not turn a picture that has been calibrated.
        return cv::imdecode(cv::Mat(1, static_cast<int>(jpeg.size()), CV_8U, jpeg.data()),
                            cv::IMREAD_COLOR | cv::IMREAD_IGNORE_ORIENTATION);
    }

private:
    void read() {
        socket_.async_read_some(
            asio::buffer(buffer_), [this](asio::error_code error, size_t count) {
                if (error) throw Refusal(tr("The camera at {} has hung up.", server_));
                if (auto jpeg = splitter_.newest_after(reply_.body_of({buffer_.data(), count}))) {
                    newest_ = std::move(jpeg);
                }
                read();
            });
    }

    Refusal unreachable(asio::error_code error) const {
        return Refusal(tr(
            "Cannot reach the camera at {} ({}). Check the address, and that its app is running.",
            server_, error.message()));
    }

    std::string server_;
    std::string request_;
    std::array<char, 1U << 16U> buffer_{};
    HttpReply reply_;
    JpegSplitter splitter_;
    std::optional<std::string> newest_;
    asio::io_context io_;
    tcp::socket socket_{io_};
};

}  // namespace

std::unique_ptr<Feed> open_mjpeg(const HttpAddress& address) {
    return std::make_unique<MjpegFeed>(address);
}

}  // namespace reticle::camera
