// All that the panel shows, as it was at one moment.
#pragma once

#include <filesystem>

#include "core/gcode/summary.hpp"
#include "core/marking/choice.hpp"
#include "core/procedures/alignment.hpp"
#include "core/procedures/calibrate.hpp"
#include "core/procedures/probing.hpp"
#include "core/procedures/table_map.hpp"
#include "core/shop/history.hpp"
#include "core/shop/journal.hpp"
#include "core/stock/verdict.hpp"

namespace reticle {

/// Where a program comes from.
struct Source {
    std::string name;
    std::function<std::string()> bytes;  ///< fetches it, on a worker
    std::filesystem::path file;          ///< empty if it is not one
};

struct OpenProgram : Source {
    std::shared_ptr<const gcode::Program> source;  ///< as the file has it
    std::shared_ptr<const marking::Figures> figures;
    std::map<std::uint32_t, std::string> prompts;
    Box2 source_extent;  ///< of its moves
    std::filesystem::path choice_file;

    marking::Choice choice;
    Arrangement arrangement;
    std::shared_ptr<const gcode::Program> program;  ///< with the chosen marks, and arranged
    gcode::Summary summary;
    Box2 extent;
    Box2 cut_extent;                             ///< without the rapids; empty if nothing is cut
    std::shared_ptr<const MachinePath> outline;  ///< in the program's own frame, to draw

    std::string fingerprint() const { return choice_file.stem().string(); }
};

struct Opening {
    std::string name;
    double fraction = 0;
};

struct OpeningFailure : Source {
    std::string why;
};

class LensSession;
struct DriftLog;
namespace watch {
struct CheckUp;
struct Report;
}  // namespace watch

/// Something that a simulated operator can be asked to do, such as laying a piece on the table.
struct Prop {
    std::string name;
    std::function<void()> set_out;
};

struct Message {
    std::string text;
    bool is_trouble = false;
    std::uint64_t number = 0;  ///< rises with each new one
};

struct StationSnapshot {
    MachineSnapshot machine;
    Profile profile;
    ToolRack rack;
    std::shared_ptr<Camera> camera;                  ///< none until one is chosen
    std::vector<std::shared_ptr<Camera>> overheads;  ///< as in the profile; none while it opens
    std::shared_ptr<const LensSession> lens_session;
    std::array<std::shared_ptr<Camera>, 2> watchers;  ///< as in the profile's WatchSetup
    std::shared_ptr<const watch::Report> watch;       ///< never null
    std::shared_ptr<const watch::CheckUp> check_up;   ///< the last
    std::shared_ptr<const DriftLog> drift;            ///< of the present job, or the last

    std::shared_ptr<const OpenProgram> program;
    std::optional<Opening> opening;
    std::optional<OpeningFailure> not_opened;  ///< until it is cancelled, or another is opened
    /// The latest, which may be a moment out of date; while a job runs, the job's.
    std::shared_ptr<const JobPlan> plan;

    Stock stock;
    std::optional<std::string> stock_given_for;  ///< the name of the program that was then open
    stock::Verdict verdict;                      ///< on the open program, cut from that stock
    std::shared_ptr<const Blueprint> blueprint;
    Alignment alignment;
    bool by_steps = false;  ///< the operator has taken over, or must
    std::vector<View> cut_line_views;
    std::vector<Vec2> marks_were;  ///< on the table, when the job that is being taken up was cut
    Vec2 start_point;              ///< in the program, of a start that the operator has chosen
    TableMap table;
    std::vector<View> backdrops;  ///< under its patches: overhead pictures, or a scan
    std::optional<CalibrationDraft> draft;
    std::uint64_t calibrations = 0;      ///< how many have been finished
    std::optional<SetterHeight> setter;  ///< only while it holds

    std::shared_ptr<const Journal> unfinished;  ///< the last job, unless it was done or given up
    bool offers_unfinished = false;             ///< it is from before this start, and unanswered
    std::shared_ptr<const History> history = std::make_shared<const History>();

    std::string activity;      ///< what the running procedure is at; empty when there is none
    bool looking = false;      ///< that procedure uses the camera
    bool finding_all = false;  ///< and is finding all the marks
    Message message;

    /// While calibrating it is the draft's, whose table points are plain machine positions.
    std::optional<Calibration> calibration() const { return draft ? draft->calibration : head(); }
    /// The head camera's calibration from `above` the stock's top, with its height as a work Z.
    std::optional<Calibration> head(double above = 0) const {
        if (!profile.calibration) return std::nullopt;
        Calibration head = profile.calibration->from(std::max(above, profile.calibration->height));
        head.height += stock.top();
        return head;
    }
    bool sees_from_above() const {
        return std::ranges::any_of(profile.overheads, &std::optional<Tie>::has_value,
                                   &Overhead::tie);
    }
    /// Each program may be for another stock, so the last one's thickness is only offered.
    bool knows_stock() const { return stock_given_for == (program ? program->name : ""); }
    stock::Blank blank() const {
        const bool known = knows_stock() && stock.thickness > 0;
        return {known ? std::optional(stock.thickness) : std::nullopt, stock.zero_on_table};
    }
    bool has_laser() const {
        return profile.laser.value_or(machine.controller.abilities.laser.value_or(false));
    }
    /// What the program cuts. With none, a piece is found for its zero, as if for a job in +X +Y.
    Box2 job() const {
        if (!program) return {{}, {50, 50}};
        return program->cut_extent.empty() ? program->extent : program->cut_extent;
    }
    void forget_pictures() {
        table.clear();
        backdrops.clear();
    }
    void forget_alignment() {
        alignment = Alignment(program ? program->program->marks : std::vector<Mark>{});
        by_steps = false;
        cut_line_views.clear();
    }
    /// Z zero may be the table's, and then only the program knows how tall the stock is.
    double safe_height() const {
        return std::max(profile.safe_height + stock.top(),
                        program ? program->summary.bounds.max.z : 0);
    }
    /// The camera is to place the job, though it may have no marks.
    bool is_sought() const { return machine.setup.sought && !machine.setup.ignore_marks; }
    bool plan_is_current() const { return plan && plan->revision == machine.setup.revision; }
    /// From the program's frame to the machine's, by camera or else by the work zero.
    Affine placement() const {
        return machine.setup.placement.value_or(
            Affine::shifting(machine.controller.offsets.origin.xy()));
    }
};

}  // namespace reticle
