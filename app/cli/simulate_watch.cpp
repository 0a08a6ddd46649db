#include "app/cli/simulate_watch.hpp"

#include "drivers/sim/judge.hpp"

namespace reticle::cli {
namespace {

constexpr std::array outcomes{"stopped", "corrected", "redone", "accepted", "left"};
constexpr double watched_above_cut = 15;
constexpr Seconds time_to_confirm = 9;

/// Where the tool will work, in the table frame, as an operator would judge it from the print.
Box3 work_of(const gcode::Program& program, const sim::Print& print, bool by_zero) {
    Box2 area;
    if (by_zero || print.strokes.empty()) area.add(print.pose.shift);
    for (const sim::Stroke& stroke : print.strokes) {
        for (const Vec2 point : print.pose.line_on_table(stroke.points)) area.add(point);
    }
    Vec2 heights;
    double highest_feed = 0;
    gcode::for_each_move(program, [&](Vec3, const gcode::Move& move) {
        heights = {std::min(heights.x, move.to.z), std::max(heights.y, move.to.z)};
        if (move.motion != gcode::Motion::rapid) highest_feed = std::max(highest_feed, move.to.z);
    });
    return {with_z(area.min, heights.x),
            with_z(area.max, std::min(heights.y, highest_feed + watched_above_cut))};
}

Json json_of(Vec3 v) {
    return {v.x, v.y, v.z};
}

}  // namespace

WatchedCut::WatchedCut(SimulatedShop& shop, const SimulateOptions& options,
                       const gcode::Program& program, const sim::Print& print)
    : shop_(shop),
      options_(options),
      print_(print),
      by_zero_(options.find == SimulateOptions::Find::marks && program.marks.empty()) {
    for (const SimulateOptions::Slip& slip : options.slips) {
        if (slip.line > program.last_line) {
            throw Refusal(fmt::format("--slip names line {}, but the program ends at line {}.",
                                      slip.line, program.last_line));
        }
    }
    if (options.supervise.empty()) return;
    watch_.emplace(shop, watched_field_for(work_of(program, print, by_zero_)), options.moving_table,
                   options.seed);
    setup_ = watch_->set_up();
    setup_.on_slip = options.supervise == "stop"      ? OnSlip::stop
                     : options.supervise == "correct" ? OnSlip::correct
                                                      : OnSlip::redo;
}

JobProgress WatchedCut::cut() {
    std::vector<SlipOrder> orders(options_.slips.size());
    for (std::size_t i = 0; i < orders.size(); ++i) {
        orders[i].by[options_.slips[i].axis] = options_.slips[i].by;
        orders[i].line = options_.slips[i].line;
    }
    if (!orders.empty()) orders_ = arrange_slips(shop_, std::move(orders));
    if (!watch_) {
        shop_.start_cut();
        return shop_.see_job_through();
    }

    Supervisor supervisor(shop_.machine, setup_, watch_->watchers());
    supervisor.log_path = [this] { return options_.watch_log; };
    if (!by_zero_) shop_.jog_tool_to(with_z(watch_->field.centre().xy(), watch_->field.max.z));
    watch_->wait(supervisor, time_to_confirm);
    std::string trouble;
    supervisor.tell = [&](const std::string& text) { trouble = text; };
    began_ = shop_.simulator.loop.now();
    shop_.start_cut();
    JobProgress job = watch_->see_job_through(supervisor);
    seen_ = supervisor.report();
    if (!options_.watch_log.empty() && seen_.log.empty()) throw Refusal(trouble);
    return job;
}

Json WatchedCut::json_of(const watch::Slip& slip) const {
    std::size_t axis = 0;
    for (std::size_t other = 1; other < 3; ++other) {
        if (std::abs(slip.error[other]) > std::abs(slip.error[axis])) axis = other;
    }
    Json json{{"line", slip.line},
              {"axis", std::string(1, "XYZ"[axis])},
              {"size", slip.error[axis]},
              {"offset", cli::json_of(slip.error)},
              {"action", outcomes.at(static_cast<std::size_t>(slip.outcome))},
              {"held_at", slip.held - began_}};
    Seconds happened = -infinity;
    for (const SlipOrder& order : orders_ ? *orders_ : std::vector<SlipOrder>{}) {
        if (order.happened && *order.happened <= slip.held)
            happened = std::max(happened, *order.happened);
    }
    if (happened > -infinity && slip.outcome != watch::Slip::Outcome::left) {
        json["held_after"] = watch_->time_to_hold(axis, happened, slip.held);
    }
    return json;
}

void WatchedCut::add_to(Report& report) const {
    if (!watch_) return;
    const Vec3 size = setup_.field.size();
    const WatchCalibration& above = *setup_.cameras[xy_camera].calibration;
    report.json["watch"] = {{"field", cli::json_of(size)},
                            {"threshold", setup_.threshold},
                            {"field_error", watch_->field_error(setup_)},
                            {"lag", above.lag},
                            {"jitter", above.jitter},
                            {"needless_holds", seen_.needless_holds},
                            {"unwatched_seconds", seen_.unwatched}};
    report.text += fmt::format(
        "Watched over {:.0f} x {:.0f} x {:.0f} mm, to {:.2f} mm: {} slip{}.\n", size.x, size.y,
        size.z, setup_.threshold, seen_.slips.size(), seen_.slips.size() == 1 ? "" : "s");
    for (const watch::Slip& slip : seen_.slips) {
        const Json json = json_of(slip);
        report.text += fmt::format("Line {}: {} slipped {:+.3f} mm, {}.\n", slip.line,
                                   json["axis"].get<std::string>(), json["size"].get<double>(),
                                   json["action"].get<std::string>());
        report.json["slips"].push_back(json);
    }
    if (seen_.question) {
        report.json["completed"] = false;
        report.json["error"] = "The job is held. " + seen_.question->text;
        if (!seen_.slips.empty()) report.json["line"] = seen_.slips.back().line;
        report.text += report.json["error"].get<std::string>() + "\n";
    } else if (!seen_.slips.empty() && seen_.slips.back().outcome != watch::Slip::Outcome::left) {
        const double after =
            sim::stray_after(print_, shop_.simulator.mechanics.trace(), seen_.slips.back().held);
        report.json["error_after_correction"] = after;
        report.text += fmt::format("After the last correction it cut within {:.3f} mm.\n", after);
    }
}

}  // namespace reticle::cli
