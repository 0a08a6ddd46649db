// One tool at work on a blank, pass by pass towards -Z, with the stock kept up to date.
#pragma once

#include "core/turning/route.hpp"

namespace reticle::turning {

/// Where a tool can go in some range of Z, with the stock as it stands.
struct Look {
    Skyline touch;  ///< the tip's height when the nose rests on stock that should go
    Skyline floor;  ///< as low as the part and the shank allow
    Skyline limit;  ///< the lowest that one pass may run
    Skyline heel;   ///< below this the tool must come by a ramp

    /// Where a pass along `path` would cut, if that is anywhere thicker than `least`.
    std::vector<Range> work(const Skyline& path, Range range, double least) const;
};

class Pass {
public:
    Pass(const Cutter& cutter, const Blank& blank, Skyline floor);

    /// Mirrors the tool and all else in Z, to cut the other way.
    void turn_round();

    Look look(const Skyline& floor, Range range, double finishing_depth = infinity) const;
    /// From the greater Z of `range` to the less.
    void follow(const Look& look, const Skyline& path, Range range);
    void plunge(Vec2 bottom);
    /// Down past the centre at that Z, with all beyond it gone.
    void face(double z);
    /// The stock that the nose rests on at that Z.
    double touch_at(double z) const;

    Visit finish() &&;

    const Stance& stance() const { return stance_; }
    const Skyline& floor() const { return floor_; }
    /// Every Z at which the nose could meet stock that should go.
    Range range() const;
    double seconds() const { return route_.seconds; }
    bool has_cut() const { return !route_.legs.empty(); }

private:
    void approach(Vec2 start);
    void cut_to(Vec2 point);

    const Cutter& cutter_;
    const Blank& blank_;
    double way_ = -1;
    Stance stance_;
    Skyline stock_;
    Skyline floor_;
    Range length_;
    Route route_;
};

}  // namespace reticle::turning
