// Tells which of many things seen are which of a known set of points, whichever way round it lies.
#pragma once

#include <functional>

#include "core/align/fit.hpp"

namespace reticle::align {

struct Constellation {
    std::vector<Vec2> known;
    std::vector<Vec2> seen;
    double least_scale = 0;  ///< of what is seen over what is known
    double most_scale = infinity;
    std::function<bool(std::size_t known, std::size_t seen)> may_be = [](auto, auto) {
        return true;
    };
};

/// For each known point, the index of what was seen there.
using Reading = std::vector<std::optional<std::size_t>>;

/// All the readings that account for the most points, three at least unless fewer are known. They
/// allow for stretch and perspective, but not for a mirror.
std::vector<Reading> readings_of(const Constellation& sky);

std::vector<Match> matches_of(const Reading& reading, const Constellation& sky);

}  // namespace reticle::align
