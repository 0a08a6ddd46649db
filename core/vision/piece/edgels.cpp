#include "core/vision/piece/edgels.hpp"

#include <opencv2/imgproc.hpp>

#include "core/vision/least_squares.hpp"

namespace reticle::vision::piece {
namespace {

constexpr float least_strength = 4;
constexpr std::size_t shortest_chain = 6;

/// Each channel counts by its own noise, so a change of hue stands out from grain that has none.
class Slopes {
public:
    explicit Slopes(const Plan& plan) : squared_(plan.colours().size()) {
        cv::Sobel(plan.colours(), by_x_, CV_16S, 1, 0);
        cv::Sobel(plan.colours(), by_y_, CV_16S, 0, 1);
        for (int channel = 0; channel < 3; ++channel) weight_[channel] = weight_of(plan, channel);
        for (int row = 0; row < squared_.rows; ++row) {
            const cv::Vec3s* x = by_x_[row];
            const cv::Vec3s* y = by_y_[row];
            float* squared = squared_[row];
            for (int i = 0; i < squared_.cols; ++i) squared[i] = dot(x[i], x[i]) + dot(y[i], y[i]);
        }
    }

    /// In the plan's pixels, if the slope is at its steepest there.
    std::optional<Edgel> crest_at(cv::Point at) const {
        if (squared_(at) < least_strength * least_strength) return std::nullopt;
        // The structure tensor's main axis, by Di Zenzo: the channels may slope opposite ways.
        const double xx = dot(by_x_(at), by_x_(at));
        const double yy = dot(by_y_(at), by_y_(at));
        const double xy = dot(by_x_(at), by_y_(at));
        const double most = (xx + yy) / 2 + length(Vec2{(xx - yy) / 2, xy});
        const Vec2 axis = xx > yy ? Vec2{most - yy, xy} : Vec2{xy, most - xx};
        const cv::Point step = xx > yy ? cv::Point(1, 0) : cv::Point(0, 1);
        if (squared_(at) <= squared_(at - step) || squared_(at) < squared_(at + step) ||
            axis == Vec2{}) {
            return std::nullopt;
        }
        const double before = std::sqrt(squared_(at - step));
        const double here = std::sqrt(squared_(at));
        const double after = std::sqrt(squared_(at + step));
        const double shift = (after - before) / (2 * (2 * here - before - after) + 1e-9);
        return Edgel{{at.x + step.x * shift, at.y + step.y * shift}, unit(axis), here};
    }

private:
    float dot(const cv::Vec3s& a, const cv::Vec3s& b) const {
        return weight_[0] * static_cast<float>(a[0] * b[0]) +
               weight_[1] * static_cast<float>(a[1] * b[1]) +
               weight_[2] * static_cast<float>(a[2] * b[2]);
    }

    float weight_of(const Plan& plan, int channel) const {
        // What eight bits leave in a Sobel sum. Compression smooths the hues, but no more truly.
        const double rounding = channel == 0 ? 2.5 : 3.5;
        constexpr int stride = 7;
        std::vector<double> slopes;
        for (int row = 0; row < by_x_.rows; row += stride) {
            for (int column = 0; column < by_x_.cols; column += stride) {
                if (plan.shown()(row, column) == 0) continue;
                slopes.push_back(std::abs(by_x_(row, column)[channel]));
                slopes.push_back(std::abs(by_y_(row, column)[channel]));
            }
        }
        const double noise = std::max(rounding, 1.48 * quantile(std::move(slopes), 0.5));
        return static_cast<float>(1 / (noise * noise));
    }

    cv::Mat_<cv::Vec3s> by_x_;
    cv::Mat_<cv::Vec3s> by_y_;
    cv::Mat1f squared_;
    cv::Vec3f weight_;
};

class Crests {
public:
    explicit Crests(const Plan& plan) : index_(plan.colours().size(), none) {
        const Slopes slopes(plan);
        for (int row = 1; row < index_.rows - 1; ++row) {
            for (int column = 1; column < index_.cols - 1; ++column) {
                if (plan.shown()(row, column) == 0) continue;
                const auto edgel = slopes.crest_at({column, row});
                if (!edgel) continue;
                index_(row, column) = static_cast<int>(edgels_.size());
                edgels_.push_back(*edgel);
                places_.emplace_back(column, row);
            }
        }
    }

    const std::vector<cv::Point>& places() const { return places_; }

    /// Empty if that crest is in a chain already.
    Chain take_chain(cv::Point seed) {
        if (index_(seed) == none) return {};
        Chain chain{take(seed)};
        const Vec2 way = left_of(chain[0].normal);
        extend(chain, seed, way);
        std::ranges::reverse(chain);
        extend(chain, seed, -way);
        return chain;
    }

private:
    static constexpr int none = -1;

    const Edgel& edgel_at(cv::Point at) const {
        return edgels_[static_cast<std::size_t>(index_(at))];
    }

    Edgel take(cv::Point at) {
        const Edgel edgel = edgel_at(at);
        index_(at) = none;
        return edgel;
    }

    void extend(Chain& chain, cv::Point at, Vec2 way) {
        while (const auto next = next_from(chain.back(), at, way)) {
            at = *next;
            chain.push_back(take(at));
            const Vec2 onward = left_of(chain.back().normal);
            way = dot(onward, way) > 0 ? onward : -onward;
        }
    }

    std::optional<cv::Point> next_from(const Edgel& last, cv::Point at, Vec2 way) const {
        std::optional<cv::Point> next;
        double nearest = infinity;
        for (int i = 0; i < 9; ++i) {
            const cv::Point beside = at + cv::Point(i % 3 - 1, i / 3 - 1);
            if (index_(beside) == none) continue;
            const Edgel& edgel = edgel_at(beside);
            const Vec2 step = edgel.at - last.at;
            const bool ahead = dot(step, way) > std::abs(cross(step, way));
            if (ahead && std::abs(dot(edgel.normal, last.normal)) > 0.9 && length(step) < nearest) {
                nearest = length(step);
                next = beside;
            }
        }
        return next;
    }

    cv::Mat1i index_;
    std::vector<Edgel> edgels_;
    std::vector<cv::Point> places_;
};

}  // namespace

std::vector<Chain> find_chains(const Plan& plan) {
    Crests crests(plan);
    std::vector<Chain> chains;
    for (const cv::Point seed : crests.places()) {
        Chain chain = crests.take_chain(seed);
        if (chain.size() < shortest_chain) continue;
        for (Edgel& edgel : chain) edgel.at = plan.to_table(edgel.at);
        chains.push_back(std::move(chain));
    }
    return chains;
}

std::vector<Edgel> joined(const std::vector<Chain>& chains) {
    std::vector<Edgel> edgels;
    for (const Chain& chain : chains) edgels.insert(edgels.end(), chain.begin(), chain.end());
    return edgels;
}

}  // namespace reticle::vision::piece
