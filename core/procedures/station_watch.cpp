// Setting up the watch for lost steps, and answering it.
#include "core/machine/watch_setup.hpp"
#include "core/procedures/station.hpp"

namespace reticle {

void Station::change_watch(const std::function<void(WatchSetup&)>& change_it) {
    change_profile([&](Profile& profile) {
        WatchSetup setup = profile.watch ? *profile.watch : WatchSetup{};
        change_it(setup);
        profile.watch = std::make_shared<const WatchSetup>(std::move(setup));
    });
}

}  // namespace reticle
