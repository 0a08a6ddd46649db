// The GRBL 1.1 driver. Its three source files hold what it is told to do (commands.cpp), what it
// hears (hearing.cpp), and how it keeps the link going (grbl_controller.cpp).
#pragma once

#include <deque>

#include "core/machine/controller.hpp"
#include "core/machine/loop.hpp"
#include "drivers/grbl/firmware.hpp"
#include "drivers/grbl/jog_feeder.hpp"
#include "drivers/grbl/streamer.hpp"
#include "drivers/link/link.hpp"

namespace reticle::grbl {

/// Bytes that GRBL acts on as they arrive, ahead of all lines.
enum class Realtime : unsigned char {
    report = '?',
    hold = '!',
    resume = '~',
    reset = 0x18,
    cancel_jog = 0x85,
};

class GrblController final : public Controller {
public:
    /// Connects, and reconnects, by itself.
    GrblController(Loop& loop, Link& link);

    const ControllerStatus& status() const override { return status_; }
    void home() override;
    void unlock() override;
    void set_position(Axes axes, Vec3 reads) override;
    void select_work_system(int index) override;
    void jog_to(Vec3 target, double feed) override;
    void jog_toward(Vec3 limit, double feed) override;
    void cancel_jog() override;
    void run(std::shared_ptr<const gcode::Program> program, std::size_t first,
             std::size_t last) override;
    void pause() override;
    void resume() override;
    void stop() override;

private:
    enum class Phase {
        closed,
        opening,
        booting,  ///< waiting for the banner that opening the port may bring
        greeted,  ///< letting what follows a banner go by
        talking,
        braking,    ///< a hold is on its way; the reset follows at rest
        resetting,  ///< waiting for the banner; answers to old lines mean nothing
    };

    /// All that a reset or a broken link wipes out.
    struct Conversation {
        Window window;
        std::deque<Line> commands;
        std::optional<Streamer> streamer;
        JogFeeder jog;
        bool jogging = false;
        bool cancelling_jog = false;
        bool holding = false;
        bool fence_obeyed = false;         ///< so an error in its place answers some other line
        bool introduced = false;           ///< settings and offsets have been read
        std::optional<Activity> activity;  ///< as last reported
        bool report_is_current = false;    ///< no line has gone or been answered since
        int idle_reports = 0;              ///< in a row, while braking
    };

    void enter(Phase phase);
    void tick();
    void keep_time();
    void poll();
    void watch();
    void advance();
    void feed_lines();
    void send(Line line);
    void send(Realtime byte);
    void ask(std::initializer_list<Line> lines);
    void introduce();
    void remember_work_system();
    void restore_work_system();
    void publish();
    State state() const;
    std::string reason() const;
    void tell(const std::string& notice);

    void put_out_beam();
    void brake();
    void reset();
    void give_up(const std::string& why, std::optional<std::size_t> step = {});
    void end_stream(Streaming::Phase how, const std::string& why = "",
                    std::optional<std::size_t> step = {});
    void lose_position();
    void link_closed(const std::string& why);

    void receive(std::string_view bytes);
    void hear(const Ack& ack);
    void hear(const Alarm& alarm);
    void hear(const Banner& banner);
    void hear(const Report& report);
    void hear(const Feedback& feedback);
    void hear(const Setting& setting) { firmware_.learn(setting); }
    void hear(const Chatter& /*nothing to do*/) {}
    void hear(const Garbled& garbled);
    void finish_command(const Line& line);
    void follow_activity(Activity activity);

    Loop& loop_;
    Link& link_;
    ControllerStatus status_;
    Firmware firmware_;
    Conversation talk_;
    std::string partial_line_;

    Phase phase_ = Phase::closed;
    Seconds phase_began_ = -infinity;
    std::optional<Seconds> asked_;  ///< of the '?' that is still unanswered
    Seconds polled_ = -infinity;
    Seconds heard_ = 0;
    Seconds progressed_ = 0;  ///< the last answer, or sign of a reason for there being none
    Seconds steered_ = 0;     ///< the last hold or resume byte
    Seconds homing_began_ = 0;
    Seconds round_trip_ = 0.02;

    bool met_ = false;          ///< a controller has answered on this link
    bool seen_locked_ = false;  ///< it has been seen in alarm
    Axes zeroing_;
    Axes zeroed_since_loss_;
    std::optional<int> work_system_to_restore_;
    std::string trouble_;  ///< why the link is down, or the last alarm
};

}  // namespace reticle::grbl
