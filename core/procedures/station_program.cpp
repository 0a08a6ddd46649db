// Opening a program, and choosing its marks.
#include "core/base/files.hpp"
#include "core/base/log.hpp"
#include "core/gcode/limits.hpp"
#include "core/gcode/reader.hpp"
#include "core/procedures/station.hpp"

namespace reticle {
namespace {

/// The rest is for the summary, the figures and the outline.
constexpr double share_of_reading = 0.85;

OpenProgram with_choice(OpenProgram open, std::optional<marking::Choice> choice) {
    open.program = choice ? std::make_shared<const gcode::Program>(
                                marking::apply(*open.source, *open.figures, *choice))
                          : open.source;
    open.choice = choice ? std::move(*choice) : marking::own_choice(*open.source);
    open.summary = gcode::summarize(*open.program);
    if (open.extent.empty()) {
        const Box3 bounds = choice ? gcode::summarize(*open.source).bounds : open.summary.bounds;
        open.extent = bounds.empty() ? Box2{{}, {}} : footprint(bounds);
    }
    open.outline = std::make_shared<const MachinePath>(outline_of(*open.program));
    return open;
}

}  // namespace

void Station::open_program(const std::string& name, std::function<std::string()> bytes) {
    const StationSnapshot now = snapshot();
    if (!now.activity.empty()) return tell(tr("The camera is at work. Stop it first."), true);
    const std::uint64_t number = ++openings_;  // which cancels any earlier one
    change([&](StationSnapshot& s) { s.opening = Opening{name}; });

    chores_.post([=, this, bytes = std::move(bytes),
                  options = read_options(now.profile, now.rack)]() mutable {
        options.progress = [=, this](double fraction) {
            if (openings_ != number) throw Stopped();
            change([&](StationSnapshot& s) {
                s.opening = Opening{name, fraction * share_of_reading};
            });
        };
        std::optional<OpeningFailure> failure;
        try {
            OpenProgram open = read(name, bytes, options);
            options.progress(1 / share_of_reading);
            adopt(std::move(open));
            opened(*snapshot().program);
            log_info("Opened " + name);
        } catch (const Stopped&) {
            log_info("Gave up opening " + name);
        } catch (const Refusal& refusal) {
            failure = {name, refusal.told(), bytes};
        } catch (const std::exception& error) {
            failure = {name, std::string(tr("It could not be read: ")) + error.what(), bytes};
        }
        if (failure) log_warning(name + ": " + failure->why);
        change([&](StationSnapshot& s) {
            if (openings_ != number) return;
            s.opening.reset();
            s.not_opened = failure;
        });
    });
}

void Station::open_file(const std::filesystem::path& path) {
    open_program(path.filename().string(),
                 [path] { return read_file(path, gcode::most_file_bytes); });
}

void Station::cancel_opening() {
    ++openings_;
    change([](StationSnapshot& s) {
        s.opening.reset();
        s.not_opened.reset();
    });
}

OpenProgram Station::read(const std::string& name, const std::function<std::string()>& bytes,
                          const gcode::ReadOptions& options) {
    OpenProgram open{.name = name, .bytes = bytes};
    {
        const std::string text = bytes();
        open.choice_file = marking::choice_file(places_.mark_choices, text);
        open.source = std::make_shared<const gcode::Program>(gcode::read_program(text, options));
    }
    open.figures = std::make_shared<const marking::Figures>(marking::find_figures(*open.source));
    if (!std::filesystem::exists(open.choice_file)) return with_choice(open, {});
    try {
        return with_choice(open, marking::read_choice(open.choice_file));
    } catch (const Refusal& refusal) {
        set_aside(open.choice_file);
        tell(tr("The marks that were chosen for this file cannot be used; choose them again. ") +
                 refusal.told(),
             true);
        return with_choice(open, {});
    }
}

void Station::adopt(OpenProgram program) {
    auto open = std::make_shared<const OpenProgram>(std::move(program));
    machine_.await(machine_.load(open->program));
    std::shared_ptr<const JobPlan> old_plan;  // freed outside the lock
    change([&](StationSnapshot& s) {
        s.program.swap(open);
        s.plan.swap(old_plan);
        s.forget_alignment();
        s.table.clear();
    });
}

void Station::choose_marks(std::function<void(marking::Choice&)> change_them) {
    chores_.post([this, change_them = std::move(change_them)] {
        attempt([&] {
            const StationSnapshot now = snapshot();
            if (!now.program || !now.activity.empty()) return;
            marking::Choice choice = now.program->choice;
            change_them(choice);
            adopt(with_choice(*now.program, choice));
            opened(*snapshot().program);
            marking::write_choice(now.program->choice_file, choice);
        });
    });
}

/// What was read under other settings may mean something else now, or may now be readable.
void Station::read_again() {
    const StationSnapshot now = snapshot();
    if (now.program) machine_.load(nullptr);
    change([](StationSnapshot& s) {
        s.program.reset();
        s.plan.reset();
        s.forget_alignment();
    });
    if (now.not_opened) return open_program(now.not_opened->name, now.not_opened->bytes);
    if (now.program) open_program(now.program->name, now.program->bytes);
}

}  // namespace reticle
