// Accuracy and time of the target's tracker and the landmark's on synthetic webcam frames, beside
// the published pipeline: a window in HSV, erosion, smoothing and a centroid, on the whole frame.
#include <ctime>

#include <fmt/core.h>
#include <opencv2/imgcodecs.hpp>
#include <opencv2/imgproc.hpp>

#include "core/base/refusal.hpp"
#include "core/vision/landmark.hpp"
#include "core/vision/least_squares.hpp"
#include "core/vision/target.hpp"
#include "tests/core/vision/dots.hpp"
#include "tests/support/files.hpp"

namespace reticle::test {
namespace {

/// This thread's own time, so that a busy machine does not count.
double milliseconds_used() {
    timespec time{};
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
    return static_cast<double>(time.tv_sec) * 1e3 + static_cast<double>(time.tv_nsec) / 1e6;
}

struct Tally {
    std::vector<double> errors;
    std::vector<double> times;

    template <class Find>
    void add(Vec2 truth, Find find) {
        const double start = milliseconds_used();
        const std::optional<Vec2> found = find();
        times.push_back(milliseconds_used() - start);
        if (found) errors.push_back(length(*found - truth));
    }

    std::string cells() const {
        double squares = 0;
        for (const double error : errors) squares += error * error;
        const auto count = static_cast<double>(errors.size());
        return fmt::format(
            "{:5.1f} % | {:.3f} | {:.2f} | {:.3f}", 100 * count / static_cast<double>(times.size()),
            std::sqrt(squares / count), vision::quantile(errors, 1), vision::quantile(times, 0.5));
    }
};

std::optional<Vec2> published(const cv::Mat& picture, const Target& target) {
    cv::Mat3b tapped(1, 1, cv::Vec3b(cv::Vec3d{target.colour.x, target.colour.y, target.colour.z}));
    cv::cvtColor(tapped, tapped, cv::COLOR_BGR2HSV);
    const cv::Vec3d middle = tapped(0, 0);
    cv::Mat hsv;
    cv::Mat mask;
    cv::cvtColor(picture, hsv, cv::COLOR_BGR2HSV);
    const auto window = [&](double hue) {
        cv::Mat inside;
        cv::inRange(hsv, cv::Scalar{hue - 12, middle[1] / 2, middle[2] * 0.4},
                    cv::Scalar{hue + 12, 255, 255}, inside);
        return inside;
    };
    mask = window(middle[0]);
    if (std::abs(middle[0] - 90) > 78) mask |= window(middle[0] + (middle[0] < 90 ? 180 : -180));
    cv::erode(mask, mask, {});
    cv::GaussianBlur(mask, mask, {5, 5}, 0);
    const cv::Moments moments = cv::moments(mask);
    if (moments.m00 == 0) return std::nullopt;
    return Vec2{moments.m10 / moments.m00, moments.m01 / moments.m00};
}

/// In the corner of a whole frame of its ground.
cv::Mat framed(const cv::Mat& picture, Vec3 ground) {
    cv::Mat frame(768, 1024, CV_8UC3, cv::Scalar{ground.x, ground.y, ground.z});
    picture.copyTo(frame(cv::Rect{{}, picture.size()}));
    return frame;
}

void bench_targets(int trials) {
    fmt::print(
        "| Target | Found | Rms px | Worst | ms | Published: found | Rms px | Worst | ms |\n");
    for (const Trouble& trouble : troubles()) {
        cv::RNG random(1);
        Tally ours;
        Tally theirs;
        for (int trial = 0; trial < trials; ++trial) {
            DotScene scene = some_dot(random);
            const Vec2 truth = scene.paints[0].pixel;
            Target target;
            try {
                target = vision::learn_target(film(scene, random), truth);
            } catch (const Refusal& refusal) {
                fmt::print("radius {:.1f}: {}\n", scene.paints[0].radius, refusal.what());
                continue;
            }
            trouble.add(scene, random);
            const cv::Mat frame = framed(film(scene, random), scene.ground);
            ours.add(truth, [&]() -> std::optional<Vec2> {
                const auto spot = vision::track_target(frame, target, truth + Vec2{3, -2}, 30);
                return spot ? std::optional(spot->pixel) : std::nullopt;
            });
            theirs.add(truth, [&] { return published(frame, target); });
        }
        fmt::print("| {} | {} | {} |\n", trouble.name, ours.cells(), theirs.cells());
    }
}

void bench_landmarks(const std::string& name, const cv::Mat& photo, int trials) {
    cv::RNG random(2);
    std::array<Tally, 5> tallies;
    for (int trial = 0; trial < trials; ++trial) {
        const cv::Rect part{random.uniform(0, photo.cols - 200),
                            random.uniform(0, photo.rows - 200), 200, 200};
        Landmark landmark;
        try {
            landmark = vision::learn_landmark(film({{}, {}, moved_view(photo, part, {})}, random),
                                              {50, 50});
        } catch (const Refusal&) {
            continue;
        }
        for (std::size_t kind = 0; kind < tallies.size(); ++kind) {
            const double most = kind == 0 ? 0 : kind == 4 ? 4 : 1;
            // The warp moves by whole 32nds of a pixel.
            const Vec2 shift =
                Vec2{random.uniform(-64, 65) / 64.0, random.uniform(-64, 65) / 64.0} * most;
            DotScene scene{{}, {}, moved_view(photo, part, shift)};
            if (kind == 2)
                scene.webcam = {Vec3::all(random.uniform(0.5, 1.5)), random.uniform(-10.0, 10.0),
                                direction(trial) * 0.003};
            for (int left = kind == 3 ? 2 : 0; left > 0; --left)
                scene.paints.push_back(
                    some_chip({random.uniform(30.0, 70.0), random.uniform(30.0, 70.0)},
                              random.uniform(2.0, 10.0), random));
            const cv::Mat frame = framed(film(scene, random), {});
            tallies[kind].add(shift, [&] { return vision::landmark_shift(frame, landmark); });
        }
    }
    const std::array kinds{"still", "moved 1 px", "and light", "and chips", "moved 4 px"};
    for (std::size_t kind = 0; kind < tallies.size(); ++kind)
        fmt::print("| {}, {} | {} | {} |\n", name, kinds[kind], tallies[kind].times.size(),
                   tallies[kind].cells());
}

}  // namespace
}  // namespace reticle::test

int main(int count, char** arguments) {
    using namespace reticle::test;
    const int trials = count > 1 ? std::max(1, std::atoi(arguments[1])) : 300;
    cv::setNumThreads(1);
    bench_targets(trials);
    fmt::print("\n| Landmark | Places | Found | Rms px | Worst | ms |\n");
    cv::RNG random(3);
    bench_landmarks("clutter", clutter({800, 600}, random), trials);
    if (const auto path = shared_file("data/workpieces/cnc_router_table_overhead.jpg"))
        bench_landmarks("router", cv::imread(*path), trials);
}
