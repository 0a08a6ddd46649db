#include "core/turning/parting.hpp"

#include "core/base/refusal.hpp"

namespace reticle::turning {

Visit part_with(const Cutter& blade, const Blank& blank, double hole) {
    const Stance stance = blade.stance(-1);
    const Range width = stance.insert.span();
    // Its corners are round, so it must go a little past.
    const Vec2 bottom{blank.part.from - width.to - width.from,
                      hole - blade.build.nose_radius - 0.05};
    const Range there{bottom.x, bottom.x};
    if (blank.chuck_face > bottom.x - chuck_clearance)
        throw Refusal(tr("It would come too near the chuck."));
    if (stance.shank && stance.shank->highest_on(blank.stock, there) > bottom.y)
        throw Refusal(tr("It is too short, or its holder would meet the part or the chuck."));

    Visit visit{&blade, blank, lower(blank.stock, stance.insert.swept_along({bottom}))};
    const double air = stance.clear_height(blank.stock, there.grown(0.05)) + clearance;
    travel(visit.route, stance, blank.stock, {bottom.x, air});
    visit.route.peck_down(bottom.y, blade.peck, blade.plunge);
    travel(visit.route, stance, blank.stock, blank.home);
    return visit;
}

}  // namespace reticle::turning
