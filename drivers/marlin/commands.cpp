// What the driver queues for each thing that it is told to do.
#include <span>

#include "core/base/refusal.hpp"
#include "drivers/marlin/marlin_controller.hpp"

namespace reticle::marlin {
namespace {

constexpr std::size_t most_queued_jogs = 4;

/// G53 Z0 and G28 are meant to lift. Unless the travel is known, nobody can say where they would
/// go.
void refuse_blind_retracts(std::span<const gcode::Step> steps) {
    const auto blind = std::ranges::find_if(steps, [](const gcode::Step& step) {
        return step.line != 0 && gcode::is_motion(step.action) &&
               !std::holds_alternative<gcode::Move>(step.action);
    });
    if (blind == steps.end()) return;
    throw Refusal(tr("On Marlin, G53, G28 and G30 need a homed machine with soft limits."),
                  blind->line);
}

}  // namespace

void MarlinController::begin(Task task) {
    require_idle(status_);
    work_.task = task;
    work_.began = loop_.now();
}

bool MarlinController::jogging() const {
    return work_.task == Task::steps || work_.task == Task::held_jog ||
           work_.task == Task::ending_jog;
}

void MarlinController::home() {
    begin(Task::chore);
    work_.orders = {Say{"G28"}};
    advance();
}

void MarlinController::unlock() {
    throw Refusal(tr("The machine is not locked."));
}

void MarlinController::set_position(Axes axes, Vec3 reads) {
    begin(Task::chore);
    zeros_.origin() = with_axes(zeros_.origin(), axes, pacer_.end() - reads);
    status_.note_zero(axes);
    work_.needs_fix = true;
    advance();
}

void MarlinController::select_work_system(int index) {
    if (index < 0 || index > 5) throw Refusal(tr("There is no such work system."));
    begin(Task::chore);
    zeros_.active = index;
    work_.needs_fix = true;
    advance();
}

void MarlinController::jog_to(Vec3 target, double feed) {
    if (work_.task != Task::steps || work_.orders.size() >= most_queued_jogs) begin(Task::steps);
    work_.orders.emplace_back(Go{target + zeros_.corner, feed});
    publish();
}

/// Nothing goes before the next tick, so a release that comes with the press is in time.
void MarlinController::jog_toward(Vec3 limit, double feed) {
    begin(Task::held_jog);
    work_.orders = {Go{limit + zeros_.corner, feed}};
    publish();
}

void MarlinController::cancel_jog() {
    if (!jogging()) return;
    work_.task = Task::ending_jog;
    work_.orders.clear();
    advance();
}

void MarlinController::run(std::shared_ptr<const gcode::Program> program, std::size_t first,
                           std::size_t last) {
    require_idle(status_);
    if (!status_.travel)
        refuse_blind_retracts(std::span(program->steps).subspan(first, last - first));
    begin(Task::job);
    script_.emplace(std::move(program), first, last, zeros_);
    status_.stream = {.phase = Streaming::Phase::running, .finished = first};
    work_.needs_fix = true;  // so that even an empty run leaves idle
    advance();
}

void MarlinController::pause() {
    if (status_.state == State::homing) return stop();
    if (jogging()) return cancel_jog();
    if (!known_.met || work_.task == Task::stopping) return;
    work_.holding = true;
    advance();
}

void MarlinController::resume() {
    if (status_.state != State::paused) throw Refusal(tr("The machine is not paused."));
    // The operator was shown the reason, if there is one.
    if (!status_.reason.empty()) work_.orders.pop_front();
    work_.holding = false;
    advance();
}

void MarlinController::stop() {
    if (phase_ == Phase::booting || phase_ == Phase::greeted) introduce();
    if (phase_ != Phase::talking) return;
    end_job(Streaming::Phase::stopped);
    status_.overrides = {};
    if (work_.homing != Homing::none) {
        // After M410 alone it would go on to home the next axis.
        exchange_.interrupt({"M112"});
        hang_up(
            tr("Homing was stopped by shutting the controller down. If it does not come back, "
               "switch it off and on."));
    } else {
        halt();
    }
    advance();
}

/// M410 does not brake, so steps may be lost. At rest there is no need of it.
void MarlinController::halt() {
    if (known_.moved || !known_.met) {
        exchange_.interrupt({"M410", "M5"});
        if (known_.met) status_.lose_position();
        known_.position_known = false;
        pacer_ = Pacer(pacer_.passed());
    } else {
        exchange_.interrupt({"M5"});
    }
    known_.feed.reset();
    // The urgent lines had no checksum, and may not have arrived.
    work_ = {.task = Task::stopping, .orders = {Say{"M5"}, Say{"M9"}}};
    if (!known_.met) work_.orders.emplace_back(Say{"M115"});
    reread();
}

void MarlinController::set_overrides(Overrides overrides) {
    status_.overrides = within_range(overrides);
    status_.overrides.spindle = 100;
}

void MarlinController::send_lines(const std::vector<std::string>& lines) {
    const std::vector<std::string> typed = check_typed(lines);
    begin(Task::typing);
    work_.typed.assign(typed.begin(), typed.end());
    advance();
}

/// M500 stores it, where the build has a memory.
void MarlinController::change_setting(const std::string& key, const std::string& value) {
    send_lines({known_.settings.line_to_change(key, value), "M500"});
}

}  // namespace reticle::marlin
