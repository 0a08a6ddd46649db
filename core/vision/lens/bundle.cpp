#include "core/vision/lens/bundle.hpp"

#include <opencv2/calib3d.hpp>

#include "core/vision/lens/pose.hpp"

namespace reticle::vision {
namespace {

// The columns of cv::projectPoints' Jacobian: a pose, then fx, fy, cx, cy and the distortion.
constexpr int pose_size = 6;
constexpr int lens_size = 12;
using PoseVector = cv::Vec<double, pose_size>;
using LensVector = cv::Vec<double, lens_size>;
using LensMatrix = cv::Matx<double, lens_size, lens_size>;

/// One shot's normal equations.
struct Equations {
    cv::Matx<double, pose_size, pose_size> pose;
    cv::Matx<double, pose_size, lens_size> mixed;
    LensMatrix lens;
    PoseVector pose_pull;
    LensVector lens_pull;
};

/// Also brings each shot's miss up to date.
std::vector<Equations> linearise(Bundle& bundle) {
    std::vector<Equations> all;
    all.reserve(bundle.shots.size());
    for (BoardShot& shot : bundle.shots) {
        std::vector<cv::Point2d> pixels;
        cv::Mat slopes;
        cv::projectPoints(bundle.board, shot.turn, shot.shift, matrix_of(bundle.lens),
                          bundle.lens.distortion, pixels, slopes);
        const cv::Mat misses =
            cv::Mat(cv::Mat(shot.pixels) - cv::Mat(pixels)).reshape(1, slopes.rows);
        shot.squared_miss = misses.dot(misses) / static_cast<double>(pixels.size());
        const cv::Mat normal = slopes.t() * slopes;
        const cv::Mat pull = slopes.t() * misses;
        const cv::Range pose(0, pose_size);
        const cv::Range lens(pose_size, pose_size + lens_size);
        all.push_back({normal(pose, pose), normal(pose, lens), normal(lens, lens),
                       pull.rowRange(pose), pull.rowRange(lens)});
    }
    return all;
}

template <class Matrix>
Matrix damped(Matrix matrix, double damping) {
    for (int i = 0; i < Matrix::rows; ++i) matrix(i, i) *= 1 + damping;
    return matrix;
}

struct LensStep {
    LensVector change;
    LensMatrix covariance;  ///< for misses of one pixel; zero if the views leave the lens open
};

/// Each pose touches only its own shot, so it can be eliminated there (Schur's complement).
LensStep lens_step(const std::vector<Equations>& all, Terms terms, double damping) {
    LensMatrix normal;
    LensVector pull;
    for (const Equations& shot : all) {
        const auto through_pose = shot.mixed.t() * damped(shot.pose, damping).inv();
        normal += damped(shot.lens, damping) - through_pose * shot.mixed;
        pull += shot.lens_pull - through_pose * shot.pose_pull;
    }
    for (int held = 4; held < lens_size; ++held) {
        if (terms[static_cast<std::size_t>(held - 4)]) continue;
        for (int i = 0; i < lens_size; ++i) normal(held, i) = normal(i, held) = i == held ? 1 : 0;
        pull[held] = 0;
    }
    const LensMatrix covariance = normal.inv(cv::DECOMP_CHOLESKY);
    return {covariance * pull, covariance};
}

Bundle stepped(Bundle bundle, const std::vector<Equations>& all, Terms terms, double damping) {
    const LensVector change = lens_step(all, terms, damping).change;
    Lens& lens = bundle.lens;
    lens.focal = lens.focal + Vec2{change[0], change[1]};
    lens.centre = lens.centre + Vec2{change[2], change[3]};
    for (std::size_t i = 0; i < terms.size(); ++i) lens.distortion[i] += change.val[4 + i];
    for (std::size_t i = 0; i < all.size(); ++i) {
        const PoseVector move =
            damped(all[i].pose, damping).inv() * (all[i].pose_pull - all[i].mixed * change);
        bundle.shots[i].turn += cv::Vec3d(move[0], move[1], move[2]);
        bundle.shots[i].shift += cv::Vec3d(move[3], move[4], move[5]);
    }
    return bundle;
}

}  // namespace

double Bundle::squared_miss() const {
    double sum = 0;
    for (const BoardShot& shot : shots) sum += shot.squared_miss;
    return sum / static_cast<double>(shots.size());
}

Bundle first_guess(const std::vector<BoardView>& views, const std::vector<std::size_t>& chosen,
                   const Board& board) {
    const int width = views[0].width;
    const int height = views[0].height;
    Bundle bundle{.lens = {width, height, Vec2::all(std::max(width, height)),
                           Vec2{width - 1.0, height - 1.0} / 2}};
    // The size of a square has no bearing on the lens.
    for (int row = 0; row < board.rows; ++row) {
        for (int column = 0; column < board.columns; ++column)
            bundle.board.emplace_back(column, row, 0);
    }
    for (const std::size_t view : chosen) {
        BoardShot& shot = bundle.shots.emplace_back(BoardShot{view});
        for (const Vec2 point : views[view].points) shot.pixels.emplace_back(point.x, point.y);
        cv::solvePnP(bundle.board, shot.pixels, matrix_of(bundle.lens), {}, shot.turn, shot.shift);
    }
    return bundle;
}

Bundle adjusted(Bundle bundle, Terms terms) {
    for (std::size_t i = 0; i < terms.size(); ++i) {
        if (!terms[i]) bundle.lens.distortion[i] = 0;
    }
    std::vector<Equations> equations = linearise(bundle);
    double damping = 1e-4;
    for (int round = 0; round < 100 && damping < 1e4; ++round) {
        Bundle next = stepped(bundle, equations, terms, damping);
        std::vector<Equations> next_equations = linearise(next);
        const double gain = 1 - next.squared_miss() / bundle.squared_miss();
        if (gain > 0) {
            bundle = std::move(next);
            equations = std::move(next_equations);
        }
        if (std::abs(gain) < 1e-7) break;
        damping *= gain > 0 ? 0.1 : 10;
    }
    const LensMatrix covariance = lens_step(equations, terms, 0).covariance;
    const double variance = std::max(covariance(0, 0), covariance(1, 1));
    bundle.focal_doubt = variance > 0 ? std::sqrt(variance * bundle.squared_miss() / 2) /
                                            std::abs(bundle.lens.focal.x)
                                      : infinity;
    return bundle;
}

}  // namespace reticle::vision
