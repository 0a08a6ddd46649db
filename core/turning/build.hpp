// A tool's geometry, worked out from the rack's figures. An inside tool is mirrored in the axis, so
// that every tool comes from above, with its tip at the origin.
#pragma once

#include "core/turning/tool_shape.hpp"

namespace reticle::turning {

/// The air between a boring bar's back and the wall of the least bore.
inline constexpr double bar_play = 1;

struct Build {
    enum class Kind : std::uint8_t { insert, blade, thread, drill };

    /// One side of the insert: its edge, and what follows on from that but does not cut.
    struct Flank {
        Vec2 along;                ///< the edge's direction, from the nose
        std::vector<Vec2> points;  ///< the edge's end comes first
    };

    Kind kind = Kind::insert;
    Side side = Side::outside;
    double nose_radius = 0;
    std::vector<Vec2> nose;  ///< from left to right; of a blade, all its front
    Flank left;              ///< towards the chuck
    Flank right;
    std::vector<Vec2> insert;
    std::vector<Vec2> head;   ///< between the flanks; empty if there is no holder
    std::vector<Vec2> shank;  ///< or bar; likewise
    double min_bore = 0;      ///< of an inside tool
    double reach = infinity;  ///< into a bore

    /// Whether it is made to cut away from the chuck.
    bool is_left_handed() const { return degrees(heading(left.along + right.along)) > 100; }
};

/// Refuses as shape_of does.
Build build_of(const Tool& tool);

}  // namespace reticle::turning
