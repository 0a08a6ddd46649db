// A procedure's hands, with the fixed cameras as its eyes.
#pragma once

#include "core/procedures/hands.hpp"
#include "core/procedures/watching/lookout.hpp"

namespace reticle {

class Stand {
public:
    /// Uses each camera that has an address, and refuses one that has not been tapped.
    Stand(Hands& hands, const WatchSetup& setup, const Watchers& cameras);

    const std::vector<std::size_t>& cameras() const { return cameras_; }
    const Lookout& lookout(std::size_t camera) const { return *lookouts_.at(camera); }

    /// Lets a moment pass, and gives each camera's new sight of its target.
    std::array<std::optional<watch::Glimpse>, 2> glance();
    /// At a rapid, with the spindle off.
    void go_to(Vec3 machine);
    /// From frames that were exposed after the machine stopped. Refuses if a camera has none.
    std::array<std::optional<Resting>, 2> look();

    Seconds lag;  ///< the most of any camera

private:
    Hands& hands_;
    WatchSetup setup_;
    std::vector<std::size_t> cameras_;
    std::array<std::optional<Lookout>, 2> lookouts_;
};

watch::Pixels pixels_of(const std::array<std::optional<Resting>, 2>& seen);

}  // namespace reticle
