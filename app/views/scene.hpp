// What the views show, in machine coordinates. A view is drawn again only when its scene differs.
#pragma once

#include <array>
#include <memory>
#include <optional>
#include <vector>

#include "core/machine/envelope.hpp"
#include "core/procedures/view.hpp"

namespace reticle::stock {
class Removal;
}

namespace reticle::views {

struct Picture {
    View view;
    bool blends = false;  ///< fades at its edges, as one patch among many
    /// For a fixed camera's picture as it came, in place of the view's optics.
    std::optional<reticle::Viewpoint> through;
    double height = 0;  ///< of what it shows, above the table

    friend bool operator==(const Picture& a, const Picture& b) {
        return a.view.picture.data == b.view.picture.data && a.view.centre == b.view.centre &&
               a.view.optics == b.view.optics && a.blends == b.blends && a.through == b.through &&
               a.height == b.height;
    }
};

/// How far the cut has come.
struct Reached {
    std::size_t step = 0;
    Vec3 tool;

    friend bool operator==(const Reached&, const Reached&) = default;
};

/// The stock at one moment of its removal, in the frame of its own grid.
struct Carving {
    std::shared_ptr<const stock::Removal> removal;
    std::array<std::uint32_t, 8> colours{};  ///< of the tools, by order of use
    bool shows_cutter = false;

    friend bool operator==(const Carving&, const Carving&) = default;
};

struct Scene {
    Box3 travel;                  ///< empty: not shown
    std::optional<Affine> stock;  ///< from the unit square
    double stock_top = 0;
    double stock_thickness = 3;
    std::vector<KeepOut> keep_outs;
    std::vector<Picture> pictures;
    std::shared_ptr<const MachinePath> path;
    bool shows_rapids = false;
    std::optional<Reached> reached;
    std::optional<Carving> carving;  ///< from an Orbit, in place of all the rest

    friend bool operator==(const Scene&, const Scene&) = default;
};

/// From straight above, with Y up.
struct Overhead {
    Vec2 centre;
    double mm_per_px = 1;

    friend bool operator==(const Overhead&, const Overhead&) = default;
};

/// From round about, with the machine itself drawn.
struct Orbit {
    Vec3 centre;
    double distance = 1000;
    double yaw = 0;    ///< radians; 0 is from the front
    double pitch = 0;  ///< radians above the table
    Vec3 tool;
    std::optional<Vec2> camera_offset;

    friend bool operator==(const Orbit&, const Orbit&) = default;
};

}  // namespace reticle::views
