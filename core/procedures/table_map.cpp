#include "core/procedures/table_map.hpp"

#include <opencv2/imgproc.hpp>

namespace reticle {
namespace {

constexpr std::size_t most_patches = 400;
constexpr double patch_width = 320;

}  // namespace

void add_patch(TableMap& map, const View& view) {
    std::erase_if(map, [&](const auto& old) {
        return length(old->centre - view.centre) < view.optics.view_radius() / 8;
    });
    if (map.size() >= most_patches) map.erase(map.begin());

    View patch{{}, view.optics, view.centre};
    const double scale = std::min(1.0, patch_width / view.picture.cols);
    cv::resize(view.picture, patch.picture, {}, scale, scale, cv::INTER_AREA);
    map.push_back(std::make_shared<const View>(std::move(patch)));
}

}  // namespace reticle
