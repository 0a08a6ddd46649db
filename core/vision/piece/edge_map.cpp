#include "core/vision/piece/edge_map.hpp"

#include <numeric>

namespace reticle::vision::piece {

EdgeMap::EdgeMap(const std::vector<Edgel>& edgels, double spacing)
    : spacing_(spacing), cell_(4 * spacing), edgels_(edgels.size()) {
    for (const Edgel& edgel : edgels) bounds_.add(edgel.at);
    if (bounds_.empty()) bounds_.add({});
    const cv::Point last = cell_of(bounds_.max);
    columns_ = static_cast<std::size_t>(last.x) + 1;
    starts_.resize(index_of(last) + 2);
    for (const Edgel& edgel : edgels) ++starts_[index_of(cell_of(edgel.at))];
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    for (const Edgel& edgel : edgels) edgels_[--starts_[index_of(cell_of(edgel.at))]] = edgel;
}

std::optional<double> EdgeMap::nearest_across(const EdgePoint& point, double reach) const {
    std::optional<double> nearest;
    each_across(point, reach, [&](double beyond) {
        if (!nearest || std::abs(beyond) < std::abs(*nearest)) nearest = beyond;
    });
    return nearest;
}

}  // namespace reticle::vision::piece
