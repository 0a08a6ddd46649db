// One finger, and which widget it has hold of.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "app/widgets/rect.hpp"

namespace reticle::ui {

struct Pointer {
    Vec2 at;
    bool down = false;
    double time = 0;  ///< when this was true, which after a slow frame is not now
};

/// What the finger does to one widget in this frame.
struct Contact {
    bool began = false;
    bool held = false;     ///< down, and never yet off the widget
    bool tapped = false;   ///< lifted while held
    bool gripped = false;  ///< down since it began here, wherever it is now
    double seconds = 0;    ///< since it began
    Vec2 travel;           ///< since it began
    Vec2 step;             ///< since the last frame
};

struct Target {
    std::string id;
    Rect rect;
    bool enabled = true;
};

class Touch {
public:
    void begin_frame(const Pointer& pointer);
    const Pointer& pointer() const { return now_; }

    /// A press goes to the widget that was on top in the frame that the operator saw, so one that
    /// appears under a finger gets nothing. A widget that is no longer drawn loses its hold.
    Contact contact(const std::string& id, const Rect& rect, bool enabled = true);
    /// The finger must lift before anything else happens.
    void let_go() { owner_.clear(); }

    const std::vector<Target>& targets() const { return targets_; }

private:
    Pointer now_;
    Pointer before_;
    Pointer start_;
    std::string owner_;
    bool strayed_ = false;
    std::vector<Target> targets_;
};

}  // namespace reticle::ui
