// A program's cuts seen from above, in few enough strokes to draw in every row of a list.
#pragma once

#include <string>
#include <vector>

#include "core/gcode/program.hpp"
#include "core/gcode/read_options.hpp"
#include "core/shop/listing.hpp"

namespace reticle {

struct Thumbnail {
    static constexpr Vec2 frame{104, 60};

    struct Stroke {
        Vec2 from;
        Vec2 to;  ///< the same, for a hole
    };
    std::vector<Stroke> strokes;  ///< within `frame`, with Y downwards; at most one for each cell
    Vec2 size;                    ///< mm
    std::string remark;           ///< why there are no strokes
};

Thumbnail thumbnail_of(const gcode::Program& program);

/// Gives up on a large file or a slow one. Never throws.
Thumbnail thumbnail_of(const Listed& file, gcode::ReadOptions options);

}  // namespace reticle
