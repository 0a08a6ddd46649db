// A pretend phone camera: an HTTP server on a loopback port, with one viewer at a time.
#pragma once

#include <functional>
#include <memory>
#include <string>

#include <opencv2/core/types.hpp>

namespace reticle::test {

/// A plain grey picture, whose level tells which it is.
std::string jpeg_of(int level, cv::Size size = {64, 48});

inline const std::string stream_head =
    "HTTP/1.0 200 OK\r\nContent-Type: multipart/x-mixed-replace; boundary=frame\r\n\r\n";

std::string part_of(const std::string& jpeg, bool with_length = true);

class Phone {
public:
    Phone();
    ~Phone();

    std::string address(const std::string& login = "") const;
    /// Hangs up on the present viewer, waits for the next, and returns its request.
    std::string answer();
    void send(const std::string& bytes);
    void hang_up();

private:
    struct Sockets;
    std::unique_ptr<Sockets> sockets_;
};

/// Whether `condition` came true within a few real seconds.
bool soon(const std::function<bool()>& condition);

}  // namespace reticle::test
