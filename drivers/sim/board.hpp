// A simulated GRBL 1.1h board: bytes in, bytes out, motors turned. It has the real one's small
// buffers and its races. board.cpp is the serial and realtime side, board_gcode.cpp runs G-code,
// board_system.cpp the $ commands, and board_reports.cpp words the replies.
#pragma once

#include <deque>
#include <functional>
#include <map>
#include <string>

#include "core/machine/loop.hpp"
#include "drivers/sim/block.hpp"
#include "drivers/sim/mechanics.hpp"
#include "drivers/sim/planner.hpp"

namespace reticle::sim {

/// What survives a reset.
struct Memory {
    std::map<int, double> settings;
    std::array<Vec3, 8> places;  ///< G54 to G59, G28, G30
    bool blank = false;          ///< as it leaves the factory: the board complains once

    /// GRBL's own defaults.
    static Memory factory();
    /// A small router that homes, and whose G54 is the table frame.
    static Memory router(const Build& build);
};

class Board {
public:
    using Output = std::function<void(const std::string& line)>;

    Board(Loop& loop, Mechanics& mechanics, Memory memory);

    /// Lines come without their CR LF.
    void connect(Output output) { output_ = std::move(output); }
    /// Also what a brown-out does.
    void power_up();
    void receive(std::string_view bytes);

    // For tests.
    bool moving() const { return planner_.speed() > 0; }
    std::size_t bytes_dropped() const { return dropped_; }
    std::string state_word() const;

private:
    enum class Mode { idle, run, jog, hold, door, home, alarm, check };
    /// One part of running a line. It returns false to be tried again later.
    using Action = std::function<bool()>;

    /// The parser's state, which runs ahead of the motors.
    struct Modal {
        int motion = 0, plane = 170, units = 210, distance = 900, system = 540;
        int spindle = 50, coolant = 90;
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
        int feed_override = 100;
        double rpm = 0;
        bool beam_at_rest = false;        ///< in laser mode: M3 with a cutting move in force
        std::optional<bool> probing_for;  ///< the probe state that ends the move
    };

    void tick();
    void move_motors(Vec3 to, bool feeding);
    void realtime(unsigned char byte);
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
    void run_homing();

    void say(const std::string& line) const;
    void say_status();
    void say_settings() const;
    void say_places() const;
    void say_modes() const;
    void say_probe() const;
    std::string text_of(Vec3 position) const;

    double setting(int number) const { return memory_.settings.at(number); }
    Vec3 per_axis(int first) const {
        return {setting(first), setting(first + 1), setting(first + 2)};
    }
    Vec3 in_whole_steps(Vec3 position) const;
    Vec3& place(int system) {
        return memory_.places.at(static_cast<std::size_t>(system / 10 - 54));
    }
    Vec3 origin(const Modal& modal) const;
    bool outside_soft_limits(Vec3 target) const;
    bool laser_mode() const { return setting(32) != 0; }
    static bool powered(const Modal& modal) { return modal.spindle != 50 && modal.speed > 0; }
    bool probe_closed() const { return mechanics_.tool().z <= mechanics_.build().probe_plate; }
    bool on_switch(std::size_t axis) const;
    void stand_still();

    Loop& loop_;
    Mechanics& mechanics_;
    Memory memory_;
    Output output_;
    Planner planner_;
    Volatile now_;
    Mode mode_ = Mode::idle;
    Vec3 counted_;  ///< the position in whole steps, as the board believes it
    Vec3 probed_;
    bool probe_hit_ = false;
    std::size_t dropped_ = 0;
};

}  // namespace reticle::sim
