// Waiting on a station, whose threads run on the wall clock.
#pragma once

#include "core/procedures/station.hpp"

namespace reticle::test {

inline bool comes_true(const Station& station,
                       const std::function<bool(const StationSnapshot&)>& done) {
    for (int tries = 0; tries < 6000 && !done(station.snapshot()); ++tries)
        station.machine().loop().wait(0.01);
    return done(station.snapshot());
}

}  // namespace reticle::test
