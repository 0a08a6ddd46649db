// Finding a piece by its shape, and what may be done with any placement.
#include "core/gcode/adapt.hpp"
#include "core/gcode/save.hpp"
#include "core/geometry/bounds.hpp"
#include "core/procedures/conclude.hpp"
#include "core/procedures/refine.hpp"
#include "core/procedures/scan.hpp"
#include "core/procedures/station.hpp"

namespace reticle {
namespace {

/// Homing switches repeat better than this.
constexpr double same_place = 1;
constexpr double by_eye_doubt = 0.5;
constexpr double least_reach = 40;

/// For a job that is taken up midway.
void warn_if_moved(Alignment& alignment, const StationSnapshot& before) {
    double furthest = 0;
    for (std::size_t i = 0; i < std::min(before.marks_were.size(), alignment.found.size()); ++i) {
        if (alignment.found[i])
            furthest = std::max(furthest, length(alignment.found[i]->table - before.marks_were[i]));
    }
    if (before.unfinished && before.unfinished->placement && before.unfinished->homed) {
        for (const Vec2 corner : corners_of(Affine::onto(before.job()))) {
            furthest = std::max(furthest, length(alignment.fit->placement(corner) -
                                                 (*before.unfinished->placement)(corner)));
        }
    }
    if (furthest < same_place) return;
    alignment.warnings.insert(
        alignment.warnings.begin(),
        tr("The job is {:.1f} mm from where it was. Check that the line follows the old cut.",
           furthest));
}

/// A drawing is in the file's frame, so it goes along with any mirroring or turning of the job.
std::shared_ptr<const Blueprint> arranged_blueprint(const StationSnapshot& now) {
    if (!now.blueprint || !now.program) return now.blueprint;
    Blueprint arranged = *now.blueprint;
    arranged.contours = mapped(arranged.contours,
                               now.program->arrangement.about(now.program->source_extent.centre()));
    return std::make_shared<const Blueprint>(std::move(arranged));
}

Affine to_feature(const StationSnapshot& now, Method method) {
    if (!now.program || method == Method::outline) return {};
    Arrangement unshifted = now.program->arrangement;
    unshifted.shift = {};
    const Vec2 zero = unshifted.about(now.program->source_extent.centre()).shift;
    // The second hole lies along the file's X, which a mirror reverses.
    const bool backwards = unshifted.mirrored && method == Method::two_holes;
    return Affine::turning(backwards ? pi : 0) * Affine::shifting(-zero);
}

void warn_of_machine(Alignment& alignment, const StationSnapshot& before) {
    constexpr double through_cut = 1;
    if (before.stock.zero_on_table && before.program &&
        before.program->summary.bounds.min.z < -through_cut) {
        alignment.warnings.insert(
            alignment.warnings.begin(),
            tr("Z zero is on the table, and this program cuts well below it."));
    }
    if (!before.profile.drives())
        alignment.warnings.push_back(
            tr("Run it from the X and Y zero that the rings were cut from."));
}

void forget_all_but_cut_pieces(StationSnapshot& now) {
    std::vector<Vec2> cut = std::move(now.alignment.cut_pieces);
    now.forget_alignment();
    now.alignment.cut_pieces = std::move(cut);
}

std::size_t first_uncut(const Alignment& alignment) {
    const auto piece = std::ranges::find_if(
        alignment.pieces, [&](const Piece& each) { return !alignment.is_cut(each); });
    return piece == alignment.pieces.end()
               ? 0
               : static_cast<std::size_t>(piece - alignment.pieces.begin());
}

}  // namespace

void Station::place(Alignment& alignment, const StationSnapshot& before) {
    const auto publish = [&] { change([&](StationSnapshot& s) { s.alignment = alignment; }); };
    try {
        alignment.pieces.empty() ? conclude(alignment, before.profile.material)
                                 : conclude_piece(alignment, before.job());
    } catch (const Refusal&) {
        machine_.seek();
        publish();  // it may name a mark to leave out
        throw;
    }
    alignment.uncertainty = uncertainty_of(alignment, before.job());
    warn_of_machine(alignment, before);
    if (before.machine.setup.start) warn_if_moved(alignment, before);
    machine_.await(machine_.place(alignment.fit->placement, alignment.epoch, alignment.warp));
    publish();
}

/// From the safe height, since the tool hangs beside the camera, where the clamps are.
Calibration Station::aloft(const StationSnapshot& now) {
    const std::optional<Calibration> head = now.head(now.profile.safe_height);
    if (!head || !now.camera) throw Refusal(tr("Calibrate the camera on the Setup screen first."));
    if (head->height + 0.01 < now.stock.top() + now.profile.safe_height) {
        throw Refusal(
            tr("The head camera cannot measure from the safe height. Calibrate it again, or lower "
               "that height."));
    }
    return *head;
}

void Station::rethink(const std::function<void(Alignment&)>& change_it) {
    chores_.post([this, change_it] {
        attempt([&] {
            StationSnapshot now = snapshot();
            if (!now.activity.empty() || now.machine.job.under_way()) return;
            change_it(now.alignment);
            if (now.alignment.pieces.empty() &&
                (now.alignment.marks.empty() || now.alignment.next()))
                return;
            change([](StationSnapshot& s) { s.cut_line_views.clear(); });
            place(now.alignment, now);
        });
    });
}

void Station::seek_piece(bool keep_pictures) {
    machine_.seek();
    change([&](StationSnapshot& s) {
        forget_all_but_cut_pieces(s);
        if (!keep_pictures) s.forget_pictures();
    });
}

void Station::set_stock(const Stock& stock) {
    const StationSnapshot now = snapshot();
    if (stock != now.stock && now.alignment.fit) forget_alignment();
    change([&](StationSnapshot& s) {
        if (stock != s.stock) s.forget_pictures();
        s.stock = stock;
        s.stock_given_for = s.program ? s.program->name : "";
    });
}

void Station::use_blueprint(std::function<Blueprint()> read) {
    change([](StationSnapshot& s) { s.blueprint.reset(); });
    chores_.post([this, read = std::move(read)] {
        attempt([&] {
            auto blueprint = std::make_shared<const Blueprint>(read());
            change([&](StationSnapshot& s) { s.blueprint.swap(blueprint); });
        });
    });
}

std::vector<Piece> Station::pieces_by_head(Rig* rig, const StationSnapshot& before,
                                           const Search& search) {
    if (!before.knows_stock()) throw Refusal(tr("Give the stock's thickness first."));
    if (rig == nullptr) throw Refusal(tr("Set up the overhead camera on the Setup screen first."));
    if (search.method == Method::rectangle || search.method == Method::outline) {
        if (before.backdrops.empty()) throw Refusal(tr("Scan the table first."));
        return pieces_in_scan(before.backdrops.front(), search);
    }
    Eye eye = eye_for(*rig, aloft(before));
    const Box2 job = before.job();
    const double reach = std::max({least_reach, length(job.min), length(job.max)});
    return {find_by_head(eye, search, before.stock, reach)};
}

void Station::find_piece(Press press, const Alignment& wanted, Instrument refiner) {
    overlook(press, [=, this](Rig* rig, const StationSnapshot& before) {
        machine_.await(machine_.seek());
        Alignment alignment = wanted;
        alignment.epoch = before.machine.controller.epoch;
        change([&](StationSnapshot& s) {
            s.forget_alignment();
            s.alignment.cut_pieces = wanted.cut_pieces;
        });
        if (before.sees_from_above()) {
            const std::vector<Survey> surveys = survey(rig, before);
            alignment.pieces = pieces_in(surveys, wanted.search);
            alignment.camera_warnings = warnings_of(surveys);
        } else {
            alignment.pieces = pieces_by_head(rig, before, wanted.search);
        }
        alignment.piece = first_uncut(alignment);
        Piece& piece = alignment.pieces[alignment.piece];
        suit_job(piece, before.job());
        const bool wants_head = piece.instrument == Instrument::scan || refiner == Instrument::head;
        if (rig != nullptr && wants_head && piece.instrument != Instrument::head)
            refine(*rig, before, piece, Instrument::head);
        place(alignment, before);
    });
}

void Station::find_piece(Press press, Method method, std::vector<Vec2> taps) {
    StationSnapshot now = snapshot();
    forget_all_but_cut_pieces(now);
    now.alignment.search = {method, std::move(taps), arranged_blueprint(now),
                            to_feature(now, method)};
    find_piece(press, now.alignment, Instrument::overhead);
}

void Station::next_piece(Press press) {
    Alignment next = snapshot().alignment;
    if (next.pieces.empty()) return;
    const Piece last = next.pieces.at(next.piece);
    next.cut_pieces.push_back(last.middle());
    put_last_job_away();
    // The cutter is in the spindle now, not the probe.
    find_piece(press, next,
               last.instrument == Instrument::head ? Instrument::head : Instrument::overhead);
}

void Station::refine(Rig& rig, const StationSnapshot& before, Piece& piece, Instrument instrument) {
    if (instrument == Instrument::probe)
        return refine_by_probe(rig, piece, before.stock, before.profile);

    Eye eye = eye_for(rig, aloft(before));
    refine_by_camera(eye, piece, before.stock);
}

void Station::refine(Press press, Instrument instrument) {
    overlook(press, [this, instrument](Rig* rig, StationSnapshot& before) {
        Alignment& alignment = before.alignment;
        if (rig == nullptr || alignment.pieces.empty()) return;
        const bool simulated = instrument == Instrument::probe && probing;
        if (simulated) probing(Probed::walls, before.profile.probe, {});
        attempt([&] {
            refine(*rig, before, alignment.pieces.at(alignment.piece), instrument);
            place(alignment, before);
        });
        if (simulated) probing({}, {}, {});
    });
}

void Station::choose_piece(std::size_t index) {
    rethink([index](Alignment& alignment) {
        if (index < alignment.pieces.size()) alignment.piece = index;
    });
}

void Station::turn_round() {
    rethink(reticle::turn_round);
}

void Station::picture_table(Press press, const Box2& area) {
    overlook(press, [this, area](Rig* rig, const StationSnapshot& before) {
        if (before.sees_from_above() || rig == nullptr)
            return static_cast<void>(survey(rig, before));

        Eye eye = eye_for(*rig, scanning_from(aloft(before), area, rig->status()));
        const View table = scan(eye, area);
        change([&](StationSnapshot& s) {
            s.table.clear();
            s.backdrops = {table};
        });
    });
}

void Station::place_by_eye(const Affine& placement) {
    rethink([placement, epoch = machine_.snapshot().controller.epoch](Alignment& alignment) {
        alignment = Alignment(alignment.marks);
        alignment.epoch = epoch;
        alignment.search.method = Method::by_eye;
        alignment.pieces = {{.method = Method::by_eye,
                             .instrument = Instrument::eye,
                             .frame = placement,
                             .doubt = {{}, by_eye_doubt}}};
    });
}

void Station::zero_on_piece(Press press) {
    work(press, During::no_job, [this](Hands& hands, const StationSnapshot& before) {
        const std::optional<Affine>& placement = before.machine.setup.placement;
        if (!placement) throw Refusal(tr("Find the piece first."));
        hands.put_zero(xy_axes, with_z(placement->shift, 0));
        tell(
            tr("X and Y zero are on the job's zero. A work offset holds no turn: the piece lies at "
               "{:+.2f}°.",
               degrees(heading(placement->x_axis))));
    });
}

void Station::save_placed(const std::filesystem::path& folder, gcode::Dialect dialect) {
    const StationSnapshot now = snapshot();
    if (!now.program || !now.machine.setup.placement)
        return tell(tr("Find the piece first."), true);
    if (now.machine.setup.surface)
        return tell(tr("A saved program cannot follow the height map. Remove it first."), true);
    const std::filesystem::path name = now.program->name;
    save_as(folder / (name.stem().string() + "-placed" + name.extension().string()),
            [machine = now.machine, dialect,
             laser = now.profile.laser](const std::filesystem::path& path) {
                gcode::Program placed =
                    gcode::adapt(in_work_frame(machine.setup, machine.controller), dialect);
                placed.marks.clear();  // or it would be placed a second time
                gcode::save(path, std::make_shared<const gcode::Program>(std::move(placed)),
                            dialect, laser);
            });
}

}  // namespace reticle
