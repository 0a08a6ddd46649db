#include "app/screens/lathe_view.hpp"

#include "app/screens/lathe_section.hpp"
#include "app/screens/plan_view.hpp"
#include "app/views/lathe_model.hpp"
#include "core/machine/tool_offsets.hpp"

namespace reticle::screens {

class LatheView {
public:
    /// Starts afresh whenever the program, the rack or the bar is another.
    const turning::TurnedStock& stock(const Context& context);
    void set_diameter(double diameter) {
        diameter_ = diameter;
        stock_.reset();
    }
    void follow(Context& context, const Rect& rect);
    void preview(Context& context, Rect rect);

private:
    void seek(Context& context, double moment);
    void draw(Context& context, const Rect& rect, const ToolPlace& place);
    void draw_solid(Context& context, const Rect& rect, const ToolPlace& place);
    void transport(Context& context, Rect row);

    std::shared_ptr<const OpenProgram> program_;
    ToolRack rack_;
    std::optional<double> diameter_;
    std::optional<turning::TurnedStock> stock_;
    std::optional<double> shown_;  ///< the moment, once the section has caught up with it
    std::optional<views::Body> work_;
    std::vector<views::Body> chuck_;
    std::map<int, std::vector<views::Body>> tools_;

    bool in_section_ = false;
    Framing framing_;
    double wanted_ = infinity;         ///< in the preview
    std::optional<double> played_at_;  ///< the last frame's time, while it plays
};

namespace {

/// A film lasts no longer than this, and the tool in it goes no slower than that.
constexpr double longest_film = 40, slowest_speed = 25;

LatheView& view_of(Context& context) {
    if (!context.state.lathe_view) context.state.lathe_view = std::make_shared<LatheView>();
    return *context.state.lathe_view;
}

std::vector<views::Body> bodies_of(const turning::ToolShape& tool, bool is_drill) {
    constexpr std::uint32_t carbide = 0xe0c068, steel = 0x59616c;
    if (!is_drill)
        return {views::raised({tool.insert}, -2, 0, carbide),
                views::raised(tool.holder, -6, -0.3, steel)};
    return {views::revolved({tool.insert}, carbide)};
}

}  // namespace

const turning::TurnedStock& LatheView::stock(const Context& context) {
    const StationSnapshot& now = context.now;
    if (now.program && program_ != now.program) {
        if (program_ && program_->fingerprint() != now.program->fingerprint()) diameter_.reset();
        program_ = now.program;
        stock_.reset();
        wanted_ = infinity;
        played_at_.reset();
    }
    if (stock_ && rack_ == now.rack) return *stock_;
    rack_ = now.rack;
    static const gcode::Program none;
    stock_.emplace(program_ ? *program_->program : none, rack_, diameter_,
                   tool_in(now.machine).value_or(0));
    chuck_ = views::chuck_for(stock_->bar());
    shown_.reset();
    tools_.clear();
    return *stock_;
}

void LatheView::seek(Context& context, double moment) {
    if (shown_ == moment) return;
    const Contours before = stock_->section();
    const bool was_settled = shown_.has_value();
    shown_ = stock_->seek(moment) ? std::optional(moment) : std::nullopt;
    if (!was_settled || before != stock_->section()) work_.reset();
    context.is_changing = true;
}

void LatheView::follow(Context& context, const Rect& rect) {
    const turning::TurnedStock& bar = stock(context);
    const JobProgress& job = context.job();
    const Vec3 tip = tip_position(context.now.machine, context.now.rack);
    const ToolPlace place{tool_in(context.now.machine).value_or(job.tool), {tip.z, tip.x}};
    double moment = job.phase == JobProgress::Phase::done ? bar.whole() : 0;
    if (job.plan && job.finished_steps < job.plan->program->steps.size()) {
        // Once the job rests, the tool may be jogged anywhere and has cut nothing by it.
        const bool cutting = job.phase == JobProgress::Phase::cutting;
        const Vec3 reached =
            tip + (job.reached.at.value_or(Vec3{}) - context.controller().work_position());
        moment = bar.moment_at(job.plan->program->steps[job.finished_steps].line,
                               cutting ? place.tip : Vec2{reached.z, reached.x});
    }
    seek(context, moment);
    draw(context, rect, place);
}

void LatheView::preview(Context& context, Rect rect) {
    const turning::TurnedStock& bar = stock(context);
    if (bar.strokes().empty()) return follow(context, rect);
    transport(context, rect.cut_bottom(ui::target_size));
    seek(context, wanted_);
    draw(context, rect, {bar.stroke().tool, bar.tip()});
    if (bar.assumes_a_tool()) {
        Rect foot = rect.inset(ui::gap, ui::gap).cut_bottom(52);
        foot.cut_right(ui::target_size);
        warning_plate(context, foot, tr("The rack lacks a tool's shape, so it is only assumed."));
    }
}

void LatheView::transport(Context& context, Rect row) {
    ui::Ui& ui = context.ui;
    const double whole = stock_->whole();
    const double now = ui.touch.pointer().time;
    if (ui.button(row.cut_left(96),
                  {.icon = played_at_ ? Icon::pause : Icon::play, .id = "Play"})) {
        played_at_ = played_at_ ? std::nullopt : std::optional(now);
        if (wanted_ >= whole) wanted_ = 0;
    }
    if (played_at_) {
        wanted_ += std::clamp(now - *played_at_, 0.0, 0.25) *
                   std::max(whole / longest_film, slowest_speed);
        played_at_ = wanted_ < whole ? std::optional(now) : std::nullopt;
        context.is_changing = true;
    }
    ui.canvas.text(row.cut_right(130),
                   wanted_ < whole ? tr("Line {}", stock_->stroke().line) : tr("Finished"),
                   {Font::body, colour::quiet, ui::Align::right});
    const Rect track = row.inset(24, row.height / 2 - 5);
    if (ui.touch.contact("Moment", row).gripped) {
        played_at_.reset();
        wanted_ = (ui.touch.pointer().at.x - track.x) / track.width * whole;
    }
    wanted_ = std::clamp(wanted_, 0.0, whole);
    ui.bar(track, wanted_ / whole);
    ui.canvas.disc({track.x + track.width * wanted_ / whole, track.centre().y}, 16, colour::text);
}

void LatheView::draw(Context& context, const Rect& rect, const ToolPlace& place) {
    const ui::Contact finger = context.ui.touch.contact("View", rect);
    if (in_section_) {
        const double mm_per_unit = width_shown(stock_->bar(), rect) / rect.width / framing_.zoom;
        if (finger.gripped) framing_.pan = framing_.pan - finger.step * mm_per_unit;
        lathe_section(context, rect, *stock_, place, framing_);
    } else {
        if (finger.gripped) {
            framing_.yaw -= finger.step.x * 0.006;
            framing_.pitch = std::clamp(framing_.pitch + finger.step.y * 0.006, -1.5, 1.5);
        }
        draw_solid(context, rect, place);
    }
    Rect keys = rect.inset(ui::gap, ui::gap).cut_top(ui::target_size);
    for (const bool section : {false, true}) {
        const Look look = section == in_section_ ? Look::chosen : Look::glass;
        if (context.ui.button(keys.cut_left(120), {section ? tr("Path") : "3D", {}, look}))
            in_section_ = section;
    }
    if (rect.height > 3 * (ui::target_size + ui::gap)) zoom_buttons(context, rect, framing_);
}

void LatheView::draw_solid(Context& context, const Rect& rect, const ToolPlace& place) {
    if (!work_) work_ = views::revolved(stock_->section(), 0xb9c0c9);
    if (!tools_.contains(place.tool)) {
        const auto tool = std::ranges::find(rack_, place.tool, &Tool::number);
        tools_[place.tool] =
            bodies_of(stock_->shape(place.tool), tool != rack_.end() && tool->kind == "drill");
    }
    views::Scene scene{.bodies = chuck_};
    scene.bodies.push_back(*work_);
    for (views::Body body : tools_[place.tool]) {
        body.shift = views::in_lathe_view(place.tip);
        scene.bodies.push_back(body);
    }
    const Box2& bar = stock_->bar();
    // From the tailstock's side, where the face and any bore show.
    const views::Orbit orbit{.centre = views::in_lathe_view(Vec2{bar.centre().x, 0} + framing_.pan),
                             .distance = 1.7 * width_shown(bar, rect) * rect.height / rect.width /
                                         std::min(framing_.zoom, 4.0),
                             .yaw = framing_.yaw + radians(48),
                             .pitch = framing_.pitch};
    const ui::Canvas& canvas = context.ui.canvas;
    canvas.image(rect,
                 context.renderer.view("lathe", canvas.pixel_size(rect), std::move(scene), orbit));
}

void lathe_view(Context& context, const Rect& rect) {
    view_of(context).follow(context, rect);
}

void lathe_preview(Context& context, Rect rect) {
    view_of(context).preview(context, rect);
}

double bar_diameter(Context& context) {
    return 2 * view_of(context).stock(context).bar().max.y;
}

void set_bar_diameter(Context& context, double diameter) {
    view_of(context).set_diameter(diameter);
}

}  // namespace reticle::screens
