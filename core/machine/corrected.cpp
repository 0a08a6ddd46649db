#include "core/machine/corrected.hpp"

namespace reticle {
namespace {

void shift(gcode::Action& action, Vec3 by) {
    if (auto* move = std::get_if<gcode::Move>(&action)) {
        move->to = move->to + by;
        move->centre = move->centre + by;
    } else if (auto* absolute = std::get_if<gcode::MachineMove>(&action)) {
        absolute->to = absolute->to + by;
    } else if (auto* stored = std::get_if<gcode::StoredMove>(&action)) {
        if (!stored->relative) stored->via = stored->via + by;
    }
}

}  // namespace

void Corrected::correct(Vec3 by) {
    require_idle(inner_.status());
    error_ = error() + by;
    epoch_ = inner_.status().epoch;
}

const ControllerStatus& Corrected::status() const {
    const Vec3 by = error();
    if (by == Vec3{}) return inner_.status();
    shown_ = inner_.status();
    shown_.position = shown_.position + by;
    if (shown_.touch) shown_.touch = *shown_.touch + by;
    // The controller's soft limits have moved with its count, and the switches have not.
    if (shown_.travel) {
        for (Box3* box : {&shown_.travel->limits, &shown_.travel->clear})
            *box = {highest(box->min, box->min + by), lowest(box->max, box->max + by)};
    }
    return shown_;
}

void Corrected::run(std::shared_ptr<const gcode::Program> program, std::size_t first,
                    std::size_t last) {
    if (const Vec3 by = error(); by != Vec3{}) {
        auto shifted = std::make_shared<gcode::Program>(*program);
        for (gcode::Step& step : shifted->steps) shift(step.action, by * -1);
        program = std::move(shifted);
    }
    inner_.run(std::move(program), first, last);
}

void Corrected::send_lines(const std::vector<std::string>& lines) {
    const auto names_an_axis = [](const std::string& line) {
        return line.find_first_of("XYZxyz") != std::string::npos;
    };
    if (error() != Vec3{} && std::ranges::any_of(lines, names_an_axis)) {
        throw Refusal(
            tr("Reticle is making up for lost steps, which it cannot do for typed moves. "
               "Home the machine first."));
    }
    inner_.send_lines(lines);
}

}  // namespace reticle
