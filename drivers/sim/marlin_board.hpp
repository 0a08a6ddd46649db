// A simulated board with Marlin 2, written from its documents: no recording of a real one holds it
// true. marlin_board.cpp is the serial side, and marlin_commands.cpp runs the commands.
#pragma once

#include <deque>
#include <optional>

#include "drivers/sim/board.hpp"
#include "drivers/sim/planner.hpp"

namespace reticle::sim {

class MarlinBoard final : public Board {
public:
    MarlinBoard(Loop& loop, Mechanics& mechanics, Memory memory);

    void power_up() override;
    void receive(std::string_view bytes) override;
    bool moving() const override { return planner_.speed() > 0; }

    // For tests.
    /// How long it would run on if nothing more came.
    Seconds motion_queued() const;
    /// Every numbered command that it has taken, in order.
    std::function<void(const std::string& command)> on_accepted;

private:
    using Words = std::map<char, double>;

    /// All that a restart clears.
    struct Volatile {
        std::string received;
        std::deque<std::string> commands;
        long last_number = 0;
        Vec3 position;  ///< where the last planned move ends
        double feed = 1500;
        bool relative = false;
        bool homed = false;
        bool killed = false;
        Seconds keep_alive = 2;
        Seconds spoke = 0;
        Seconds starts = 0;             ///< the first move from rest waits for company
        Seconds drops_moves_until = 0;  ///< after M410
    };

    void tick();
    void work();
    void take_line(std::string line);
    bool passes_checks(std::string& line);
    void ask_again(const std::string& why);
    void stop_dead();

    /// False to be tried again later.
    bool run(const std::string& command);
    bool run_move(const Words& words);
    bool run_homing();
    bool run_m(int code, const Words& words, const std::string& command);
    void set_per_axis(int first, const Words& words, double factor);
    void say_settings() const;
    void plan(Vec3 target, double feed);
    Vec3 on_table(Vec3 counted) const;
    Box3 soft_limits() const;

    Loop& loop_;
    Mechanics& mechanics_;
    Memory memory_;
    Planner planner_{16};
    Volatile now_;
    Vec3 counted_;
};

}  // namespace reticle::sim
