// The steps that take the tool from anywhere to a place in a program.
#include <algorithm>
#include <span>
#include <utility>

#include "core/gcode/resume.hpp"
#include "core/gcode/resume/remainder.hpp"
#include "core/gcode/resume/standing.hpp"
#include "core/gcode/resume/survey.hpp"
#include "core/gcode/tool_signs.hpp"

namespace reticle::gcode {
namespace {

constexpr double least_spin_up_seconds = 3;
constexpr double assumed_clearance = 5;
constexpr double rapid_margin = 1;
/// Lasers count their power to 100, 255 or 1000.
constexpr double most_power = 1000;

template <class Kind>
bool is(const Step& step) {
    return std::holds_alternative<Kind>(step.action);
}

bool cuts(const Step& step) {
    const auto* move = std::get_if<Move>(&step.action);
    return move != nullptr && move->motion != Motion::rapid;
}

/// A G53, G28 or G30 that goes straight to its height, and nowhere else.
bool only_retracts(const Step& step) {
    if (const auto* move = std::get_if<MachineMove>(&step.action)) return move->axes == z_axis;
    const auto* move = std::get_if<StoredMove>(&step.action);
    return move != nullptr && move->axes == z_axis && move->relative && move->via.z == 0;
}

bool is_same(const std::optional<ToolLength>& a, const std::optional<ToolLength>& b) {
    const ToolLength first = a.value_or(ToolLength{});
    const ToolLength second = b.value_or(ToolLength{});
    return first.applied == second.applied && first.entry == second.entry;
}

class LeadIn {
public:
    LeadIn(const Program& source, const Entry& entry)
        : source_(source),
          entry_(entry),
          ahead_(std::span(source.steps).subspan(entry.step)),
          first_(ahead_.front()),
          now_(standing_before(source.steps, entry.step)),
          heights_(survey(source.steps, now_.belief.work_system)),
          target_(now_.belief.position),
          known_(now_.belief.known),
          is_laser_(entry.laser ? *entry.laser : looks_like_a_laser()) {}

    Resumed run() && {
        check_can_enter();
        if (entry_.at) go_part_way(*entry_.at);
        if (!known_.x && now_.parking.empty()) choose_place();
        if (now_.tool && !now_.has_worked_in_z && !entry_.at) cross_after_change();
        skip_needless_descent();

        lift();
        const bool feeds = !is_laser_ && known_.z && target_.z < rapid_floor();
        if (now_.belief.coolant.on()) add(now_.belief.coolant);
        if (!is_laser_ && (feeds || !stops_before_cutting())) spin_up();
        cross();
        if (known_.z) descend(feeds);
        restore_last();
        return finish();
    }

private:
    bool looks_like_a_laser() const {
        const ToolSigns signs = find_tool_signs(source_);
        const Spindle& spindle = now_.belief.spindle;
        return signs.beam || (!heights_.has_z() && spindle.on() && spindle.rpm <= most_power);
    }

    void check_can_enter() const {
        if (source_.is_turning) {
            refuse(
                tr("A lathe's program cannot be taken up midway: no way in is sure to be "
                   "clear of the work."));
        }
        if (now_.sync.kind >= SpindleSync::Kind::thread && !is<SpindleSync>(first_)) {
            refuse(
                tr("This is inside a tap or a thread, which the tool cannot find again. "
                   "Start before it, or after it."));
        }
        if (now_.has_left_retract && !only_retracts(first_)) {
            refuse(
                tr("The program is in the middle of moves by G53, G28 or G30 here. Start "
                   "before them, or after them."));
        }
    }

    /// At whatever height the operator had set: the program gives no Z, or none until after its
    /// next cut.
    bool works_at_hand_height() const {
        if (now_.belief.retract) return false;
        if (!heights_.has_z()) return true;
        const auto cut = std::ranges::find_if(ahead_, cuts);
        return cut != ahead_.end() && first_in_z() != nullptr && &*cut < first_in_z();
    }

    void go_part_way(Vec3 at) {
        if (works_at_hand_height()) {
            target_.z = at.z;
            known_.z = true;
        }
        auto* move = std::get_if<Move>(&first_.action);
        if (move == nullptr) return;
        if (move->has_a && !now_.a && cuts(first_)) {
            refuse(tr("The angle of A at the start of this cut is not known. Start after it."));
        }
        // A reported position does not say how far A has turned, so that move is made again.
        if (move->has_a && now_.a != move->a) return;
        if ((move->known.x && !known_.x) || (move->known.z && !now_.belief.known.z)) return;

        const auto rest = remainder_of(start_of(*move, now_.belief.position), *move, at);
        if (!rest) refuse(tr("The tool did not stop on this move, so it cannot go on from there."));
        target_ = with_axes(target_, move->known, rest->from);
        *move = rest->move;
    }

    /// The program has no X and Y here. It is best to cross to its next before going down, unless
    /// it works where the tool stands.
    void choose_place() {
        bool works_here = now_.belief.known.z && target_.z < 0;
        std::optional<Vec2> next;
        for (const Step& step : ahead_) {
            if (axes_lost_by(step.action).any() || is<ToolChange>(step)) break;
            const auto* move = std::get_if<Move>(&step.action);
            if (move == nullptr) continue;
            if (move->known.x) next = move->to.xy();
            if (next) {
                works_here = works_here || (entry_.at && &step == ahead_.data() && cuts(step));
                break;
            }
            works_here = works_here || move->to.z < 0;
        }
        if (works_here && !entry_.at && now_.belief.has_moved_in_z) {
            refuse(
                tr("The program cuts here without having given X and Y, so the place is not "
                   "known. Start from a later line."));
        }
        if (works_here) next = entry_.at ? std::optional(entry_.at->xy()) : std::nullopt;
        if (!next || (!works_here && !now_.belief.has_moved_in_z && !starts_in_z())) return;
        target_ = with_z(*next, target_.z);
        known_.x = known_.y = true;
    }

    /// A program counts on M6 to have left the head high for the rapid that follows.
    void cross_after_change() {
        const auto next =
            std::ranges::find_if(ahead_, [](const Step& step) { return is_motion(step.action); });
        const auto* move = next == ahead_.end() ? nullptr : std::get_if<Move>(&next->action);
        if (move == nullptr || move->motion != Motion::rapid || move->named != xy_axes) return;
        if (known_.x && now_.belief.is_rapid_height) target_ = with_z(move->to.xy(), target_.z);
    }

    /// Going down into the cut only to leave it would mark the work.
    void skip_needless_descent() {
        const auto next = std::ranges::find_if_not(
            ahead_, [](const Step& step) { return is<Spindle>(step) || is<Coolant>(step); });
        if (next == ahead_.end() || !known_.z) return;
        if (only_retracts(*next)) known_.z = false;
        const auto* move = std::get_if<Move>(&next->action);
        if (move == nullptr || move->motion != Motion::rapid || !move->known.z) return;
        if (move->known.x && move->to.xy() != target_.xy()) return;
        if (move->has_a && now_.a != move->a) return;
        target_.z = std::max(target_.z, move->to.z);
    }

    void lift() {
        const bool stays_level = works_at_hand_height() && !known_.z;
        const std::optional<Action> retract = stays_level ? std::nullopt : machine_lift();
        if (retract) add(*retract);
        if (now_.system) add(*now_.system);
        if (now_.working_length) add(*now_.working_length);
        if (stays_level) return check_can_stay_level();
        if (retract || changes_tool_first()) return;
        height_ = std::max(clear_height(), entry_.tool_z.value_or(-infinity));
        add_move(Move{.to = with_z(target_.xy(), *height_), .known = z_axis});
    }

    std::optional<Action> machine_lift() const {
        if (entry_.machine_z) return MachineMove{{0, 0, *entry_.machine_z}, z_axis};
        if (now_.belief.retract) return now_.belief.retract;
        // The corners of work that turns may reach above the program's highest Z.
        const bool needs_more = now_.a || (!is_laser_ && !heights_.is_top_clear());
        return needs_more || starts_with_retract() ? heights_.retract : std::nullopt;
    }

    double clear_height() {
        const double top = std::max(heights_.top, known_.z ? target_.z : -infinity);
        if (is_laser_ || heights_.is_top_clear()) return top;
        if (top > 0 && heights_.lowest_cut <= top && now_.belief.spindle.on()) refuse_for_height();
        if (top > 0) return top;
        warn(
            tr("The program never goes above Z0. That is taken as the top of the stock, and the "
               "tool crosses at Z{}.",
               assumed_clearance));
        return assumed_clearance;
    }

    void check_can_stay_level() {
        if (is_laser_ || !now_.belief.known.x) return;
        if (now_.belief.spindle.on()) refuse_for_height();
        warn(tr("The program gives no Z, so the tool crosses at the height where it stands."));
    }

    void spin_up() {
        if (!now_.belief.spindle.on()) return;
        add(now_.belief.spindle);
        add(Dwell{std::max(now_.spin_up, least_spin_up_seconds)});
    }

    void cross() {
        const Vec3 here = with_z(target_.xy(), height_.value_or(target_.z));
        if (now_.a) add_move(Move{.to = here, .a = *now_.a, .known = {}, .has_a = true});
        if (known_.x) return add_move(Move{.to = here, .known = xy_axes});
        if (now_.parked_from) {
            add_move(Move{.to = with_z(*now_.parked_from, here.z), .known = xy_axes});
        }
        for (const Action& action : now_.parking) add(action);
    }

    double rapid_floor() const {
        if (!heights_.has_z()) return std::max(target_.z, 0.0) + assumed_clearance;
        const double top = heights_.is_top_clear() || heights_.lowest_cut > heights_.top
                               ? heights_.top
                               : std::max(heights_.top, 0.0) + assumed_clearance;
        return std::min(top, std::max(heights_.highest_cut, 0.0) + rapid_margin);
    }

    void descend(bool feeds) {
        const auto feed = feeds ? plunge_feed(source_.steps, entry_.step) : std::nullopt;
        const double top = std::max(heights_.top, rapid_floor());
        const double floor = feed ? rapid_floor() : target_.z;
        // By way of the top, so that the rest still knows that height, should it be paused again.
        if (!height_ && heights_.is_top_clear() && top > floor) rapid_down(top);
        rapid_down(floor);
        if (feed)
            add_move(Move{.to = target_, .feed = *feed, .motion = Motion::line, .known = z_axis});
    }

    void rapid_down(double z) {
        if (height_ && *height_ <= z) return;
        height_ = z;
        add_move(Move{.to = with_z(target_.xy(), z), .known = z_axis});
    }

    void restore_last() {
        if (!is_same(now_.length, now_.working_length)) add(now_.length.value_or(ToolLength{}));
        if (now_.sync.kind == SpindleSync::Kind::feed) add(now_.sync);
        if (is_laser_ && now_.belief.spindle.on()) add(now_.belief.spindle);
        if (!now_.own_code) return;
        warn(tr("M{} on line {} is not sent again. See to it yourself if the job needs it.",
                std::get<OwnCode>(now_.own_code->action).number, now_.own_code->line));
    }

    Resumed finish() {
        Resumed resumed{.program = {.steps = std::move(steps_),
                                    .marks = source_.marks,
                                    .warnings = source_.warnings,
                                    .last_line = source_.last_line,
                                    .quotes = source_.quotes},
                        .tool = now_.tool};
        Program& program = resumed.program;
        resumed.lead_in = program.steps.size();
        program.steps.reserve(resumed.lead_in + ahead_.size());
        program.steps.push_back(first_);
        program.steps.insert(program.steps.end(), ahead_.begin() + 1, ahead_.end());
        program.warnings.insert(program.warnings.end(), warnings_.begin(), warnings_.end());
        return resumed;
    }

    bool stops_before_cutting() const {
        const auto next = std::ranges::find_if(
            ahead_, [](const Step& step) { return cuts(step) || is<Spindle>(step); });
        return next != ahead_.end() && !cuts(*next) && !std::get<Spindle>(next->action).on();
    }

    /// For a program that has yet to move in Z: its first step that does so, or changes the tool.
    const Step* first_in_z() const {
        if (now_.belief.has_moved_in_z) return nullptr;
        const auto found = std::ranges::find_if(ahead_, [](const Step& step) {
            const auto* move = std::get_if<Move>(&step.action);
            if (move != nullptr) return move->known.z;
            return is<ToolChange>(step) || (is_motion(step.action) && axes_lost_by(step.action).z);
        });
        return found == ahead_.end() ? nullptr : &*found;
    }
    bool starts_in_z() const { return first_in_z() != nullptr && is<Move>(*first_in_z()); }
    /// Heights mean nothing for the tool that is in before the first.
    bool changes_tool_first() const {
        return first_in_z() != nullptr && is<ToolChange>(*first_in_z()) && !now_.belief.known.x;
    }
    bool starts_with_retract() const {
        return first_in_z() != nullptr && axes_lost_by(first_in_z()->action).z;
    }

    void add(const Action& action) { steps_.push_back({action}); }
    void add_move(Move move) {
        move.named = move.known;
        move.implied = true;
        add(move);
    }
    void warn(std::string text) { warnings_.push_back({first_.line, std::move(text)}); }
    [[noreturn]] void refuse(std::string_view why) const {
        throw source_.refusal(first_.line, why);
    }
    [[noreturn]] void refuse_for_height() const {
        refuse(
            tr("The program never lifts out of the cut, so no height is known at which to "
               "cross. Add a move such as G0 Z10."));
    }

    const Program& source_;
    const Entry& entry_;
    std::span<const Step> ahead_;
    Step first_;  ///< of those ahead, shortened if need be
    Standing now_;
    Survey heights_;
    Vec3 target_;
    Axes known_;  ///< the axes of `target_` that the lead-in goes to
    bool is_laser_;
    std::optional<double> height_;  ///< of the tool, once the lead-in has given a work Z
    std::vector<Step> steps_;
    std::vector<Warning> warnings_;
};

}  // namespace

Resumed resume(const Program& program, const Entry& entry) {
    if (entry.step >= program.steps.size()) throw Refusal(tr("Nothing is left of the program."));
    return LeadIn(program, entry).run();
}

}  // namespace reticle::gcode
