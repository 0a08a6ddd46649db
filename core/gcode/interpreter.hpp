// Blocks to steps. It holds the modes, and acts on a line's words in the order of RS274/NGC.
#pragma once

#include <optional>

#include "core/gcode/block.hpp"
#include "core/gcode/draft.hpp"
#include "core/gcode/equipment.hpp"
#include "core/gcode/position.hpp"

namespace reticle::gcode {

class Interpreter {
public:
    explicit Interpreter(Draft& draft) : draft_(draft), equipment_(draft), position_(draft) {}

    void run(const Block& block);
    /// As M2 does. The last call must be this one.
    void end();
    bool has_ended() const { return has_ended_; }

private:
    void set_modes(const Block& block);
    void select_work_system(int index);
    void dwell(const Word& seconds);
    void run_axis_words(const Block& block);
    void move(const Block& block);
    void move_in_machine_frame(const Block& block);
    void move_to_stored(const Block& block);
    void offset_coordinates(const Block& block);
    void stop(const Block& block);

    bool is_arc_mode() const { return motion_ >= Motion::clockwise; }
    Motion motion();
    float feed() const;
    double mm_per_unit();
    Target target(const Block& block);

    Draft& draft_;
    Equipment equipment_;
    Position position_;
    std::optional<Motion> motion_;  ///< none at first, and after G80
    std::optional<double> mm_per_unit_;
    std::optional<int> work_system_;
    Plane plane_ = Plane::xy;
    bool relative_ = false;
    bool absolute_centre_ = false;
    double feed_ = 0;  ///< mm/min
    bool has_ended_ = false;
};

}  // namespace reticle::gcode
