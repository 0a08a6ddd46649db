// The whole panel: header, tabs, position, and the present screen or dialog.
#pragma once

#include "app/screens/layout.hpp"

namespace reticle::screens {

class Panel {
public:
    Panel(ui::Ui& ui, views::Renderer& renderer, Host& host)
        : ui_(ui), renderer_(renderer), host_(host) {}

    /// `age` is how long ago the finger did what `ui` holds.
    void draw(const Layout& layout, Seconds age);
    bool wants_to_quit() const { return state_.quit; }
    /// Whether anything on it may change with no touch, faster than a few times a second.
    bool lively() const { return lively_; }
    bool typing() const { return typing_; }

private:
    /// What was so in the last frame.
    struct Before {
        std::weak_ptr<Session> session;
        std::uint64_t notices = 0;
        std::uint64_t messages = 0;
        std::uint64_t epoch = 0;
        std::uint64_t z_zeroings = 0;
        bool working = false;
        bool under_way = false;
        bool placed = false;
        bool jog_held = false;
        bool finger_down = false;
    };

    void follow_events(const StationSnapshot& now);
    void collect_messages(const StationSnapshot& now);
    void draw_body(Context& context, const Layout& layout);

    ui::Ui& ui_;
    views::Renderer& renderer_;
    Host& host_;
    PanelState state_;
    Before before_;
    Message message_;
    Seconds message_ends_ = 0;
    bool lively_ = true;
    bool typing_ = false;
};

}  // namespace reticle::screens
