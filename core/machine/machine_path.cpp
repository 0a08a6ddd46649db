#include "core/machine/machine_path.hpp"

#include "core/gcode/arc.hpp"

namespace reticle {
namespace {

class Tracer {
public:
    Tracer(Vec3 start, const Offsets& offsets, bool on_machine)
        : offsets_(offsets), on_machine_(on_machine), origin_(offsets.origin) {
        go(start, true);
    }

    MachinePath trace(const gcode::Program& program, std::size_t first) {
        path_.front().step = static_cast<std::uint32_t>(first);
        path_.reserve(program.steps.size() - first + 1);
        for (step_ = 0; step_ < program.steps.size(); ++step_) {
            const gcode::Action& action = program.steps[step_].action;
            // A program taken up midway restates the work system that it had chosen.
            if (step_ < first && !std::holds_alternative<gcode::WorkSystem>(action)) continue;
            std::visit([this](const auto& each) { follow(each); }, action);
        }
        return std::move(path_);
    }

private:
    void follow(gcode::Move move) {
        // Telling a full turn from none needs the start exactly as the program has it.
        const Vec3 from = length(at_ - origin_ - work_at_) < 1e-6 ? work_at_ : at_ - origin_;
        move.to = with_axes(from, move.known, move.to);
        work_at_ = move.to;
        if (!move.is_arc()) {
            go(move.to + origin_, move.motion == gcode::Motion::rapid);
            return;
        }
        chords_.clear();
        gcode::flatten_arc(from, move, path_tolerance, chords_);
        for (const Vec3 point : chords_) go(point + origin_, false);
    }

    void follow(const gcode::MachineMove& move) {
        if (on_machine_) go(with_axes(at_, move.axes, move.to), move.feed == 0);
    }

    void follow(const gcode::StoredMove& move) {
        if (!on_machine_) return;
        const Vec3 stored =
            move.target == gcode::StoredMove::Target::g28 ? offsets_.g28 : offsets_.g30;
        go(with_axes(at_, move.axes, move.via + (move.relative ? at_ : origin_)), true);
        go(with_axes(at_, move.axes.any() ? move.axes : all_axes, stored), true);
    }

    void follow(const gcode::WorkSystem& system) { origin_ = offsets_.origin_of(system.index); }

    template <class Event>
    void follow(const Event& /*moves_nothing*/) {}

    void go(Vec3 to, bool rapid) {
        at_ = to;
        path_.push_back({static_cast<float>(to.x), static_cast<float>(to.y),
                         static_cast<float>(to.z), static_cast<std::uint32_t>(step_), rapid});
    }

    const Offsets& offsets_;
    bool on_machine_;
    Vec3 origin_;
    Vec3 at_;
    Vec3 work_at_;
    std::size_t step_ = 0;
    std::vector<Vec3> chords_;
    MachinePath path_;
};

}  // namespace

MachinePath trace_path(const gcode::Program& program, std::size_t first_step, Vec3 machine_start,
                       const Offsets& offsets) {
    return Tracer(machine_start, offsets, true).trace(program, first_step);
}

MachinePath outline_of(const gcode::Program& program) {
    return Tracer({}, {}, false).trace(program, 0);
}

}  // namespace reticle
