// The record of jobs and alarms, and starting a job midway.
#include <ctime>
#include <utility>

#include "core/base/files.hpp"
#include "core/gcode/limits.hpp"
#include "core/procedures/station.hpp"

namespace reticle {
namespace {

namespace fs = std::filesystem;
using Phase = JobProgress::Phase;

constexpr Seconds journal_period = 1;
constexpr double no_zero = 0.01;

Journal journal_of(const StationSnapshot& now) {
    const OpenProgram& open = *now.program;
    const JobProgress& job = now.machine.job;
    const ControllerStatus& controller = now.machine.controller;
    const gcode::Program& whole = *job.plan->whole;
    Journal journal{.name = open.name,
                    .file = open.file,
                    .fingerprint = open.fingerprint(),
                    .arrangement = open.arrangement,
                    .cutting = job.under_way(),
                    .finished_line = job.finished_line,
                    .overrides = job.overrides,
                    .homed = controller.homed,
                    .work_system = job.plan->work_system,
                    .zero = controller.offsets.origin_of(job.plan->work_system),
                    .ignore_marks = now.machine.setup.ignore_marks};
    // The lift that is put first belongs to no line.
    const std::size_t step = std::min(job.reached.step, whole.steps.size() - 1);
    if (whole.steps[step].line != 0) journal.next = gcode::bookmark_at(whole, step);
    for (const std::optional<FoundMark>& mark : now.alignment.found) {
        if (mark && now.machine.setup.placement) journal.marks.push_back(mark->table);
    }
    if (journal.marks.empty()) journal.placement = now.machine.setup.placement;
    if (now.machine.setup.surface) journal.surface = *now.machine.setup.surface;
    return journal;
}

/// A loss of position wipes out what the journal is for, so from then on only the line changes.
Journal with_progress(Journal old, const Journal& fresh) {
    old.cutting = fresh.cutting;
    old.finished_line = fresh.finished_line;
    old.next = fresh.next;
    old.overrides = fresh.overrides;
    return old;
}

Vec2 point_before(const gcode::Program& program, std::size_t step) {
    while (step-- > 0) {
        if (const auto* move = std::get_if<gcode::Move>(&program.steps[step].action))
            return move->to.xy();
    }
    return {};
}

void settle(Machine& machine, Machine::Reply reply) {
    machine.await(std::move(reply));
    while (machine.snapshot().controller.state == State::busy) machine.loop().wait(0.01);
}

template <class Read>
auto read_if_there(const fs::path& path, Read read) -> std::optional<decltype(read(path))> {
    if (path.empty() || !fs::exists(path)) return std::nullopt;
    try {
        return read(path);
    } catch (const Refusal& refusal) {
        const fs::path kept = set_aside(path);
        fs::remove(path);
        throw Refusal(tr("A record of past jobs could not be read, and is kept as {}. {}",
                         kept.filename().string(), refusal.told()));
    }
}

}  // namespace

void Station::load_records() {
    attempt([this] {
        if (auto history = read_if_there(places_.history, read_history))
            state_.history = std::make_shared<const History>(std::move(*history));
    });
    attempt([this] {
        std::optional<Journal> journal = read_if_there(places_.journal, read_journal);
        if (!journal) return;
        const bool interrupted = std::exchange(journal->cutting, false);
        state_.unfinished = std::make_shared<const Journal>(*journal);
        state_.offers_unfinished = true;
        if (!interrupted) return;
        record({PastEvent::Kind::interrupted, journal->name, "", journal->finished_line});
        write_journal(places_.journal, *journal);
    });
}

void Station::record(PastEvent event) {
    event.time = std::time(nullptr);
    History history = *snapshot().history;
    history.insert(history.begin(), std::move(event));
    history.resize(std::min(history.size(), events_kept));
    change([&](StationSnapshot& s) { s.history = std::make_shared<const History>(history); });
    if (!places_.history.empty()) write_history(places_.history, history);
}

void Station::keep_records(const StationSnapshot& now) {
    const ControllerStatus& controller = now.machine.controller;
    if (std::exchange(alarms_, controller.alarms) != controller.alarms)
        record({PastEvent::Kind::alarm, "", controller.alarm});

    const JobProgress& job = now.machine.job;
    if (job.phase == Phase::none || job.number == recorded_job_ || !now.program) return;
    if (job.under_way()) {
        const bool due =
            job.number != journalled_job_ || machine_.loop().now() - journalled_ >= journal_period;
        if (due) keep_journal(now);
        return;
    }
    recorded_job_ = job.number;
    const PastEvent::Kind kind = job.phase == Phase::done ? PastEvent::Kind::done
                                 : job.failure            ? PastEvent::Kind::failed
                                                          : PastEvent::Kind::stopped;
    attempt([&] { job.phase == Phase::done ? forget_journal() : keep_journal(now); });
    record({kind, now.program->name, job.failure ? job.failure->told() : "", job.finished_line,
            job.seconds_run});
}

void Station::keep_journal(const StationSnapshot& now) {
    journalled_ = machine_.loop().now();
    if (now.machine.job.plan->whole->steps.empty()) return;
    const bool same_job =
        std::exchange(journalled_job_, now.machine.job.number) == now.machine.job.number &&
        now.unfinished;
    journal_epoch_ = now.machine.job.epoch;
    Journal journal = journal_of(now);
    if (same_job && !now.machine.job.under_way()) journal = with_progress(*now.unfinished, journal);
    if (same_job && journal == *now.unfinished) return;
    change([&](StationSnapshot& s) {
        s.unfinished = std::make_shared<const Journal>(journal);
        s.offers_unfinished = false;
    });
    if (!places_.journal.empty()) write_journal(places_.journal, journal);
}

void Station::forget_journal() {
    change([](StationSnapshot& s) {
        s.unfinished.reset();
        s.offers_unfinished = false;
    });
    if (!places_.journal.empty()) fs::remove(places_.journal);
}

void Station::give_up_unfinished() {
    chores_.post([this] { attempt([this] { forget_journal(); }); });
}

void Station::carry_on() {
    const StationSnapshot now = snapshot();
    if (!now.unfinished) return;
    const Journal journal = *now.unfinished;
    const bool is_open = now.program && now.program->fingerprint() == journal.fingerprint &&
                         now.program->arrangement == journal.arrangement;
    if (is_open) return chores_.post([=, this] { attempt([&] { take_up(journal); }); });

    const auto bytes = [this, journal] {
        std::string text = journal.file.empty() && sample
                               ? sample()
                               : read_file(journal.file, gcode::most_file_bytes);
        if (marking::choice_file({}, text).stem() != journal.fingerprint) {
            throw Refusal(
                tr("The file has changed since it was cut, so its lines are not the same. Open it, "
                   "and choose where to start."));
        }
        return text;
    };
    open({journal.name, bytes, journal.file}, journal.arrangement, [=, this] { take_up(journal); });
}

void Station::take_up(const Journal& journal) {
    const ControllerStatus controller = machine_.snapshot().controller;
    const bool same_place = journal.homed && controller.homed;
    Start start = start_for(journal);
    const std::optional<Affine> placed = machine_.snapshot().setup.placement;
    if (placed && journal.placement && *placed != *journal.placement) {
        start.caution =
            tr("The job has been placed afresh since it was cut. Check that the line follows the "
               "old cut.");
    }
    const auto program = snapshot().program->program;
    const Vec2 point = journal.next.line == 0
                           ? Vec2{}
                           : point_before(*program, gcode::step_at(*program, journal.next));
    // A cut that had been slowed down must not come back at full speed.
    if (journal.overrides != controller.overrides)
        machine_.change_overrides([wanted = journal.overrides](Overrides& now) { now = wanted; });
    if (journal.ignore_marks) machine_.await(machine_.forget_placement(true));
    if (!placed && !journal.marks.empty()) machine_.await(machine_.seek());
    if (!placed && journal.placement) {
        // Like a work zero, the piece's place holds for as long as the machine's position does.
        const bool holds = same_place || journal_epoch_ == controller.epoch;
        machine_.await(holds ? machine_.place(*journal.placement, controller.epoch)
                             : machine_.seek());
    }
    if (journal.surface && !machine_.snapshot().setup.surface) {
        // With an epoch that is not the controller's, it serves only where homing ties it down.
        Surface surface = *journal.surface;
        surface.epoch = controller.epoch - 1;
        machine_.await(machine_.set_surface(std::make_shared<const Surface>(std::move(surface))));
    }
    machine_.await(
        machine_.start_from(journal.next.line == 0 ? std::nullopt : std::optional(start)));
    change([&](StationSnapshot& s) {
        s.start_point = point;
        s.marks_were = same_place ? journal.marks : std::vector<Vec2>{};
        s.offers_unfinished = false;
    });
}

/// Goes back to the job's work system, and says what its zero should be.
Start Station::start_for(const Journal& journal) {
    const MachineSnapshot now = machine_.snapshot();
    const ControllerStatus& controller = now.controller;
    require_idle(controller);
    if (controller.offsets.active != journal.work_system)
        settle(machine_, machine_.select_work_system(journal.work_system));

    const bool homed_both_times = journal.homed && controller.homed;
    if (!homed_both_times && journal_epoch_ != controller.epoch) {
        return {journal.next,
                journal.marks.empty() && !journal.placement
                    ? tr("The machine lost its position, and homing has not restored it. X, Y and "
                         "Z must be zeroed again exactly where they were.")
                    : tr("The machine lost its position, and homing has not restored it. Z must be "
                         "zeroed on the stock again.")};
    }
    // Marlin keeps no zero, and a board whose memory was wiped has none.
    const bool forgotten = length(controller.offsets.origin_of(journal.work_system)) < no_zero;
    if (homed_both_times && forgotten) settle(machine_, machine_.restore_zero(journal.zero));
    return {journal.next, "", journal.zero};
}

void Station::start_at(const std::function<gcode::Bookmark(const gcode::Program&)>& find) {
    chores_.post([this, find] {
        attempt([&] {
            const std::shared_ptr<const OpenProgram> open = snapshot().program;
            if (!open) return;
            const gcode::Bookmark start = find(*open->program);
            const Vec2 point = point_before(*open->program, gcode::step_at(*open->program, start));
            change([&](StationSnapshot& s) { s.start_point = point; });
            machine_.start_from(Start{start});
        });
    });
}

void Station::start_from_line(std::uint32_t line) {
    start_at([line](const gcode::Program&) { return gcode::Bookmark{line}; });
}

void Station::start_near(Vec2 program_xy) {
    start_at([program_xy](const gcode::Program& program) {
        const std::optional<std::size_t> step = gcode::step_near(program, program_xy);
        if (!step) throw Refusal(tr("This program cuts nothing."));
        return gcode::bookmark_at(program, *step);
    });
}

void Station::put_last_job_away() {
    give_up_unfinished();
    machine_.start_from({});
    if (!machine_.snapshot().setup.surface) return;
    machine_.set_surface({});
    tell(tr("The height map was the last piece's, and is no longer in use."), true);
}

void Station::next_sheet(Press press) {
    const StationSnapshot last = snapshot();
    if (!last.program || last.machine.job.under_way()) return;
    put_last_job_away();
    forget_alignment(last.machine.setup.ignore_marks);
    opened(*last.program);

    std::vector<Vec2> were;
    for (const std::optional<FoundMark>& mark : last.alignment.found) {
        if (mark) were.push_back(mark->table);
    }
    change([&](StationSnapshot& s) { s.marks_were = were; });
    if (were.empty()) return;
    last.alignment.began_above() ? find_marks_from_above(press) : find_marks_again(press);
}

}  // namespace reticle
