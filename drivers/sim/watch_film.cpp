#include "drivers/sim/watch_film.hpp"

#include <opencv2/imgcodecs.hpp>

#include "drivers/sim/watch_luck.hpp"

namespace reticle::sim {
namespace {

constexpr double gain_step = 0.05;
constexpr int block = 16;
constexpr int noise_side = 256;
constexpr std::size_t most_alike = 3;

bool is_shared(const cv::Mat& picture) {
    // Atomically, as other threads let go of theirs.
    return CV_XADD(&picture.u->refcount, 0) > 1;
}

cv::Rect in_whole_blocks(cv::Rect area) {
    const cv::Point end = area.br() + cv::Point(block - 1, block - 1);
    return {cv::Point(area.x / block * block, area.y / block * block),
            cv::Point(end.x / block * block, end.y / block * block)};
}

}  // namespace

WatchFilm::WatchFilm(const WatchMounting& mounting, const cv::Mat& backdrop)
    : mounting_(mounting), lit_(backdrop.clone()), noise_(noise_side, 2 * noise_side, CV_8UC3) {
    Dice dice(mounting, Dice::For::looks, 2);
    lamp_ = direction(dice.within(pi));
    jpeg_quality_ = cvRound(dice.between(60, 85));
    cv::RNG(mounting.seed + 1)
        .fill(noise_, cv::RNG::NORMAL, cv::Scalar::all(128), cv::Scalar::all(dice.between(2, 4)));
    noise_.colRange(0, noise_side).copyTo(noise_.colRange(noise_side, 2 * noise_side));
    for (int row = 0; row < lit_.rows; ++row) {
        for (int column = 0; column < lit_.cols; ++column)
            lit_.at<cv::Vec3b>(row, column) *= lamp_at({1.0 * column, 1.0 * row});
    }
}

/// A lamp off to one side, and a lens that is darker at its rim.
double WatchFilm::lamp_at(Vec2 pixel) const {
    const Vec2 at = (pixel - Vec2{lit_.cols / 2.0, lit_.rows / 2.0}) / 640;
    return 0.97 + 0.12 * dot(at, lamp_) - 0.15 * dot(at, at);
}

double WatchFilm::light_at(Vec2 pixel) const {
    return gain_ * lamp_at(pixel);
}

void WatchFilm::begin(std::int64_t exposure, double gain) {
    const int level = cvRound(gain / gain_step);
    exposure_ = exposure;
    gain_ = level * gain_step;
    fine_.clear();
    sheet_ = &free_sheet(level, exposure % 2 == 0 ? 0 : 1);
    for (; !sheet_->covered.empty(); sheet_->covered.pop_back()) {
        const auto& [area, before] = sheet_->covered.back();
        before.copyTo(sheet_->picture(area));
    }
}

WatchFilm::Sheet& WatchFilm::free_sheet(int level, int grain) {
    std::vector<Sheet>& alike = sheets_[{level, grain}];
    if (alike.empty()) {
        Sheet& first = alike.emplace_back();
        lit_.convertTo(first.picture, -1, gain_);
        develop(first.picture, -1000 - 2 * level - grain);
    }
    for (Sheet& sheet : alike) {
        if (!is_shared(sheet.picture)) return sheet;
    }
    Sheet copy{alike.back().picture.clone(), alike.back().covered};
    if (alike.size() == most_alike) alike.erase(alike.begin());
    return alike.emplace_back(std::move(copy));
}

cv::Mat WatchFilm::open(cv::Rect area) {
    sheet_->covered.emplace_back(area, sheet_->picture(area).clone());
    return sheet_->picture(area);
}

cv::Mat WatchFilm::open_finely(cv::Rect area) {
    cv::Rect blocks = in_whole_blocks(area);
    const auto joins = [&](cv::Rect other) {
        if ((other & blocks).empty()) return false;
        blocks |= other;
        return true;
    };
    while (std::erase_if(fine_, joins) > 0) {
    }
    fine_.push_back(blocks);
    open(blocks);
    return sheet_->picture(area);
}

cv::Mat WatchFilm::finish() {
    std::int64_t occasion = exposure_ * 8;
    for (const cv::Rect area : fine_) develop(sheet_->picture(area), occasion++);
    return sheet_->picture;
}

void WatchFilm::develop(cv::Mat part, std::int64_t occasion) {
    Dice dice(mounting_, Dice::For::noise, occasion);
    for (int row = 0; row < part.rows; ++row) {
        for (int from = 0; from < part.cols; from += noise_side) {
            const auto any = [&] { return static_cast<int>(dice.between(0, noise_side)); };
            const int noise_row = any();
            const unsigned char* noise = noise_.ptr(noise_row, any());
            unsigned char* values = part.ptr(row, from);
            const int count = 3 * std::min(noise_side, part.cols - from);
            for (int i = 0; i < count; ++i)
                values[i] = cv::saturate_cast<unsigned char>(values[i] + noise[i] - 128);
        }
    }
    cv::imencode(".jpg", part, jpeg_, {cv::IMWRITE_JPEG_QUALITY, jpeg_quality_});
    cv::imdecode(jpeg_, cv::IMREAD_COLOR | cv::IMREAD_IGNORE_ORIENTATION).copyTo(part);
}

}  // namespace reticle::sim
