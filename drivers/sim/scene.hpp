// What lies on the simulated table, in the table frame.
#pragma once

#include <optional>
#include <vector>

#include "drivers/sim/mechanics.hpp"
#include "drivers/sim/print.hpp"

namespace reticle::sim {

/// Scrap is board with a white face. Steel is for clamps, and is never cut.
enum class Stuff { mdf, aluminium, dark_plastic, scrap, steel };

/// Closed polygons. A point is inside if an odd number of them are round it.
using Loops = std::vector<std::vector<Vec2>>;

/// A piece with a flat top and upright walls.
struct Solid {
    Loops loops;  ///< in its own frame
    Pose pose;
    double bottom = 0;
    double top = 0;
    Stuff stuff = Stuff::mdf;

    /// The loops in the table frame, each running with the stuff on its left.
    Loops on_table() const;
};

enum class Table { slotted, spoilboard };

struct Scene {
    double bed = 0;              ///< Z of the table's top
    std::optional<Print> print;  ///< on a board of its own size, if its top is above the bed
    std::vector<Solid> solids;
    std::vector<Mark> stickers;  ///< on white labels, on the bed
    bool cluttered = false;      ///< with chips
    unsigned seed = 1;           ///< places the lamp and the chips
    Table table = Table::slotted;

    /// The highest face that can be cut, of those that reach into `area`; else the bed.
    double stock_top(const Box2& area = {Vec2::all(-infinity), Vec2::all(infinity)}) const;
};

std::vector<Vec2> rectangle(const Box2& box);
/// True to half a micron.
std::vector<Vec2> circle(Vec2 centre, double diameter);
Box2 bounds_of(const Loops& loops);
bool overlap(const Box2& a, const Box2& b);

/// Two strap clamps, each with a block under its heel. They reach 9 mm over opposite edges of the
/// piece, stand 8 mm proud of it, and keep clear of its origin.
std::vector<Solid> clamps_for(const Solid& piece, unsigned seed);

/// A touch probe's flat-ended cylindrical tip against the bed, and the tops and walls on it.
ProbeSurface touching(const Scene& scene, double tip_diameter);

}  // namespace reticle::sim
