// Weighs the signs that a line is the edge of a top face, and not of a wall, a shadow or a slot.
#pragma once

#include "core/vision/piece/cross_section.hpp"
#include "core/vision/piece/lines.hpp"

namespace reticle::vision::piece {

struct Flank {
    Colour face;    ///< just inside
    Colour beyond;  ///< just outside any wall
    Colour table;   ///< well outside

    bool wall_due = false;   ///< from here the camera should see a wall
    bool walled = false;     ///< and there is its foot
    bool wall_less = false;  ///< no: the table comes right up to the line
    bool is_foot = false;    ///< the line is itself the foot of a wall

    // What lies inside may be no face, but:
    bool is_band = false;    ///< a strip of about a wall's width
    bool is_shadow = false;  ///< a dark strip, with something else behind it
    bool is_slot = false;    ///< a dark strip, with the table behind it
    bool is_shaded = false;  ///< a soft shadow, darkest at the line
    bool is_narrow = false;  ///< a strip no wider than a clamp
    bool is_table = false;   ///< the colour that is all round the picture
    bool is_faint = false;   ///< the same as outside, across a line of grain

    bool beside_slot = false;  ///< outside is a dark strip, and then the face's colour again
    bool hides = false;        ///< slots come up to the line from outside, and end
    bool hidden = false;       ///< they do so from inside

    bool possible() const { return !is_foot && !is_band; }
    bool casts_shadow() const {
        return could_be_shadow_on(beyond, table) && !alike(beyond, table, 0.08) &&
               !could_be_shadow_on(beyond, face);
    }
    bool solid() const { return walled || hides || casts_shadow(); }
    /// Above 0 the signs are for it, and below 0 against.
    double merit() const;
};

Flank flank_of(const Plan& plan, const Line& line, const Segment& part);

/// Of the points' colours a few pixels inside.
Colour face_at(const Plan& plan, std::span<const EdgePoint> points);

/// The step that a wall's top makes if the one at `foot` is its foot; of no strength if none does.
Step top_step(const CrossSection& section, const Step& foot, double wall, double pixel);

struct RoughEdge {
    Segment part;
    double doubt = 0;  ///< how far off it may be, besides a pixel or two
};

/// A line with no wall beside it where one is due is the foot of a wall that is lit just like the
/// face, provided that anything in the plan shows that the piece has walls at all.
RoughEdge top_edge(const Plan& plan, const std::vector<Line>& lines, const Flank& flank,
                   const Segment& part);

/// `find_lines`, and the tops of walls so like the face that only their feet made lines.
std::vector<Line> find_face_lines(const Plan& plan, Vec2 near, double reach);

}  // namespace reticle::vision::piece
