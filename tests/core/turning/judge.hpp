// Reads a lathe's G-code, and sweeps each insert and holder along it through a model of the stock.
// It uses none of the planner's geometry, and no Clipper.
#pragma once

#include <string>

#include "tests/core/turning/rings.hpp"

namespace reticle::test {

struct Bench {
    std::vector<Vec2> part;  ///< its half section
    ToolRack rack;           ///< in figures
    Box2 stock;
    Box2 chuck;                 ///< may be empty
    std::vector<Box2> threads;  ///< where a threading pass may cut the part
};

struct ThreadPass {
    double pitch = 0;
    double radius = 0;
    double from = 0;
    double to = 0;
};

struct Verdict {
    /// Each starts with its kind: "gouge", "holder", "rapid" or "chuck" for more than 0.01 mm;
    /// "deep" for a cut beyond the stepdown; "still" for one with the spindle off; "change" for a
    /// tool changed near the stock; "left" where a tool could take 0.02 mm more.
    std::vector<std::string> faults;
    double left_area = 0;  ///< beyond the part's own, from its back end on
    bool is_parted = false;
    std::vector<ThreadPass> passes;

    std::string told() const;
};

Verdict judge(std::string_view gcode, const Bench& bench);

/// A place where the tool's nose could go 0.02 mm into what is `left`, with its edges clear of the
/// part and all else clear of the stock.
std::optional<Vec2> missed_by(const Tool& tool, const Bench& bench, const Rings& part,
                              const Rings& left);

}  // namespace reticle::test
