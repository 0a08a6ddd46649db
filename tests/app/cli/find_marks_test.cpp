#include <doctest/doctest.h>
#include <nlohmann/json.hpp>
#include <opencv2/imgcodecs.hpp>
#include <opencv2/imgproc.hpp>

#include "tests/support/process.hpp"

namespace reticle::test {
namespace {

/// A dark 50 px square, centred on (124.5, 84.5).
cv::Mat square_picture() {
    cv::Mat picture(200, 300, CV_8U, 210);
    picture(cv::Rect(100, 60, 50, 50)) = 40;
    return picture;
}

std::string encoded(const std::string& extension, const cv::Mat& picture) {
    std::vector<uchar> bytes;
    cv::imencode(extension, picture, bytes);
    return {bytes.begin(), bytes.end()};
}

Finished find_square(const std::string& file, const std::string& size = "2", bool as_json = true) {
    const ScratchFolder folder;
    std::vector<std::string> arguments{
        "find",           "marks",          folder.write("picture", file),
        "--shape=square", "--size=" + size, "--mm-per-px=0.04"};
    if (as_json) arguments.emplace_back("--json");
    return run_reticle(arguments);
}

void check_found(const std::string& file) {
    const Finished run = find_square(file);
    REQUIRE(run.exit_code == 0);
    const auto report = nlohmann::json::parse(run.out);
    CHECK(report.at("milliseconds").is_number());
    REQUIRE(report.at("marks").size() == 1);
    const auto& mark = report["marks"][0];
    CHECK(std::abs(mark.at("x_px").get<double>() - 124.5) < 0.05);
    CHECK(std::abs(mark.at("y_px").get<double>() - 84.5) < 0.05);
    CHECK(std::abs(mark.at("size").get<double>() - 2) < 0.01);
    CHECK(std::abs(mark.at("angle").get<double>()) < 0.05);
    CHECK(mark.at("score").get<double>() > 0.5);
}

void check_refused(const std::string& file, const std::string& words) {
    const Finished run = find_square(file);
    CHECK(run.exit_code == 1);
    const std::string error = nlohmann::json::parse(run.out).at("error");
    CHECK_MESSAGE(error.find(words) != std::string::npos, error);
}

TEST_CASE("find marks reads grey, colour, deep and transparent pictures") {
    const cv::Mat grey = square_picture();
    for (const char* extension : {".png", ".jpg", ".bmp"}) check_found(encoded(extension, grey));

    cv::Mat other;
    cv::cvtColor(grey, other, cv::COLOR_GRAY2BGR);
    check_found(encoded(".png", other));
    for (const double to_16_or_10_bits : {257, 4}) {
        grey.convertTo(other, CV_16U, to_16_or_10_bits);
        check_found(encoded(".png", other));
    }
    for (const int colour : {0, 255}) {
        const cv::Mat flat(grey.size(), CV_8U, colour);
        cv::merge(std::vector<cv::Mat>{flat, flat, flat, grey < 100}, other);
        check_found(encoded(".png", other));
    }
}

TEST_CASE("find marks writes a line for people") {
    const Finished run = find_square(encoded(".png", square_picture()), "2", false);
    CHECK(run.out.find("mm square at 124.50, 84.50 px") != std::string::npos);
    CHECK(run.err.empty());
}

TEST_CASE("find marks fails with an empty list, and says what is there instead") {
    const Finished run = find_square(encoded(".png", square_picture()), "3");
    CHECK(run.exit_code == 1);
    const auto report = nlohmann::json::parse(run.out);
    CHECK(report.at("marks") == nlohmann::json::array());
    CHECK(report.at("error").get<std::string>().find("a 2 mm square") != std::string::npos);
}

TEST_CASE("find marks refuses what is not a whole picture of a sane size") {
    check_refused("", "not a picture");
    check_refused("G0 X1\n", "not a picture");
    for (const char* extension : {".png", ".jpg"}) {
        const std::string file = encoded(extension, square_picture());
        check_refused(file.substr(0, file.size() * 9 / 10), "cut short");
    }
    check_refused(encoded(".bmp", square_picture()).substr(0, 9000), "damaged");

    std::string jpeg = encoded(".jpg", square_picture());
    check_refused(jpeg.replace(jpeg.find("\xFF\xC0") + 5, 4, "\x75\x30\x75\x30"), "30000 x 30000");
    std::string png = encoded(".png", square_picture());
    check_refused(png.replace(17, 1, "\x7F"), "64 megapixels");
}

}  // namespace
}  // namespace reticle::test
