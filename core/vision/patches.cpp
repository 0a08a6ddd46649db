#include "core/vision/patches.hpp"

#include <algorithm>
#include <cstring>

namespace reticle::vision {
namespace {

/// Pixels side by side in one row.
struct Run {
    int y = 0;
    int begin = 0;
    int end = 0;
    std::size_t parent = 0;  ///< an earlier run of the same patch; itself for the first
};

/// The first column from `x` on that has this value, or the width.
int next_column(const Grey& mask, int y, int x, uchar value) {
    const void* found = std::memchr(mask[y] + x, value, static_cast<std::size_t>(mask.cols - x));
    return found ? static_cast<int>(static_cast<const uchar*>(found) - mask[y]) : mask.cols;
}

std::vector<Run> runs_in(const Grey& mask) {
    std::vector<Run> runs;
    for (int y = 0; y < mask.rows; ++y) {
        for (int x = next_column(mask, y, 0, 255); x < mask.cols;) {
            const int end = next_column(mask, y, x, 0);
            runs.push_back({y, x, end, runs.size()});
            x = next_column(mask, y, end, 255);
        }
    }
    return runs;
}

std::size_t first_of_patch(std::vector<Run>& runs, std::size_t run) {
    while (runs[run].parent != run) {
        runs[run].parent = runs[runs[run].parent].parent;  // shortens the way for the next time
        run = runs[run].parent;
    }
    return run;
}

/// Leaves every run with the first of its patch for a parent.
void connect(std::vector<Run>& runs) {
    std::size_t above = 0;
    for (std::size_t i = 0; i < runs.size(); ++i) {
        const Run& run = runs[i];
        while (std::pair(runs[above].y, runs[above].end) < std::pair(run.y - 1, run.begin)) ++above;
        for (std::size_t j = above; runs[j].y < run.y && runs[j].begin <= run.end; ++j) {
            const std::size_t mine = first_of_patch(runs, i);
            const std::size_t other = first_of_patch(runs, j);
            runs[std::max(mine, other)].parent = std::min(mine, other);
        }
    }
    for (Run& run : runs) run.parent = runs[run.parent].parent;
}

}  // namespace

std::vector<Patch> patches_in(const Grey& mask, double least, double most) {
    std::vector<Run> runs = runs_in(mask);
    connect(runs);
    std::vector<cv::Rect> boxes(runs.size());
    for (const Run& run : runs) {
        boxes[run.parent] |= cv::Rect(run.begin, run.y, run.end - run.begin, 1);
    }

    std::vector<Patch> patches;
    std::vector<std::size_t> places(runs.size());
    for (std::size_t i = 0; i < runs.size(); ++i) {
        const Run& run = runs[i];
        const auto [narrow, wide] = std::minmax(boxes[run.parent].width, boxes[run.parent].height);
        if (narrow < least || wide > most) continue;
        if (run.parent == i) {
            places[i] = patches.size();
            patches.emplace_back();
        }
        Patch& patch = patches[places[run.parent]];
        if (patch.empty() || patch.back().y != run.y)
            patch.resize(patch.size() + 2, {run.begin, run.y});
        patch.back().x = run.end - 1;
    }
    return patches;
}

}  // namespace reticle::vision
