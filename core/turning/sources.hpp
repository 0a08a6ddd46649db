// What read_part chooses among. Each gives a half section, with the axis at a radius of 0.
#pragma once

#include "core/artwork/artwork.hpp"
#include "core/artwork/stl/mesh.hpp"
#include "core/turning/part.hpp"

namespace reticle::turning {

struct Section {
    Contours region;
    std::vector<std::string> warnings;
};

/// A DXF's Y is a radius unless it shows otherwise; an SVG has only its shape to go by.
Section section_of_drawing(const artwork::Drawing& drawing, bool keeps_coordinates);

/// A photograph shows the whole part. Another picture may show half.
Section section_of_picture(const artwork::Artwork& traced, bool is_photograph);

Section section_of_solid(const artwork::stl::Mesh& mesh);

/// What lies between the lines and the axis an odd number of times, on its upper side.
Contours enclosed_with_axis(Contours lines);

/// Whether the lines' top and bottom are mirror images in the level `y`.
bool is_mirrored_in(const Contours& lines, double y, double tolerance);

/// The level of the top or bottom, if that is straight from end to end. The bottom is tried first.
std::optional<double> straight_side(const Contours& lines, double tolerance);

/// With the level `y` as the axis, and turned over if most of it is below that.
Contours about_axis(const Contours& lines, double y);

/// End for end if need be, so that a blind hole, or else the thinner end, is away from the chuck.
Contours facing_front(const Contours& region);

}  // namespace reticle::turning
