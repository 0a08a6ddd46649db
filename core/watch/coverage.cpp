#include "core/watch/coverage.hpp"

#include "core/watch/field.hpp"

namespace reticle::watch {

bool covers(const WatchSetup& setup, const MachinePath& path) {
    Box3 fed;
    for (std::size_t i = 1; i < path.size(); ++i) {
        if (path[i].rapid) continue;
        fed.add(path[i - 1].at());
        fed.add(path[i].at());
    }
    const auto sees_all = [&](std::size_t camera) {
        return in_field(setup, camera, fed.min) && in_field(setup, camera, fed.max);
    };
    return fed.empty() ||
           (setup.calibrated() && sees_all(xy_camera) && (!setup.has_z() || sees_all(z_camera)));
}

}  // namespace reticle::watch
