// Random pictures of marks and of look-alikes, with their truth, for the tests and the benchmark.
#pragma once

#include "tests/core/vision/photo.hpp"

namespace reticle::test {

enum class Quality { clean, poor, worst };

struct Trial {
    MarkShape shape = MarkShape::circle;  ///< what to ask for
    Print print;
    Conditions conditions;
    cv::RNG random;

    /// Cuts the frame down to the mark's surroundings, which draws several times faster.
    Trial cropped() const;
    cv::Mat picture();
};

/// A circle or square of 25 to 250 px, anywhere in the frame; half are outlined, with a stroke of
/// 2 px to a quarter of the size. The same number always gives the same trial.
Trial mark_trial(int number, Quality quality);

struct LookAlike {
    std::string name;
    MarkShape taken_for = MarkShape::circle;
    Figure figure;
};

std::vector<LookAlike> look_alikes();

/// As mark_trial(), with the look-alike in the mark's place.
Trial look_alike_trial(const LookAlike& look_alike, int number, Quality quality);

/// Root mean square and worst.
class Errors {
public:
    void add(double error);
    int count() const { return count_; }
    double rms() const { return std::sqrt(squares_ / std::max(count_, 1)); }
    double worst() const { return worst_; }

private:
    int count_ = 0;
    double squares_ = 0;
    double worst_ = 0;
};

}  // namespace reticle::test
