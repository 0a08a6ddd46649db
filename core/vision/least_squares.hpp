// The little statistics that measuring needs: a median, a robust weight and linear least squares.
#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <optional>
#include <vector>

#include <opencv2/core.hpp>

namespace reticle::vision {

/// The value below which `fraction` of them lie; 0 if there are none.
inline double quantile(std::vector<double> values, double fraction) {
    if (values.empty()) return 0;
    const auto nth =
        values.begin() + std::lround(fraction * static_cast<double>(values.size() - 1));
    std::nth_element(values.begin(), nth, values.end());
    return *nth;
}

template <class Range, class Measure>
double median_of(const Range& items, Measure measure) {
    std::vector<double> values;
    values.reserve(items.size());
    for (const auto& item : items) values.push_back(std::invoke(measure, item));
    return quantile(std::move(values), 0.5);
}

/// Tukey's weight: 1 for no residual, falling smoothly to 0 at `cutoff`.
inline double robust_weight(double residual, double cutoff) {
    const double kept = std::max(0.0, 1 - residual * residual / (cutoff * cutoff));
    return kept * kept;
}

/// Gathers equations `row . x = value`, and finds the x that suits them best.
template <int Count>
class LeastSquares {
public:
    using Row = cv::Vec<double, Count>;

    void add(const Row& row, double value, double weight) {
        for (int i = 0; i < Count; ++i) {
            const double weighted = weight * row[i];
            // From an even column, so that the compiler can take the products in pairs.
            for (int j = i & ~1; j < Count; j += 2) {
                normal_(i, j) += weighted * row[j];
                normal_(i, j + 1) += weighted * row[j + 1];
            }
            right_[i] += weighted * value;
        }
    }

    /// Draws one unknown towards zero, which also settles one that no equation mentions.
    void damp(int unknown, double weight) { normal_(unknown, unknown) += weight; }

    struct Solution {
        Row x;
        Row variance;  ///< of each unknown, where that of an equation of weight 1 is 1
    };

    /// Nothing if the equations leave an unknown open.
    std::optional<Solution> solve() const {
        cv::Matx<double, Count, Count> normal = normal_;
        cv::completeSymm(normal);
        bool solvable = false;
        const auto inverse = normal.inv(cv::DECOMP_CHOLESKY, &solvable);
        if (!solvable) return std::nullopt;
        return Solution{inverse * right_, Row(inverse.diag().val)};
    }

private:
    static_assert(Count % 2 == 0);

    cv::Matx<double, Count, Count> normal_;  ///< upper triangle
    Row right_;
};

}  // namespace reticle::vision
