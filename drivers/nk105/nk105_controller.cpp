#include "drivers/nk105/nk105_controller.hpp"

namespace reticle::nk105 {
namespace {

constexpr Seconds tick_period = 0.01;
/// For a Stop or a Pause to show, besides the screen's lag.
constexpr Seconds brake_patience = 4;
/// How long the real pendant must have been left alone before Reticle tidies up on it.
constexpr Seconds courtesy = 1;
/// For the spindle to show as off after a Stop, before the operator is told.
constexpr Seconds spindle_patience = 10;

std::string spindle_warning() {
    return tr("The spindle may still be turning. Switch it off on the pendant.");
}

}  // namespace

Nk105Controller::Nk105Controller(Loop& loop, Devices devices,
                                 std::shared_ptr<const PendantSetup> setup)
    : loop_(loop),
      setup_(setup ? *setup : PendantSetup{}),
      carrier_(std::move(devices.carrier)),
      relay_(loop, std::move(devices.keys),
             [this](KeyBits down, KeyBits pressed) { hear(down, pressed); }),
      watch_(loop, std::move(devices.screen), setup_),
      fingers_(loop, setup_, relay_, watch_, [this](Stroke stroke) {
          if (page().kind == Page::Kind::main) reckoning_.note(stroke);
      }) {
    status_.firmware = "NK105";
    status_.features = {
        .hold = true, .flood = false, .typing = false, .diagonals = false, .corrections = false};
    status_.abilities = gcode::abilities_of(gcode::Dialect::nk105);
    status_.can_home = true;
    status_.reach = setup_.travel;
    status_.limits.rapid = infinity;
    status_.limits.max_rate = setup_.max_rate;
    status_.pendant = std::move(setup);
    publish();
    loop_.every(tick_period, [this] { tick(); });
}

void Nk105Controller::tick() {
    if (tutor_) teach();
    relay_.tune(tutor_ ? tutor_->baud() : setup_.baud);
    relay_.keep_time();
    const bool has_seen = watch_.keep_time();
    keep_contact();
    if (has_seen && in_contact_) see();
    advance_brake();
    mind_spindle();
    if (stroke_ && stroke_->advance()) stroke_.reset();
    if (!brake_ || brake_->key != PendantKey::stop) advance_errand();
    publish();
}

bool Nk105Controller::can_press() const {
    return !tutor_ && relay_.is_open() && knows(setup_, {{PendantKey::stop}, {PendantKey::pause}});
}

std::string Nk105Controller::why_offline() const {
    if (tutor_) return tr("The pendant is being learned. Finish that, or cancel it.");
    if (!setup_.baud || !knows(setup_, {{PendantKey::stop}, {PendantKey::pause}})) {
        return tr(
            "Reticle does not know this pendant's Stop and Pause keys yet. Learn them on the "
            "Pendant screen.");
    }
    if (!relay_.trouble().empty()) return relay_.trouble();
    return watch_.is_fresh() || watch_.is_awaited() ? "" : watch_.trouble();
}

void Nk105Controller::keep_contact() {
    const bool had_contact = std::exchange(in_contact_, can_press() && watch_.is_fresh());
    // Nothing reaches the controller in a lesson, so nothing can have moved.
    if (in_contact_ || !had_contact || tutor_) return;

    const bool at_work = errand_ || run_;
    if (at_work) abandon(why_offline());
    if (at_work && can_press()) brake(PendantKey::stop);
    if (at_work && !can_press())
        status_.tell(tr("The machine may still be moving. Use the pendant's Stop."));
    write_off_dials();
    dials_.forget();
    reckoning_.lose();
}

void Nk105Controller::see() {
    const bool asks = page().kind == Page::Kind::question;
    const bool has_read_position = status_.reported > 0;
    if (!std::exchange(was_asking_, asks) && asks && has_read_position) {
        const std::string why = tr("The controller has restarted, and the position is lost.");
        if (errand_ || run_) abandon(why);
        status_.raise_alarm(why);
        status_.spindle_on = false;
        write_off_dials();
        reckoning_.lose();
    }
    const std::uint64_t epoch = status_.epoch;
    reckoning_.see(page(), fingers_.is_settled(), loop_.now());
    if (status_.epoch != epoch && errand_ && !errand_->tidies) {
        abandon(lost_position());
        brake(PendantKey::stop);
    }
    if (page().kind != Page::Kind::main) return;
    // A word that is not known may mean that it turns.
    status_.spindle_on = page().spindle != Page::Spindle::off;
    if (run_ && !run_->held_for().empty() && !brake_ && page().is_at_work()) give_up_held_run();
    if (!page().shows(Page::Activity::paused)) resuming_ = false;
    // It is never pressed twice: had the first counted, the second might run the job again.
    if (resuming_ && !stroke_ && fingers_.is_settled()) {
        resuming_ = false;
        status_.tell(tr("The machine is still paused. Press Resume again."));
    }
}

/// The operator may have started the very file, which Resume would then cut a second time.
void Nk105Controller::give_up_held_run() {
    const bool may_be_ours = run_->has_pressed_start();
    abandon(tr("The machine has moved while the job waited, so Reticle gave the job up."));
    if (may_be_ours) brake(PendantKey::stop);
}

void Nk105Controller::begin(State shown_as, Task task, bool tidies) {
    errand_.emplace(Errand{shown_as, std::move(task), tidies});
    publish();
}

void Nk105Controller::advance_errand() {
    const bool is_untidy = dials_.are_borrowed() || can_stop_spindle();
    if (!errand_ && is_untidy && fingers_.is_settled() && !page().is_at_work() &&
        loop_.now() - relay_.last_touch() > courtesy) {
        begin(State::busy, tidy(), true);
    }
    if (!errand_) return;
    try {
        if (!errand_->task.advance()) return;
        errand_.reset();
        if (status_.stream.phase == Streaming::Phase::running) return;
        if (file_runs() && status_.stream.phase != Streaming::Phase::done) owe_spindle_off();
        run_.reset();
    } catch (const Refusal& refusal) {
        const bool was_tidying = errand_->tidies;
        const bool is_quiet = page().is_idle() && fingers_.is_settled();
        abandon(refusal.told());
        if (!is_quiet) brake(PendantKey::stop);
        if (was_tidying) write_off_dials();
    }
}

void Nk105Controller::drop_errand() {
    if (errand_ && !is_following()) fingers_.distrust_screen();
    errand_.reset();
    stroke_.reset();
    steps_.clear();
    jog_held_ = resuming_ = false;
    relay_.release();
    if (reckoning_.is_homing()) reckoning_.lose();
}

void Nk105Controller::abandon(const std::string& why) {
    drop_errand();
    if (file_runs()) owe_spindle_off();
    if (run_) {
        status_.stream.phase = Streaming::Phase::failed;
        status_.stream.failure = why;
    }
    run_.reset();
    status_.tell(why);
}

void Nk105Controller::write_off_dials() {
    if (dials_.are_borrowed()) status_.tell(dials_.write_off());
}

void Nk105Controller::owe_spindle_off() {
    spindle_debt_ = SpindleDebt{loop_.now()};
}

bool Nk105Controller::can_stop_spindle() const {
    return spindle_debt_ && in_contact_ && page().is_idle();
}

void Nk105Controller::mind_spindle() {
    if (!spindle_debt_ || brake_) return;
    if (page().spindle == Page::Spindle::off && fingers_.is_settled()) return spindle_debt_.reset();
    const bool is_overdue = loop_.now() - spindle_debt_->since > spindle_patience;
    if (is_overdue && !errand_ && status_.spindle_on &&
        !std::exchange(spindle_debt_->is_told, true))
        status_.tell(spindle_warning());
}

Task Nk105Controller::tidy() {
    co_await fingers_.settle();
    co_await fingers_.back_to_main();
    try {
        if (spindle_debt_) co_await mover_.stop_spindle();
    } catch (const Refusal& refusal) {
        // It is the operator's now, and the dials must go back all the same.
        spindle_debt_.reset();
        status_.tell(spindle_warning() + " " + refusal.told());
    }
    co_await fingers_.settle();
    co_await dials_.give_back();
}

void Nk105Controller::brake(PendantKey key) {
    // It is not known that the controller's Stop ends the spindle.
    if (key == PendantKey::stop) owe_spindle_off();
    brake_.emplace(Brake{key, press_until_shown(key)});
    advance_brake();
}

Task Nk105Controller::press_until_shown(PendantKey key) {
    const Seconds since = loop_.now();
    const auto has_shown = [&] {
        const bool at_rest = key == PendantKey::stop ? page().is_idle() : page().is_at_rest();
        return at_rest && fingers_.is_settled() && watch_.seen_at() > since;
    };
    const std::function<bool()> is_over = [&] {
        return has_shown() || !can_press() ||
               loop_.now() - since > brake_patience + setup_.screen_lag;
    };
    co_await fingers_.insist(key, is_over);
    if (has_shown() || !in_contact_ || page().is_idle()) co_return;
    throw Refusal(key == PendantKey::stop
                      ? tr("The pendant does not show that the machine has stopped. If it is "
                           "moving, use the emergency stop.")
                      : tr("The pendant did not show a pause, so Reticle pressed Stop. Check the "
                           "screen's word for a pause."));
}

void Nk105Controller::advance_brake() {
    try {
        if (brake_ && brake_->task.advance()) brake_.reset();
    } catch (const Refusal& refusal) {
        const PendantKey key = brake_->key;
        brake_.reset();
        abandon(refusal.told());
        key == PendantKey::pause ? brake(PendantKey::stop) : write_off_dials();
    }
}

std::pair<State, std::string> Nk105Controller::state_now() const {
    if (!in_contact_) {
        std::string why = why_offline();
        return {why.empty() ? State::connecting : State::offline, std::move(why)};
    }
    const bool held = run_ && !run_->held_for().empty();
    if (brake_)
        return {brake_->key == PendantKey::pause || held ? State::pausing : State::stopping, ""};
    if (page().shows(Page::Activity::paused) && !resuming_) {
        const bool by_program = run_ && run_->is_at_program_pause();
        return {State::paused, by_program ? tr("The program has paused the job.") : ""};
    }
    if (held && (errand_ || dials_.are_borrowed() || can_stop_spindle()))
        return {State::pausing, ""};
    if (errand_) return {errand_->shown_as, ""};
    if (held) return {State::paused, run_->held_for()};

    if (page().kind == Page::Kind::question) {
        return {State::alarm, tr("The controller has just been switched on. Home the machine, or "
                                 "unlock it.")};
    }
    if (page().kind != Page::Kind::main)
        return {State::busy,
                tr("The pendant is not on its main page. Press Stop to go back to it.")};
    if (page().shows(Page::Activity::homing)) return {State::homing, ""};
    if (page().is_at_work()) return {State::running, ""};
    const bool is_free = fingers_.is_settled() && reckoning_.is_still() && !stroke_ &&
                         !dials_.are_borrowed() && !spindle_debt_;
    return {is_free ? State::idle : State::busy, ""};
}

void Nk105Controller::publish() {
    std::tie(status_.state, status_.reason) = state_now();

    PendantView view{.screen_is_fresh = watch_.is_fresh(),
                     .pendant_is_heard = relay_.hears_pendant()};
    if (std::isfinite(watch_.seen_at())) view.screen = page().screen;
    if (tutor_) view.lesson = tutor_->lesson();
    if (!status_.pendant_view || *status_.pendant_view != view)
        status_.pendant_view = std::make_shared<const PendantView>(std::move(view));
}

}  // namespace reticle::nk105
