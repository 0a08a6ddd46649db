#include "app/widgets/touch.hpp"

#include <utility>

namespace reticle::ui {

void Touch::begin_frame(const Pointer& pointer) {
    before_ = std::exchange(now_, pointer);
    const bool still_drawn = std::ranges::count(targets_, owner_, &Target::id) > 0;
    if (!before_.down || !still_drawn) owner_.clear();
    if (now_.down && !before_.down) {
        start_ = now_;
        strayed_ = false;
        for (const Target& target : targets_) {
            if (!lands_on(target)) continue;
            owner_ = target.id;
            if (!now_.target.empty()) start_.at = target.rect.centre();
        }
    }
    if (!now_.target.empty()) now_.at = start_.at;
    targets_.clear();
}

bool Touch::lands_on(const Target& target) const {
    if (now_.target.empty()) return target.rect.contains(now_.at);
    return now_.target == next_step ? target.is_next_step : now_.target == target.id;
}

Contact Touch::contact(const std::string& id, const Rect& rect, bool enabled, bool is_next_step) {
    targets_.push_back({id, rect, enabled, is_next_step});
    if (id != owner_) return {};
    strayed_ = strayed_ || !rect.inset(-gap, -gap).contains(now_.at);
    return {.began = !before_.down,
            .held = now_.down && !strayed_,
            .tapped = !now_.down && !strayed_,
            .gripped = now_.down,
            .seconds = now_.time - start_.time,
            .travel = now_.at - start_.at,
            .step = before_.down ? now_.at - before_.at : Vec2{}};
}

}  // namespace reticle::ui
