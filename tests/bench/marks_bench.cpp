// Accuracy and time of the mark finder on simulated 640 x 480 frames, beside SimpleBlobDetector.
#include <ctime>

#include <fmt/core.h>
#include <opencv2/features2d.hpp>

#include "core/vision/marks.hpp"
#include "tests/core/vision/trials.hpp"

namespace reticle::test {
namespace {

using vision::SeenMark;
using Finder = std::function<std::vector<SeenMark>(const cv::Mat&, const Trial&)>;

const std::vector<std::pair<std::string, Quality>> qualities{
    {"clean", Quality::clean}, {"poor", Quality::poor}, {"worst", Quality::worst}};

/// This thread's own time, so that a busy machine does not count.
double milliseconds_used() {
    timespec time{};
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
    return static_cast<double>(time.tv_sec) * 1e3 + static_cast<double>(time.tv_nsec) / 1e6;
}

/// The peer is told the size, takes either colour, and is otherwise left at its defaults.
std::vector<SeenMark> simple_blobs(const cv::Mat& picture, const Trial& trial) {
    cv::SimpleBlobDetector::Params params;
    const double area = trial.print.size * trial.print.size;
    params.minArea = static_cast<float>(0.64 * area * pi / 4);
    params.maxArea = static_cast<float>(1.44 * area);
    params.filterByColor = false;  // which would lose outlined and light marks
    std::vector<cv::KeyPoint> points;
    cv::SimpleBlobDetector::create(params)->detect(picture, points);
    std::vector<SeenMark> marks;
    marks.reserve(points.size());
    for (const cv::KeyPoint& point : points) marks.push_back({{point.pt.x, point.pt.y}});
    return marks;
}

struct Entrant {
    std::string name;
    Finder find;
    Errors centre;
    Errors angle;
    int angles_off = 0;
    int false_marks = 0;
    std::vector<double> times;

    void attempt(const cv::Mat& picture, const Trial& trial) {
        const double start = milliseconds_used();
        const std::vector<SeenMark> marks = find(picture, trial);
        times.push_back(milliseconds_used() - start);
        bool found = false;
        for (const SeenMark& mark : marks) {
            const double error = length(mark.centre_px - trial.print.centre);
            if (found || error > 3) {
                ++false_marks;
                continue;
            }
            found = true;
            centre.add(error);
            if (mark.shape != MarkShape::square) continue;
            const double turn = std::remainder(mark.angle - trial.print.angle, 90);
            angle.add(turn);
            angles_off += std::abs(turn) > 0.3 ? 1 : 0;
        }
    }

    void print(const std::string& quality) {
        std::ranges::sort(times);
        fmt::print(
            "{:6} {:19} {:5} {:5} {:7.3f} {:6.3f} {:7.3f} {:6.2f} {:4}/{:<4} {:6.1f} {:6.1f}\n",
            quality, name, centre.count(), false_marks, centre.rms(), centre.worst(), angle.rms(),
            angle.worst(), angles_off, angle.count(), times[times.size() / 2],
            times[times.size() * 95 / 100]);
    }
};

std::vector<Entrant> entrants() {
    return {{"find_marks",
             [](const cv::Mat& picture, const Trial& trial) {
                 return vision::find_marks(picture, trial.shape, trial.print.size);
             }},
            {"find_any_marks",
             [](const cv::Mat& picture, const Trial&) { return vision::find_any_marks(picture); }},
            {"SimpleBlobDetector", simple_blobs}};
}

void measure_marks(int frames) {
    fmt::print("{} frames each{:27}centre, px   angle, degrees{:17}ms\n", frames, "", "");
    fmt::print("{:26} found false     RMS  worst     RMS  worst  over 0.3 median   95 %\n", "");
    for (const auto& [name, quality] : qualities) {
        std::vector<Entrant> all = entrants();
        for (int number = 0; number < frames; ++number) {
            Trial trial = mark_trial(number, quality);
            const cv::Mat picture = trial.picture();
            for (Entrant& entrant : all) entrant.attempt(picture, trial);
        }
        for (Entrant& entrant : all) entrant.print(name);
    }
}

/// The Cramer-Rao bound on a square's angle, in degrees: the standard error that the sensor's noise
/// leaves to any unbiased finder, even one that knows all else and sees the picture before JPEG.
double least_angle_error(const Trial& trial) {
    constexpr double turn = 1;
    constexpr double full_contrast = 255;  // so that rounding to grey levels adds little
    const auto turned = [&](double by) {
        Trial ideal = trial.cropped();
        ideal.print.angle += by;
        ideal.conditions = {.frame = ideal.conditions.frame,
                            .paper = full_contrast,
                            .ink = 0,
                            .blur = trial.conditions.blur,
                            .noise = 0};
        return ideal.picture();
    };
    const Conditions& conditions = trial.conditions;
    const double contrast =
        std::abs(conditions.paper - conditions.ink) * Light(conditions).at(trial.print.centre);
    const double change = cv::norm(turned(turn / 2), turned(-turn / 2)) * contrast / full_contrast;
    return turn * conditions.noise / change;
}

void bound_angles(int frames) {
    fmt::print(
        "\nSquares' angles at the noise bound: largest standard error, and number expected over "
        "0.3\n");
    for (const auto& [name, quality] : qualities) {
        Errors bounds;
        double expected = 0;
        for (int number = 0; number < frames; ++number) {
            const Trial trial = mark_trial(number, quality);
            if (trial.shape != MarkShape::square || trial.print.size > 80)
                continue;  // the rest add nothing
            const double error = least_angle_error(trial);
            bounds.add(error);
            expected += std::erfc(0.3 / error / std::numbers::sqrt2);
        }
        fmt::print("{:6} {:5.2f} {:5.1f}\n", name, bounds.worst(), expected);
    }
}

void try_look_alikes(int frames) {
    const std::vector<LookAlike> all = look_alikes();
    fmt::print("\nLook-alikes accepted, of {}\n", frames);
    for (const auto& [name, quality] : qualities) {
        std::string accepted;
        int count = 0;
        for (int number = 0; number < frames; ++number) {
            const LookAlike& look_alike = all[static_cast<std::size_t>(number) % all.size()];
            Trial trial = look_alike_trial(look_alike, number, quality).cropped();
            if (vision::find_marks(trial.picture(), trial.shape, trial.print.size).empty())
                continue;
            ++count;
            accepted += fmt::format("  {} ({:.0f} px)", look_alike.name, trial.print.size);
        }
        fmt::print("{:6} {}{}\n", name, count, accepted);
    }
}

/// Nearly every mistake is made on a small mark, so these are tried in greater numbers.
void try_small_marks(int frames) {
    const std::vector<LookAlike> all = look_alikes();
    const auto is_accepted = [](const Trial& trial) {
        return !vision::find_marks(trial.cropped().picture(), trial.shape, trial.print.size)
                    .empty();
    };
    int found = 0;
    int accepted = 0;
    for (int number = 0, tried = 0; tried < frames; ++number) {
        const Trial trial = mark_trial(number, Quality::poor);
        if (trial.print.size > 40) continue;
        const LookAlike& look_alike = all[static_cast<std::size_t>(tried++) % all.size()];
        found += is_accepted(trial) ? 1 : 0;
        accepted += is_accepted(look_alike_trial(look_alike, number, Quality::poor)) ? 1 : 0;
    }
    fmt::print("\nPoor, 25 to 40 px, of {} each: {} marks found, {} look-alikes accepted\n", frames,
               found, accepted);
}

}  // namespace
}  // namespace reticle::test

int main() {
    cv::setNumThreads(1);
    reticle::test::measure_marks(400);
    reticle::test::bound_angles(400);
    reticle::test::try_look_alikes(1000);
    reticle::test::try_small_marks(3000);
}
