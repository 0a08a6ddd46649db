// One finger, and which widget it has hold of. A key is a finger that lands on a named widget, so
// it is under the same rules: a jog lasts while it is down, and a hold needs it held.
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

    std::string target;  ///< for a key: the widget that stands in for `at`
    std::string key;     ///< the name of any key that has just gone down
    std::string typed;
};

/// The target that is whichever widget is the next step.
inline constexpr const char* next_step = "Next step";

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
    bool is_next_step = false;
};

class Touch {
public:
    void begin_frame(const Pointer& pointer);
    const Pointer& pointer() const { return now_; }

    /// A press goes to the widget that was on top in the frame that the operator saw, so one that
    /// appears under a finger gets nothing. A widget that is no longer drawn loses its hold.
    Contact contact(const std::string& id, const Rect& rect, bool enabled = true,
                    bool is_next_step = false);
    /// The finger must lift before anything else happens.
    void let_go() { owner_.clear(); }

    const std::vector<Target>& targets() const { return targets_; }

private:
    bool lands_on(const Target& target) const;
    Pointer now_;
    Pointer before_;
    Pointer start_;
    std::string owner_;
    bool strayed_ = false;
    std::vector<Target> targets_;
};

}  // namespace reticle::ui
