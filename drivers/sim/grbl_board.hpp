// A simulated board with GRBL 1.1h, grblHAL or FluidNC. It has the real ones' small buffers and
// their races. grbl_board.cpp is the serial and realtime side, grbl_gcode.cpp runs G-code,
// grbl_system.cpp the $ commands, and grbl_reports.cpp words the replies.
#pragma once

#include <deque>

#include "drivers/sim/block.hpp"
#include "drivers/sim/board.hpp"
#include "drivers/sim/planner.hpp"

namespace reticle::sim {

class GrblBoard final : public Board {
public:
    GrblBoard(Loop& loop, Mechanics& mechanics, Memory memory);

    void power_up() override;
    void receive(std::string_view bytes) override;
    bool moving() const override { return planner_.speed() > 0; }
    std::string state_word() const;

private:
    enum class Mode { idle, run, jog, hold, door, home, alarm, check, sleep, tool };
    /// One part of running a line. It returns false to be tried again later.
    using Action = std::function<bool()>;

    /// The parser's state, which runs ahead of the motors.
    struct Modal {
        int motion = 0, plane = 170, units = 210, distance = 900, feed_mode = 940, system = 540;
        int spindle = 50;
        bool flood = false, mist = false;
        double feed = 0, speed = 0, tool = 0, tool_length = 0;
        Vec3 g92;
        Vec3 position;
    };

    /// All that a reset clears.
    struct Volatile {
        std::string received;
        std::string line;
        std::deque<Action> actions;
        Modal modal;
        bool cancelling_jog = false;
        bool halted = false;  ///< after a limit: deaf to all but a reset
        bool report_wanted = false;
        int reports_until_origin = 0, reports_until_overrides = 0;
        int feed_override = 100, rapid_override = 100, spindle_override = 100;
        bool flood = false, mist = false;
        bool restart_wanted = false;
        bool first_report = true;
        int sticky_error = 0;  ///< grblHAL's
        double rpm = 0;
        bool beam_at_rest = false;        ///< in laser mode: M3 with a cutting move in force
        std::optional<bool> probing_for;  ///< the probe state that ends the move
    };

    void tick();
    void move_motors(Vec3 to, bool feeding);
    void realtime(unsigned char byte);
    void override_by(unsigned char byte);
    void cancel_jog();
    void hold(Mode mode);
    void reset();
    void restart();
    void alarm(int code);
    void work();
    bool take_line();
    void run_line(const std::string& raw);

    void then(const std::function<void()>& deed);
    void then_at_rest(const std::function<void()>& deed);
    void then_move(std::vector<Vec3> targets, double feed, Mode mode, bool beam = false);

    void run_gcode(const Block& block);
    void run_jog(std::string_view text);
    Vec3 target_of(const Block& block, const Modal& modal) const;
    void run_offsets(const Block& block, Modal& next);
    void run_motion(const Block& block, Modal& next);
    void run_probe(Vec3 target, int code, double feed);
    void run_outputs(const Modal& next, bool moves);
    void run_flow(int code, Modal& next);

    void run_system(std::string_view text);
    void run_setting(std::string_view text);
    void run_named(std::string_view text);
    void run_homing();

    void say_banner() const;
    void say_build() const;
    void say_status();
    std::string outputs() const;
    void say_settings() const;
    void say_places() const;
    void say_modes() const;
    void say_probe() const;
    std::string text_of(Vec3 position) const;

    double setting(int number) const { return memory_.settings.at(number); }
    Vec3 per_axis(int first) const { return memory_.per_axis(first); }
    bool flag(int number, std::size_t bit) const {
        return ((static_cast<unsigned>(setting(number)) >> bit) & 1U) != 0;
    }
    bool is(Firmware firmware) const { return memory_.firmware == firmware; }
    std::size_t receive_buffer() const;
    Vec3 on_table(Vec3 counted) const;
    Vec3 homed_position() const;
    Vec3& place(int system) {
        return memory_.places.at(static_cast<std::size_t>(system / 10 - 54));
    }
    Vec3 origin(const Modal& modal) const;
    bool outside_soft_limits(Vec3 target) const;
    bool laser_mode() const { return setting(32) != 0; }
    static bool powered(const Modal& modal) { return modal.spindle != 50 && modal.speed > 0; }
    bool on_switch(std::size_t axis) const;
    void stand_still();

    Loop& loop_;
    Mechanics& mechanics_;
    Memory memory_;
    Planner planner_;
    Volatile now_;
    Mode mode_ = Mode::idle;
    Vec3 counted_;  ///< the position in whole steps, as the board believes it
    Vec3 probed_;
    bool probe_hit_ = false;
    bool homed_ = false;
    char last_byte_ = 0;
    Seconds reported_unasked_ = 0;
};

}  // namespace reticle::sim
