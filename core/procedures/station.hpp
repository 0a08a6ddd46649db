// Everything that the panel shows and does, with no screen in it. No call waits: procedures run
// on one worker, files and planning on another, and the outcome shows in the next snapshot.
// station.cpp keeps the books, station_program.cpp opens programs, station_journal.cpp records and
// takes up jobs, and station_camera.cpp and station_hands.cpp start the procedures.
#pragma once

#include "core/base/worker.hpp"
#include "core/procedures/station_snapshot.hpp"

namespace reticle {

/// Where a station keeps things.
struct Places {
    std::filesystem::path profile;
    std::filesystem::path mark_choices;  ///< a folder
    std::filesystem::path journal;       ///< this and the next may be empty, to keep none
    std::filesystem::path history;
};

/// What the operator has set out for the tool to touch.
enum class Probed { plate, block, setter, surface };

class Station {
public:
    Station(Machine& machine, Profile profile, Places places);
    ~Station();

    Machine& machine() const { return machine_; }
    StationSnapshot snapshot() const;
    void tell(const std::string& text, bool is_trouble = false);

    /// If it is refused or cancelled, the program that was open stays open.
    void open_program(const std::string& name, const std::function<std::string()>& bytes);
    /// `bytes` may stand in for a plain read.
    void open_file(const std::filesystem::path& path,
                   const std::function<std::string()>& bytes = {});
    void cancel_opening();
    /// The choice is remembered for that file.
    void choose_marks(std::function<void(marking::Choice&)> change);

    void arrange(std::function<void(Arrangement&)> change);

    void start_from_line(std::uint32_t line);
    void start_near(Vec2 program_xy);
    /// Makes the unfinished job the one to cut, from where it had got to. Nothing moves.
    void carry_on();
    void give_up_unfinished();
    /// Forgets all that belonged to the last sheet, and looks for the marks where they were.
    void next_sheet(Press press);

    void change_profile(const std::function<void(Profile&)>& change);
    void change_rack(const std::function<void(ToolRack&)>& change);
    /// `open` runs on a worker, since letting go of the old camera can take a moment.
    void use_camera(std::function<std::shared_ptr<Camera>()> open);

    /// Finds the marks that are left, or only the next; after the last it shows the cut line.
    void find_marks(Press press, bool only_next);
    /// The same, starting from where the first mark last was: on this sheet, or the one before.
    void find_marks_again(Press press);
    void take_mark_at_crosshair(Press press);
    void forget_alignment(bool ignore_marks = false);
    void scan_sheet(Press press);

    void move_camera_to(Press press, Vec2 table);
    void move_tool_to(Press press, Vec2 table, std::optional<double> machine_z = {});
    void park(Press press);
    void trace_outline(Press press);
    void follow_with_camera(Press press);
    void step_away(Press press);
    void come_back(Press press);

    void probe_plate(Press press);
    void probe_corner(Press press, Corner corner);
    void measure_tool(Press press, bool is_new);
    void probe_surface(Press press, Surface grid);

    void learn_optics(Press press);
    void make_dot(Press press);
    void find_dot(Press press, bool at_crosshair);
    void save_calibration(const Calibration& calibration);
    void abandon_calibration();

    /// Called on a worker with each program that has been opened, given other marks, or a new
    /// sheet.
    std::function<void(const OpenProgram&)> opened = [](const OpenProgram&) {};

    /// Called before probing, and with none after it, for a simulated operator to set the thing
    /// out.
    std::function<void(std::optional<Probed>, const ProbeKit&, Corner)> probing;
    /// Gives the program that came from no file.
    std::function<std::string()> sample;

private:
    template <class Change>
    void change(const Change& apply) {
        const std::scoped_lock lock(mutex_);
        apply(state_);
    }

    void attempt(const std::function<void()>& deed);
    void open(
        const Source& source, const Arrangement& arrangement = {},
        const std::function<void()>& then = [] {});
    OpenProgram read(const Source& source, const Arrangement& arrangement,
                     const gcode::ReadOptions& options);
    void adopt(OpenProgram program);
    void read_again();
    void load_rack();

    void load_records();
    void keep_records(const StationSnapshot& now);
    void keep_journal(const StationSnapshot& now);
    void forget_journal();
    void record(PastEvent event);
    void start_at(const std::function<gcode::Bookmark(const gcode::Program&)>& find);
    void take_up(const Journal& journal);
    Start start_for(const Journal& journal);

    void begin(bool looking, const std::function<void(StationSnapshot&)>& procedure);
    static const MachinePath& planned_path(const StationSnapshot& now);
    void announce(const std::string& activity);
    void work(Press press, During during,
              const std::function<void(Hands&, const StationSnapshot&)>& procedure);
    void probe(Press press, During during, Probed probed, Corner corner,
               const std::function<void(Hands&, const StationSnapshot&)>& procedure);
    void act(Press press, const std::function<void(Rig&, StationSnapshot&)>& procedure,
             During during = During::no_job);
    void align(Press press, const std::function<void(Eye&, Alignment&)>& find);
    void find_the_rest(Eye& eye, Alignment& alignment, align::Material material);
    void finish_alignment(Eye& eye, Alignment& alignment, const StationSnapshot& before);
    Eye eye_for(Rig& rig, const std::optional<Calibration>& calibration);

    void keep_house();
    void replan(const StationSnapshot& now);
    void trace_route(const MachineSnapshot& now);
    void add_resting_view(const StationSnapshot& now);

    Machine& machine_;
    Places places_;
    std::atomic<std::uint64_t> openings_ = 0;
    /// The controller's, for the unfinished job; at first one that it never has.
    std::atomic<std::uint64_t> journal_epoch_ = ~std::uint64_t{0};
    mutable std::mutex mutex_;  ///< guards state_
    StationSnapshot state_;

    // The housekeeper's own.
    std::uint64_t epoch_ = 0;
    Seconds viewed_rest_ = -infinity;
    Vec3 planned_rates_;
    Route traced_;
    std::uint64_t alarms_ = 0;
    std::uint64_t recorded_job_ = 0;
    std::uint64_t journalled_job_ = 0;
    Seconds journalled_ = -infinity;

    Worker chores_;
    Worker procedures_;
    std::jthread housekeeper_;
};

}  // namespace reticle
