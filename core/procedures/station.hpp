// Everything that the panel shows and does, with no screen in it. No call waits: procedures run
// on one worker, files and planning on another, and the outcome shows in the next snapshot.
// station.cpp keeps the books, station_program.cpp opens programs, and station_camera.cpp starts
// the procedures.
#pragma once

#include <filesystem>

#include "core/base/worker.hpp"
#include "core/gcode/summary.hpp"
#include "core/machine/profile.hpp"
#include "core/marking/choice.hpp"
#include "core/procedures/alignment.hpp"
#include "core/procedures/calibrate.hpp"
#include "core/procedures/table_map.hpp"

namespace reticle {

struct OpenProgram {
    std::string name;
    std::function<std::string()> bytes;            ///< fetches the file again
    std::shared_ptr<const gcode::Program> source;  ///< as the file has it
    std::shared_ptr<const marking::Figures> figures;
    Box2 extent;  ///< of its moves
    marking::Choice choice;
    std::filesystem::path choice_file;

    std::shared_ptr<const gcode::Program> program;  ///< with the chosen marks
    gcode::Summary summary;
    std::shared_ptr<const MachinePath> outline;  ///< in the program's own frame, to draw
};

struct Opening {
    std::string name;
    double fraction = 0;
};

struct OpeningFailure {
    std::string name;
    std::string why;
    std::function<std::string()> bytes;
};

/// Where a station keeps things.
struct Places {
    std::filesystem::path profile;
    std::filesystem::path mark_choices;  ///< a folder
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
    std::shared_ptr<Camera> camera;  ///< none until one is chosen

    std::shared_ptr<const OpenProgram> program;
    std::optional<Opening> opening;
    std::optional<OpeningFailure> not_opened;  ///< until it is cancelled, or another is opened
    /// The latest, which may be a moment out of date; while a job runs, the job's.
    std::shared_ptr<const JobPlan> plan;

    Alignment alignment;
    bool by_steps = false;  ///< the operator has taken over, or must
    std::vector<View> cut_line_views;
    TableMap table;
    std::optional<CalibrationDraft> draft;
    std::uint64_t calibrations = 0;  ///< how many have been finished

    std::string activity;      ///< what the running procedure is at; empty when there is none
    bool finding_all = false;  ///< that procedure is finding all the marks
    Message message;

    /// While calibrating it is the draft's, whose table points are plain machine positions.
    std::optional<Calibration> calibration() const {
        return draft ? draft->calibration : profile.calibration;
    }
    void forget_alignment() {
        alignment = Alignment(program ? program->program->marks : std::vector<Mark>{});
        by_steps = false;
        cut_line_views.clear();
    }
    bool plan_is_current() const { return plan && plan->revision == machine.setup.revision; }
};

class Station {
public:
    Station(Machine& machine, Profile profile, Places places);
    ~Station();

    Machine& machine() const { return machine_; }
    StationSnapshot snapshot() const;
    void tell(const std::string& text, bool is_trouble = false);

    /// If it is refused or cancelled, the program that was open stays open.
    void open_program(const std::string& name, std::function<std::string()> bytes);
    void open_file(const std::filesystem::path& path);
    void cancel_opening();
    /// The choice is remembered for that file.
    void choose_marks(std::function<void(marking::Choice&)> change);

    void change_profile(const std::function<void(Profile&)>& change);
    void change_rack(const std::function<void(ToolRack&)>& change);
    /// `open` runs on a worker, since letting go of the old camera can take a moment.
    void use_camera(std::function<std::shared_ptr<Camera>()> open);

    /// Finds the marks that are left, or only the next; after the last it shows the cut line.
    void find_marks(Press press, bool only_next);
    void take_mark_at_crosshair(Press press);
    void forget_alignment(bool ignore_marks = false);
    void scan_sheet(Press press);

    void move_camera_to(Press press, Vec2 table);

    void learn_optics(Press press);
    void make_dot(Press press);
    void find_dot(Press press, bool at_crosshair);
    void save_calibration(const Calibration& calibration);
    void abandon_calibration();

    /// Called on a worker with each program that has been opened, or given other marks.
    std::function<void(const OpenProgram&)> opened = [](const OpenProgram&) {};

private:
    template <class Change>
    void change(const Change& apply) {
        const std::scoped_lock lock(mutex_);
        apply(state_);
    }

    void attempt(const std::function<void()>& deed);
    OpenProgram read(const std::string& name, const std::function<std::string()>& bytes,
                     const gcode::ReadOptions& options);
    void adopt(OpenProgram program);
    void read_again();
    void load_rack();

    void act(Press press, const std::function<void(Rig&, StationSnapshot&)>& procedure);
    void align(Press press, const std::function<void(Eye&, Alignment&)>& find);
    void finish_alignment(Eye& eye, Alignment& alignment, const StationSnapshot& before);
    Eye eye_for(Rig& rig, const std::optional<Calibration>& calibration);

    void keep_house();
    void replan(const StationSnapshot& now);
    void add_resting_view(const StationSnapshot& now);

    Machine& machine_;
    Places places_;
    std::atomic<std::uint64_t> openings_ = 0;
    mutable std::mutex mutex_;  ///< guards state_
    StationSnapshot state_;

    // The housekeeper's own.
    std::uint64_t epoch_ = 0;
    Seconds viewed_rest_ = -infinity;
    Vec3 planned_rates_;

    Worker chores_;
    Worker procedures_;
    std::jthread housekeeper_;
};

}  // namespace reticle
