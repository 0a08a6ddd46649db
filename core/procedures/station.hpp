// Everything that the panel shows and does, with no screen in it. No call waits: procedures run
// on one worker, files and planning on another, and the outcome shows in the next snapshot.
// station.cpp keeps the books, station_program.cpp opens programs, station_journal.cpp records and
// takes up jobs, station_overhead.cpp sets up overhead cameras, station_pieces.cpp finds and places
// pieces, station_watch.cpp and station_drift.cpp look for lost steps, and station_camera.cpp and
// station_hands.cpp start the other procedures.
#pragma once

#include "core/base/worker.hpp"
#include "core/gcode/dialect.hpp"
#include "core/procedures/station_snapshot.hpp"
#include "core/stock/check.hpp"

namespace reticle {

class DriftCheck;
class Sentry;
struct Rings;
struct Survey;
namespace vision {
struct Board;
}
namespace watch {
enum class Answer;
}

/// Where a station keeps things.
struct Places {
    std::filesystem::path profile;
    std::filesystem::path mark_choices;  ///< a folder
    std::filesystem::path journal;       ///< this and the next may be empty, to keep none
    std::filesystem::path history;
    std::filesystem::path watch_logs;  ///< a folder; this too may be empty
};

/// What the operator has set out for the tool to touch.
enum class Probed { plate, block, setter, surface, table, walls };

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
    /// The choice is remembered for that file, unless it holds only with the present arrangement.
    void choose_marks(std::function<void(marking::Choice&)> change, bool remember = true);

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
    /// With no jogging. The head camera, if there is one, then measures each.
    void find_marks_from_above(Press press);
    void leave_out_mark(std::size_t index);

    /// Takes any placement away. A scan that is kept only ever gives a rough place, to be refined.
    void seek_piece(bool keep_pictures = true);
    void set_stock(const Stock& stock);
    /// `read` runs on a worker.
    void use_blueprint(std::function<Blueprint()> read);
    /// By the overhead cameras if there are any, else by the head's.
    void find_piece(Press press, Method method, std::vector<Vec2> taps);
    /// Counts the chosen piece as cut, and finds the others again.
    void next_piece(Press press);
    void refine(Press press, Instrument instrument);
    void choose_piece(std::size_t index);
    /// To the next way in which the job fits the marks or the piece.
    void turn_round();
    /// Leaves a picture to drag the job on: from above if it can be, else a scan of `area`.
    void picture_table(Press press, const Box2& area);
    void place_by_eye(const Affine& placement);
    void zero_on_piece(Press press);
    void save_placed(const std::filesystem::path& folder, gcode::Dialect dialect);
    /// Under that name, or one like it that is not taken. `write` runs on a worker.
    void save_as(const std::filesystem::path& path,
                 std::function<void(const std::filesystem::path&)> write);

    void move_camera_to(Press press, Vec2 table);
    void move_tool_to(Press press, Vec2 table, std::optional<double> machine_z = {});
    void park(Press press);
    void trace_outline(Press press);
    void follow_with_camera(Press press);
    void step_away(Press press);
    void come_back(Press press);

    void probe_plate(Press press);
    /// With Z zero on the stock, and the plate on the table.
    void probe_thickness(Press press);
    void probe_corner(Press press, Corner corner);
    void measure_tool(Press press, bool is_new);
    void probe_surface(Press press, Surface grid);

    void learn_optics(Press press);
    void make_dot(Press press);
    void find_dot(Press press, bool at_crosshair);
    void save_calibration(const Calibration& calibration);
    void abandon_calibration();

    /// Opens the profile's overhead cameras with `open`, now and whenever they change.
    void use_overheads(std::function<std::shared_ptr<Camera>(const std::string& address)> open);
    /// Lets its exposure settle to today's light, and locks it again.
    void relock(std::size_t overhead);
    void begin_lens(std::size_t overhead, const vision::Board& board);
    void end_lens();
    void cut_rings(Press press, const Rings& rings);
    void tie_to_rings(Press press, std::size_t overhead, const Rings& rings);
    void learn_references(Press press, std::size_t overhead);
    void tie_to_references(Press press, std::size_t overhead);

    /// Opens the watching cameras with `open`, now and whenever they change, and begins to watch.
    void use_watchers(
        std::function<std::shared_ptr<Camera>(std::size_t which, const std::string& address)> open);
    void change_watch(const std::function<void(WatchSetup&)>& change);
    /// These two learn what is at that pixel of that camera's picture, and drop its calibration.
    void tap_target(std::size_t which, Vec2 pixel);
    void tap_landmark(std::size_t which, Vec2 pixel);
    /// The field is `size`, about the tool in X and Y, and from its present height upwards.
    void calibrate_watch(Press press, Vec3 size);
    /// `gauge` is the distance from the target to any gauge dots; 0 if there are none.
    void check_up(Press press, double gauge);
    void answer_watch(Press press, watch::Answer answer);

    /// The Machine's own, after a look at the drift mark if there is one.
    void start_cut(Press press);
    void continue_cut(Press press, bool same_length = false);
    /// The mark that the head camera is over.
    void learn_drift_mark(Press press);

    /// Called on a worker with each program that has been opened, given other marks, or a new
    /// sheet.
    std::function<void(const OpenProgram&)> opened = [](const OpenProgram&) {};

    /// Called before probing, and with none after it, for a simulated operator to set the thing
    /// out.
    std::function<void(std::optional<Probed>, const ProbeKit&, Corner)> probing;
    std::vector<Prop> props;
    void set_out(const Prop& prop);
    /// Gives the program that came from no file.
    std::function<std::string()> sample;

private:
    template <class Change>
    void change(const Change& apply) {
        const std::scoped_lock lock(mutex_);
        apply(state_);
    }

    void attempt(const std::function<void()>& deed);
    /// Here, and last, rather than on the drawing thread: ending a device can take a moment.
    void let_go(std::shared_ptr<const void> thing);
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
    /// Forgets what belonged to the last piece's cut.
    void put_last_job_away();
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
    static Calibration aloft(const StationSnapshot& now);

    /// `rig` is null on a machine that Reticle does not drive.
    void overlook(Press press, const std::function<void(Rig* rig, StationSnapshot&)>& procedure);
    cv::Mat photograph(Rig* rig, std::size_t overhead, const Tie& tie);
    std::vector<Survey> survey(Rig* rig, const StationSnapshot& before);
    void change_tie(Press press, std::size_t overhead,
                    const std::function<Tie(const cv::Mat&, const Overhead&)>& measure,
                    bool afresh);
    void open_overheads();
    std::vector<Piece> pieces_by_head(Rig* rig, const StationSnapshot& before,
                                      const Search& search);
    void find_piece(Press press, const Alignment& wanted, Instrument refiner);
    void refine(Rig& rig, const StationSnapshot& before, Piece& piece, Instrument instrument);
    void rethink(const std::function<void(Alignment&)>& change_it);
    void place(Alignment& alignment, const StationSnapshot& before);

    void open_watchers();
    void check_drift(const std::function<void(DriftCheck&)>& deed);
    void look_for_drift_after(const StationSnapshot& now);

    void keep_house();
    void check_stock(const StationSnapshot& now);
    void replan(const StationSnapshot& now);
    void trace_route(const MachineSnapshot& now);
    void add_resting_view(const StationSnapshot& now);

    Machine& machine_;
    Places places_;
    std::function<std::shared_ptr<Camera>(const std::string&)> open_overhead_;  ///< the chores' own
    std::function<std::shared_ptr<Camera>(std::size_t, const std::string&)> open_watcher_;  ///< too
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
    stock::Check stock_check_;
    std::uint64_t alarms_ = 0;
    std::uint64_t recorded_job_ = 0;
    std::uint64_t drift_job_ = 0;
    std::uint64_t journalled_job_ = 0;
    Seconds journalled_ = -infinity;

    std::shared_ptr<Sentry> sentry_;
    Worker chores_;
    Worker procedures_;
    std::jthread housekeeper_;
};

}  // namespace reticle
