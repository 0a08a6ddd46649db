#include "core/vision/piece/sweep.hpp"

#include <array>

#include <opencv2/core/hal/intrin.hpp>
#include <opencv2/imgproc.hpp>

namespace reticle::vision::piece {
namespace {

constexpr int directions = 8;
constexpr std::size_t voters = 84;  // at three votes each, they fill a byte
constexpr int most_votes = 3;
constexpr double cells_per_radius = 22;
constexpr double least_radius = 12;  // pixels; any chip would match less
constexpr int lanes = cv::v_uint8x16::nlanes;

/// From 0 up to `directions`, for half a turn.
double direction_of(Vec2 normal) {
    return std::fmod(heading(normal) + 2 * pi, pi) / pi * directions;
}

class Ballot {
public:
    Ballot(const Plan& plan, const EdgeMap& edges, double cell, double radius)
        : origin_(plan.area().min),
          cell_(cell),
          margin_(cvCeil(radius / cell) + 2),
          size_((cvCeil(plan.area().size().x / cell) / lanes + 1) * lanes,
                cvCeil(plan.area().size().y / cell) + 1),
          best_(size_, 0),
          best_turn_(size_, 0) {
        for (cv::Mat1b& map : maps_) map = cv::Mat1b(size_ + cv::Size(2 * margin_, 2 * margin_), 0);
        for (const Edgel& edgel : edges.edgels()) mark(edgel);
    }

    /// Keeps, for each cell, the best of the turns so far.
    void vote(const std::vector<EdgePoint>& points, const Affine& form, std::uint8_t turn) {
        std::array<const std::uint8_t*, voters> sources{};
        for (std::size_t i = 0; i < voters; ++i) {
            const EdgePoint point = mapped(points[i * points.size() / voters], form);
            const auto way =
                static_cast<std::size_t>(std::lround(direction_of(point.outward)) % directions);
            sources[i] = maps_[way].ptr(margin_ + cvRound(point.at.y / cell_),
                                        margin_ + cvRound(point.at.x / cell_));
        }
        for (int row = 0; row < size_.height; ++row) {
            for (int column = 0; column < size_.width; column += lanes) {
                const int offset = row * maps_[0].cols + column;
                cv::v_uint8x16 sum = cv::v_setzero_u8();
                for (const std::uint8_t* source : sources) sum += cv::v_load(source + offset);
                const cv::v_uint8x16 best = cv::v_load(&best_(row, column));
                std::uint8_t* turns = &best_turn_(row, column);
                cv::v_store(turns,
                            cv::v_select(sum > best, cv::v_setall_u8(turn), cv::v_load(turns)));
                cv::v_store(&best_(row, column), cv::v_max(sum, best));
            }
        }
    }

    std::vector<Guess> winners(const Affine& form, double turn_step) const {
        constexpr double full = voters * most_votes;
        double most = 0;
        cv::minMaxLoc(best_, nullptr, &most);
        cv::Mat1b peaks;
        cv::dilate(best_, peaks, cv::Mat());
        std::vector<Guess> guesses;
        for (int row = 0; row < size_.height; ++row) {
            for (int column = 0; column < size_.width; ++column) {
                const std::uint8_t votes = best_(row, column);
                if (votes < peaks(row, column) || votes < std::max(0.6 * most, 0.25 * full))
                    continue;
                const Vec2 at = origin_ + Vec2{column * cell_, row * cell_};
                guesses.push_back({Affine::shifting(at) *
                                       Affine::turning(turn_step * best_turn_(row, column)) * form,
                                   1.5 * cell_, votes / full});
                // One guess will do for a level top.
                peaks(cv::Rect(column - 1, row, 3, 2) & cv::Rect({}, size_)) = 255;
            }
        }
        std::ranges::sort(guesses, std::greater{}, &Guess::score);
        return guesses;
    }

private:
    /// In the four nearest cells and the two nearest directions, so that a near miss counts.
    void mark(const Edgel& edgel) {
        const std::uint8_t votes = edgel.strength > 12 ? most_votes : edgel.strength > 6 ? 2 : 1;
        const Vec2 at = (edgel.at - origin_) / cell_ + Vec2::all(margin_);
        const int way = cvFloor(direction_of(edgel.normal));
        for (int i = 0; i < 8; ++i) {
            cv::Mat1b& map = maps_[static_cast<std::size_t>((way + i / 4) % directions)];
            std::uint8_t& cell = map(cvFloor(at.y) + i / 2 % 2, cvFloor(at.x) + i % 2);
            cell = std::max(cell, votes);
        }
    }

    Vec2 origin_;
    double cell_;
    int margin_;
    cv::Size size_;
    std::array<cv::Mat1b, directions> maps_;
    cv::Mat1b best_;
    cv::Mat1b best_turn_;
};

}  // namespace

std::vector<Guess> sweep(const Plan& plan, const EdgeMap& edges, const Pattern& pattern,
                         const Affine& form) {
    const double radius = pattern.radius() * length(form.x_axis);
    if (radius < least_radius * plan.pixel() || radius > length(plan.area().size())) return {};
    const double cell = std::max(radius / cells_per_radius, 3 * plan.pixel());
    const int turns = std::max(1, cvCeil(pattern.period() * std::max(radius / cell, 6.0)));
    const double turn_step = pattern.period() / turns;
    Ballot ballot(plan, edges, cell, radius);
    for (int turn = 0; turn < turns; ++turn)
        ballot.vote(pattern.points(), Affine::turning(turn_step * turn) * form,
                    static_cast<std::uint8_t>(turn));
    return ballot.winners(form, turn_step);
}

}  // namespace reticle::vision::piece
