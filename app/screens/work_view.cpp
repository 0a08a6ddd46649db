#include "app/screens/work_view.hpp"

#include <utility>

#include "app/screens/parts.hpp"
#include "app/screens/plan_view.hpp"
#include "core/geometry/bounds.hpp"

namespace reticle::screens {
namespace {

constexpr double sheet_margin = 10;
constexpr double mode_width = 112;

/// The program's moves and marks, with a margin: about what its sheet must be.
Box2 sheet_of(const OpenProgram& program) {
    Box2 sheet = program.extent;
    for (const Mark& mark : program.program->marks) sheet.add(mark.centre);
    return sheet.grown(sheet_margin);
}

/// Where the travel is not known, something of about the right size to stand the job on.
Box3 ground_for(const views::Scene& scene, Vec3 tool) {
    if (!scene.travel.empty()) return scene.travel;
    Box2 ground = scene.stock ? bounds_of(*scene.stock).grown(80) : Box2{};
    const Vec2 rough{std::round(tool.x / 200) * 200, std::round(tool.y / 200) * 200};
    if (!ground.contains(tool.xy())) {
        for (const double side : {-150, 150}) ground.add(rough + Vec2::all(side));
    }
    return {with_z(ground.min, scene.stock_top - 20), with_z(ground.max, scene.stock_top + 80)};
}

void add_patches(const Context& context, views::Scene& scene) {
    for (const View& backdrop : context.now.backdrops) scene.pictures.push_back({backdrop});
    for (const auto& patch : context.now.table) scene.pictures.push_back({*patch, true});
}

void draw_found(const Context& context, const PlanView& view, bool outlines) {
    const Alignment& alignment = context.now.alignment;
    for (std::size_t i = 0; i < alignment.pieces.size(); ++i) {
        const Piece& piece = alignment.pieces[i];
        const ui::Colour tone = i == alignment.piece      ? colour::green
                                : alignment.is_cut(piece) ? colour::disabled
                                                          : colour::text;
        view.edges(piece, tone);
        if (alignment.pieces.size() > 1) view.number(piece.middle(), i, tone);
    }
    if (!alignment.pieces.empty() && alignment.fit)
        view.axes(alignment.fit->placement, colour::text);
    for (std::size_t i = 0; i < alignment.marks.size(); ++i) {
        const std::optional<FoundMark>& found = alignment.found[i];
        if (!found) continue;
        const ui::Colour tone =
            found->left_out || alignment.dissenter == i ? colour::amber : colour::green;
        view.badge(found->table, alignment.marks[i], i, tone);
        if (outlines) view.outline(found->table, alignment.marks[i], found->turn.value_or(0), tone);
    }
}

void move_camera(Context& context, Vec2 table) {
    if (!context.why_not_free().empty()) {
        context.ui.remark = context.why_not_free();
        return;
    }
    start_moving(context,
                 [table](Station& station, Press press) { station.move_camera_to(press, table); });
}

/// A tap pins a point, and another takes the pin away.
void offer_to_go(Context& context, const Rect& rect, const PlanView& view,
                 std::optional<Vec2> tapped) {
    std::optional<Vec2>& pin = context.state.pin;
    if (tapped) pin = pin ? std::nullopt : tapped;
    if (context.now.draft || !context.why_not_free().empty()) pin.reset();
    if (!pin) return;
    view.pin(*pin);
    Rect keys = rect.inset(ui::gap, ui::gap).cut_top(ui::target_size);
    keys.cut_right(ui::target_size);
    const std::string no_camera = context.now.profile.calibration
                                      ? ""
                                      : tr("Calibrate the camera on the Setup screen first.");
    const bool tool = context.ui.button(keys.cut_right(128), {tr("Tool here"), {}, Look::chosen});
    const bool camera =
        context.ui.button(keys.cut_right(128), {tr("Camera here"), {}, Look::chosen, no_camera});
    if (!tool && !camera) return;
    const Vec2 table = *std::exchange(pin, {});
    if (camera) return move_camera(context, table);
    start_moving(context,
                 [table](Station& station, Press press) { station.move_tool_to(press, table); });
}

void take_tap(Context& context, const Rect& rect, const PlanView& view, std::optional<Vec2> tapped,
              const WorkViewOptions& options) {
    for (const Vec2 pin : options.pins) view.pin(pin);
    if (!options.on_tap) return offer_to_go(context, rect, view, tapped);
    if (tapped) options.on_tap(*tapped);
}

void draw_head(const Context& context, const PlanView& view) {
    const Vec2 tool = context.controller().position.xy();
    const std::optional<Calibration>& calibration = context.now.profile.calibration;
    if (calibration) view.crosshair(tool + calibration->offset, 11, colour::accent);
    view.dot(tool, 7, colour::backdrop);
    view.dot(tool, 5, colour::text);
}

void no_picture(Context& context, const Rect& rect, const std::shared_ptr<Camera>& camera) {
    ui::Canvas& canvas = context.ui.canvas;
    canvas.fill(rect, colour::card);
    if (context.is_changing) return;  // the first frame is on its way
    canvas.icon(rect.centre() - Vec2{0, 14}, Icon::no_camera, colour::amber);
    canvas.paragraph({rect.x + 100, rect.centre().y + 20, rect.width - 200, 110},
                     camera ? tr("No picture. {}", camera->trouble())
                            : tr("No camera is chosen. Choose one on the Setup screen."),
                     {Font::body, colour::amber, ui::Align::centre});
}

void camera_view(Context& context, const Rect& rect, const WorkViewOptions& options) {
    const std::optional<Frame> frame = live_frame(context, rect, context.now.camera);
    if (!frame) return;

    std::optional<Calibration> calibration = context.now.calibration();
    const Optics plain{frame->picture.cols, frame->picture.rows};
    if (calibration && calibration->optics.centre_px() != plain.centre_px()) calibration.reset();
    Calibration used = calibration.value_or(Calibration{plain});
    // The overlay is placed for the moment of the exposure, so it stays on the print in motion.
    const Vec3 machine = context.machine().position_at(frame->arrived - used.lag);
    const double work_z = machine.z - context.controller().offsets.origin.z;
    if (!context.now.draft) used = used.from(work_z);
    const View live = view_from(*frame, machine, used);
    const bool registered =
        calibration && !context.now.draft && std::abs(work_z - used.height) < 0.5;

    const Box2 seen = live.covers();
    context.state.framing().pan = {};
    const PlanView view(context, rect, seen.grown(-seen.size().y * 0.03), context.state.framing());
    views::Scene scene = registered ? job_scene(context) : views::Scene{};
    view.show("work", {.pictures = {{live}}, .path = scene.path, .reached = scene.reached});

    if (registered) draw_found(context, view, true);
    view.crosshair(live.centre, 46, colour::accent);
    if (options.ghost && registered) view.outline(live.centre, *options.ghost, 0, colour::accent);
    if (registered) view.scale_bar();
    std::optional<Vec2> tapped = view.follow_finger(context.state.framing());
    if (tapped && !(calibration && seen.contains(*tapped))) tapped.reset();
    if (!options.tap_centres) return take_tap(context, rect, view, tapped, options);
    if (tapped) move_camera(context, *tapped);
}

/// The live pictures of all the overhead cameras, laid on the top of the stock.
void above_view(Context& context, const Rect& rect, const WorkViewOptions& options) {
    const StationSnapshot& now = context.now;
    const views::Scene job = job_scene(context);
    views::Scene scene{.keep_outs = job.keep_outs, .path = job.path, .reached = job.reached};
    Box2 subject;
    for (std::size_t i = 0; i < now.overheads.size(); ++i) {
        const std::optional<Tie>& tie = now.profile.overheads[i].tie;
        if (!tie) continue;
        const std::optional<Frame> frame = live_frame(context, rect, now.overheads[i]);
        if (!frame) return;
        scene.pictures.push_back(
            {.view = {frame->picture}, .through = tie->viewpoint, .height = now.stock.thickness});
        const Box2 ground = ground_under(tie->viewpoint, 0);
        subject.add(ground.min);
        subject.add(ground.max);
    }
    const PlanView view(context, rect, subject, context.state.framing());
    view.show("work", std::move(scene));
    draw_found(context, view, false);
    view.scale_bar();
    take_tap(context, rect, view, view.follow_finger(context.state.framing()), options);
}

/// The job, and whatever was found or photographed for it.
Box2 subject_of(const Context& context, const views::Scene& scene) {
    const StationSnapshot& now = context.now;
    Box2 subject = scene.stock ? bounds_of(*scene.stock) : Box2{};
    for (const Piece& piece : now.alignment.pieces) {
        for (const Vec2 corner : corners_of(piece.frame * Affine::onto(bounds_of(piece.edges)))) {
            if (!piece.edges.empty()) subject.add(corner);
        }
    }
    if (subject.empty() && !now.backdrops.empty()) return now.backdrops.front().covers();
    return subject.empty() ? footprint(ground_for(scene, context.controller().position)) : subject;
}

void table_view(Context& context, const Rect& rect, const WorkViewOptions& options) {
    views::Scene scene = job_scene(context);
    add_patches(context, scene);
    Box2 subject = subject_of(context, scene);
    if (!context.now.alignment.fit) context.state.close_up.reset();
    if (const std::optional<View>& close_up = context.state.close_up) {
        subject = Box2{close_up->centre, close_up->centre}.grown(close_up->optics.view_radius());
        scene.pictures.push_back({*close_up});  // sharper than its patch
    }
    // The buttons along the top cover some of the view, so the job sits a little low.
    if (rect.height >= 400 && !context.state.close_up) subject.max.y += subject.size().y * 0.14;
    const PlanView view(context, rect, subject.grown(length(subject.size()) * 0.03),
                        context.state.framing());
    view.show("work", std::move(scene));

    draw_found(context, view, false);
    draw_head(context, view);
    view.scale_bar();

    take_tap(context, rect, view, view.follow_finger(context.state.framing()), options);
}

void machine_view(Context& context, const Rect& rect) {
    Framing& framing = context.state.framing();
    const ui::Contact contact = context.ui.touch.contact("View", rect);
    framing.yaw -= contact.step.x * 0.008;
    framing.pitch = std::clamp(framing.pitch + contact.step.y * 0.006, radians(5), radians(88));

    views::Scene scene = job_scene(context);
    add_patches(context, scene);
    const Vec3 tool = context.controller().position;
    scene.travel = ground_for(scene, tool);
    scene.shows_rapids = true;
    // The whole machine from afar; the work, or else the tool, from close to.
    const Box2 whole = footprint(scene.travel);
    const Box2 work = scene.stock ? bounds_of(*scene.stock) : whole;
    const double far = 2.1 * length(whole.size());
    const double distance = std::min(far, 170 + 1.8 * length(work.size())) / framing.zoom;
    const Vec2 focus = scene.stock ? work.centre() : tool.xy();
    const double closeness = std::clamp(1.6 * (1 - distance / far), 0.0, 1.0);

    views::Orbit orbit{with_z(whole.centre() + (focus - whole.centre()) * closeness,
                              scene.stock_top + std::min(distance / 14, 50.0)),
                       std::max(distance, 60.0), framing.yaw, framing.pitch, tool};
    if (context.now.profile.calibration)
        orbit.camera_offset = context.now.profile.calibration->offset;
    const ui::Canvas& canvas = context.ui.canvas;
    canvas.image(rect,
                 context.renderer.view("work", canvas.pixel_size(rect), std::move(scene), orbit));
}

/// Returns the part of the top that they leave free.
Rect mode_buttons(Context& context, Rect rect) {
    std::vector<std::pair<ViewMode, std::string>> modes{{ViewMode::camera, tr("Camera")},
                                                        {ViewMode::table, tr("Table")},
                                                        {ViewMode::machine, "3D"}};
    if (context.now.sees_from_above())
        modes.insert(modes.begin() + 1, {ViewMode::above, tr("Above")});
    const auto count = static_cast<double>(modes.size());
    rect = rect.inset(ui::gap, ui::gap);
    Rect free = rect;
    free.cut_left(count * (mode_width + ui::gap), 0);
    // In a low view they stand in a column, clear of the picture.
    const bool upright =
        rect.height < 400 && rect.height >= count * (ui::target_size + ui::gap) - ui::gap;
    rect = upright ? rect.cut_left(104) : rect.cut_top(ui::target_size);
    for (const auto& [mode, label] : modes) {
        const Look look = mode == context.state.view ? Look::chosen : Look::glass;
        const Rect key = upright ? rect.cut_top(ui::target_size) : rect.cut_left(mode_width);
        if (!context.ui.button(key, {.label = label, .look = look})) continue;
        context.state.view = mode;
        context.state.pin.reset();
        context.state.close_up.reset();
    }
    return free;
}

}  // namespace

views::Scene job_scene(const Context& context) {
    const StationSnapshot& now = context.now;
    const ControllerStatus& controller = context.controller();
    views::Scene scene{.stock_top = controller.offsets.origin.z,
                       .keep_outs = now.profile.keep_outs};
    if (controller.travel) scene.travel = controller.travel->limits;
    // A plan that is out of date would show the cut where it will not be.
    const bool current = now.plan_is_current() || context.job().under_way();
    if (!now.program || !now.machine.setup.placed() || !current) return scene;

    scene.stock = now.placement() * Affine::onto(sheet_of(*now.program));
    scene.stock_thickness = std::clamp(-now.program->summary.bounds.min.z, 2.0, 100.0);
    scene.path = now.plan->path;
    if (context.job().plan) scene.reached = {context.job().finished_steps, controller.position};
    return scene;
}

std::optional<Frame> live_frame(Context& context, const Rect& rect,
                                const std::shared_ptr<Camera>& camera) {
    std::optional<Frame> frame = camera ? camera->latest() : std::nullopt;
    context.is_changing = camera && camera->trouble().empty();
    if (!frame) no_picture(context, rect, camera);
    return frame;
}

void camera_picture(Context& context, const Rect& rect) {
    context.state.view = ViewMode::camera;
    context.ui.canvas.push_clip(rect);
    camera_view(context, rect, {});
    context.ui.canvas.pop_clip();
}

void whole_table(Context& context, const Rect& rect,
                 const std::function<void(const PlanView&)>& over_it, std::optional<Vec2> focus) {
    views::Scene scene = job_scene(context);
    add_patches(context, scene);
    const Vec3 tool = context.controller().position;
    const bool pictured = focus && context.now.backdrops.size() == 1;
    const Box2 table = pictured ? context.now.backdrops[0].covers()
                                : footprint(ground_for({.travel = scene.travel}, tool));
    Framing& framing = context.state.table;
    framing.pan = framing.zoom > 1 ? focus.value_or(tool.xy()) - table.centre()
                                   : Vec2{};  // the finger is busy
    const PlanView view(context, rect, table.grown(length(table.size()) * 0.02), framing);

    context.ui.canvas.push_clip(rect);
    view.show("work", std::move(scene));
    view.crosshair(context.controller().offsets.origin.xy(), 14, colour::quiet);
    draw_head(context, view);
    over_it(view);
    view.scale_bar();
    context.ui.canvas.pop_clip();
    zoom_buttons(context, rect, framing);
}

void work_view(Context& context, Rect rect, const WorkViewOptions& options) {
    context.ui.canvas.push_clip(rect);
    if (context.state.view == ViewMode::above && !context.now.sees_from_above())
        context.state.view = ViewMode::camera;
    switch (context.state.view) {
        case ViewMode::above: above_view(context, rect, options); break;
        case ViewMode::camera: camera_view(context, rect, options); break;
        case ViewMode::table: table_view(context, rect, options); break;
        case ViewMode::machine: machine_view(context, rect); break;
    }
    context.ui.canvas.pop_clip();
    Rect corner = mode_buttons(context, rect);
    if (zoom_buttons(context, rect, context.state.framing())) context.state.close_up.reset();
    // Where that is too narrow to read, the warnings go under the buttons.
    if (corner.width < 330) {
        corner = rect.inset(ui::gap, ui::gap);
        corner.cut_top(ui::target_size);
        corner.cut_right(ui::target_size);
    }
    corner = corner.cut_right(std::min(corner.width, 430.0));
    for (const std::string& warning : options.warnings)
        warning_plate(context, corner.cut_top(ui::target_size), warning);
}

}  // namespace reticle::screens
