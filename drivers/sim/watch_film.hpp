// Frames for a watching camera, made quickly: each is an old one of the same light, in which only
// a few patches are put back and drawn anew.
#pragma once

#include <map>
#include <vector>

#include <opencv2/core.hpp>

#include "drivers/sim/watch_camera.hpp"

namespace reticle::sim {

class WatchFilm {
public:
    /// `backdrop` is evenly lit.
    WatchFilm(const WatchMounting& mounting, const cv::Mat& backdrop);

    /// Starts a frame that nobody else holds, showing only the backdrop.
    void begin(std::int64_t exposure, double gain);
    /// The light there, in this frame.
    double light_at(Vec2 pixel) const;
    /// That part of the frame, to draw on. It must be inside.
    cv::Mat open(cv::Rect area);
    /// The same, and it will get this frame's own noise and JPEG.
    cv::Mat open_finely(cv::Rect area);
    cv::Mat finish();

private:
    struct Sheet {
        cv::Mat picture;
        std::vector<std::pair<cv::Rect, cv::Mat>> covered;  ///< what was there, oldest first
    };

    double lamp_at(Vec2 pixel) const;
    Sheet& free_sheet(int level, int grain);
    void develop(cv::Mat part, std::int64_t occasion);

    WatchMounting mounting_;
    Vec2 lamp_;
    int jpeg_quality_ = 0;
    cv::Mat lit_;
    cv::Mat noise_;
    std::map<std::pair<int, int>, std::vector<Sheet>> sheets_;  ///< by level of light, and grain
    std::vector<unsigned char> jpeg_;

    Sheet* sheet_ = nullptr;
    std::int64_t exposure_ = 0;
    double gain_ = 1;
    std::vector<cv::Rect> fine_;  ///< of whole JPEG blocks, and apart
};

}  // namespace reticle::sim
