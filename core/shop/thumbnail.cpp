#include "core/shop/thumbnail.hpp"

#include <chrono>

#include "core/gcode/arc.hpp"
#include "core/gcode/reader.hpp"

namespace reticle {
namespace {

constexpr std::size_t most_bytes = std::size_t{12} << 20U;
constexpr std::chrono::seconds most_time{3};
/// In units of the frame. Detail finer than this is left out.
constexpr double cell = 1.5;

struct TooSlow {};

/// Keeps only the strokes that cross a cell which is still blank.
class Sketch {
public:
    void cut(Vec2 from, Vec2 to) {
        if (!is_down_ || length(from - pen_) > cell / 10) {
            lift();
            start_ = from;
        }
        is_down_ = true;
        pen_ = to;
        if (length(pen_ - start_) < cell) return;
        stroke();
        start_ = pen_;
    }

    std::vector<Thumbnail::Stroke> finish() && {
        lift();
        return std::move(strokes_);
    }

private:
    static constexpr auto columns = static_cast<std::size_t>(Thumbnail::frame.x / cell) + 1;
    static constexpr auto rows = static_cast<std::size_t>(Thumbnail::frame.y / cell) + 1;

    void lift() {
        if (is_down_) stroke();
        is_down_ = false;
    }

    void stroke() {
        if (!inks_new_cell()) return;
        const bool goes_straight_on =
            !strokes_.empty() && strokes_.back().to == start_ &&
            distance_to_segment(start_, strokes_.back().from, pen_) < cell / 30;
        if (goes_straight_on) {
            strokes_.back().to = pen_;
        } else {
            strokes_.push_back({start_, pen_});
        }
    }

    bool inks_new_cell() {
        const int samples = static_cast<int>(length(pen_ - start_) / cell) + 1;
        bool is_new = false;
        for (int i = 0; i <= samples; ++i) {
            const Vec2 at =
                Box2{{}, Thumbnail::frame}.clamp(start_ + (pen_ - start_) * i / samples);
            const std::size_t index = static_cast<std::size_t>(at.y / cell) * columns +
                                      static_cast<std::size_t>(at.x / cell);
            is_new = is_new || !inked_[index];
            inked_[index] = true;
        }
        return is_new;
    }

    std::vector<Thumbnail::Stroke> strokes_;
    std::vector<bool> inked_ = std::vector<bool>(columns * rows);
    Vec2 start_;
    Vec2 pen_;
    bool is_down_ = false;
};

/// Calls `visit(from, move)` for each move that marks the work.
template <class Visitor>
void for_each_cut(const gcode::Program& program, Visitor visit) {
    bool is_blanked = false;  // a laser at S0
    Vec3 previous;
    for (const gcode::Step& step : program.steps) {
        if (const auto* spindle = std::get_if<gcode::Spindle>(&step.action)) {
            is_blanked = spindle->on() && spindle->rpm == 0;
        }
        const auto* move = std::get_if<gcode::Move>(&step.action);
        if (move == nullptr) continue;
        if (move->sets_power()) is_blanked = move->power == 0;
        if (move->motion != gcode::Motion::rapid && move->known.x && !is_blanked) {
            visit(start_of(*move, previous), *move);
        }
        previous = move->to;
    }
}

}  // namespace

Thumbnail thumbnail_of(const gcode::Program& program) {
    const auto seen = [&](Vec3 point) {
        return program.is_turning ? Vec2{point.z, point.x} : point.xy();
    };
    Box2 bounds;
    for_each_cut(program, [&](Vec3 from, const gcode::Move& move) {
        const Box3 ends = move.is_arc() ? gcode::Arc(from, move).bounds() : Box3{from, move.to};
        bounds.add(seen(ends.min));
        bounds.add(seen(ends.max));
    });
    if (bounds.empty()) return {.remark = tr("Cuts nothing")};

    const Vec2 size = highest(bounds.size(), Vec2::all(0.1));
    const double scale = std::min(Thumbnail::frame.x / size.x, Thumbnail::frame.y / size.y);
    const auto framed = [&](Vec3 point) {
        const Vec2 off_centre = (seen(point) - bounds.centre()) * scale;
        return Thumbnail::frame / 2 + Vec2{off_centre.x, -off_centre.y};
    };
    Sketch sketch;
    std::vector<Vec3> points;
    for_each_cut(program, [&](Vec3 from, const gcode::Move& move) {
        gcode::trace_move(from, move, cell / 8 / scale, points);
        for (std::size_t i = 1; i < points.size(); ++i) {
            sketch.cut(framed(points[i - 1]), framed(points[i]));
        }
    });
    return {std::move(sketch).finish(), bounds.size()};
}

Thumbnail thumbnail_of(const Listed& file, gcode::ReadOptions options) {
    if (file.stamp.bytes > most_bytes) return {.remark = tr("Too large to preview")};
    try {
        const std::string bytes = read_whole_file(file.path, most_bytes, file.stamp);
        options.progress = [give_up = std::chrono::steady_clock::now() + most_time](double) {
            if (std::chrono::steady_clock::now() > give_up) throw TooSlow();
        };
        return thumbnail_of(gcode::read_program(bytes, options));
    } catch (const Refusal& refusal) {
        if (refusal.line() <= 1) return {.remark = tr("Not a program")};
        return {.remark = tr("Refused at line {}", refusal.line())};
    } catch (...) {
        return {.remark = tr("Too large to preview")};
    }
}

}  // namespace reticle
