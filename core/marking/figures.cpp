#include "core/marking/figures.hpp"

#include <array>
#include <map>
#include <utility>

#include "core/gcode/arc.hpp"

namespace reticle::marking {
namespace {

constexpr double most_size = 12;
constexpr std::size_t most_figures = 5000;
/// Passes that fill a shape in lie no further apart than this.
constexpr double hatch_gap = 0.3;
constexpr double same_place = 0.05;
constexpr std::size_t ways = 24;

Vec2 way(std::size_t index) {
    static const auto table = [] {
        std::array<Vec2, ways> all;
        for (std::size_t i = 0; i < ways; ++i)
            all.at(i) = direction(2 * pi * static_cast<double>(i) / ways);
        return all;
    }();
    return table.at(index);
}

/// Some cutting, known by how far it reaches in each direction. That tells a circle from a square
/// however it was drawn: by arcs or lines, as an outline or hatched.
struct Blot {
    Visit visit;
    int tool = 0;
    Box2 bounds;
    std::array<double, ways> reach{};
    bool plunges = false;

    bool small() const { return std::max(bounds.size().x, bounds.size().y) <= most_size; }

    void add(Vec2 point) {
        if (bounds.empty()) reach.fill(-infinity);
        bounds.add(point);
        if (!small()) return;
        for (std::size_t i = 0; i < ways; ++i)
            reach.at(i) = std::max(reach.at(i), dot(point, way(i)));
    }

    bool touches(const Blot& other) const {
        const Box2 near = bounds.grown(hatch_gap);
        return tool == other.tool && small() && other.small() &&
               near.contains(other.bounds.clamp(bounds.centre()));
    }

    void absorb(const Blot& other) {
        bounds.add(other.bounds.min);
        bounds.add(other.bounds.max);
        for (std::size_t i = 0; i < ways; ++i)
            reach.at(i) = std::max(reach.at(i), other.reach.at(i));
        visit.last = other.visit.last;
    }

    bool fits(MarkShape shape, double size) const {
        for (std::size_t i = 0; i < ways; ++i) {
            const double ideal =
                shape == MarkShape::circle ? 1 : std::abs(way(i).x) + std::abs(way(i).y);
            if (std::abs(reach.at(i) - dot(bounds.centre(), way(i)) - ideal * size / 2) >
                0.02 * size + 0.01)
                return false;
        }
        return true;
    }

    std::optional<Mark> as_mark() const {
        const double size = (bounds.size().x + bounds.size().y) / 2;
        if (!small()) return std::nullopt;
        if (size < least_size && !(plunges && fits(MarkShape::circle, size))) return std::nullopt;
        for (const MarkShape shape : {MarkShape::circle, MarkShape::square}) {
            if (fits(shape, size)) return Mark{bounds.centre(), shape, size};
        }
        return std::nullopt;
    }
};

class Finder {
public:
    Figures find(const gcode::Program& program) {
        for (step_ = 0; step_ < program.steps.size(); ++step_) {
            const gcode::Action& action = program.steps[step_].action;
            if (const auto* move = std::get_if<gcode::Move>(&action)) follow(*move);
            if (const auto* change = std::get_if<gcode::ToolChange>(&action)) {
                end_run();
                tool_ = change->tool;
            }
        }
        end_run();
        end_blot();
        for (const auto& [tool, only_figures] : only_figures_) {
            if (only_figures && tool != 0) figures_.marking_tools.push_back(tool);
        }
        return std::move(figures_);
    }

private:
    void follow(const gcode::Move& move) {
        const Vec3 from = gcode::start_of(move, std::exchange(at_, move.to));
        if (move.motion == gcode::Motion::rapid || !move.known.x) {
            end_run();
            const bool comes_down = move.to.xy() == from.xy() && move.to.z < from.z;
            descent_ = comes_down ? descent_.value_or(step_) : std::optional<std::size_t>();
            return;
        }
        if (!run_) run_ = Blot{{std::exchange(descent_, {}).value_or(step_)}, tool_};
        run_->visit.last = step_ + 1;
        run_->plunges = run_->plunges || move.to.z < from.z;
        if (!run_->small()) return;
        gcode::trace_move(from, move, 0.002, points_);
        for (const Vec3 point : points_) run_->add(point.xy());
    }

    void end_run() {
        if (!run_) return;
        if (blot_ && blot_->touches(*run_)) {
            blot_->absorb(*run_);
        } else {
            end_blot();
            blot_ = run_;
        }
        run_.reset();
    }

    void end_blot() {
        if (!blot_) return;
        std::vector<Figure>& all = figures_.all;
        const std::optional<Mark> mark =
            all.size() < most_figures ? blot_->as_mark() : std::nullopt;
        only_figures_.try_emplace(blot_->tool, true).first->second &= mark.has_value();
        if (!mark) return;

        // A deeper pass, or a spot drill and then the drill, come back to the same figure.
        auto same = std::ranges::find_if(all, [&](const Figure& other) {
            return length(other.mark.centre - mark->centre) < same_place &&
                   other.mark.shape == mark->shape &&
                   std::abs(other.mark.size - mark->size) < same_place;
        });
        if (same == all.end()) same = all.insert(same, {*mark});
        same->tool = blot_->tool;
        same->visits.push_back(blot_->visit);
    }

    Figures figures_;
    std::map<int, bool> only_figures_;
    std::size_t step_ = 0;
    int tool_ = 0;
    Vec3 at_;
    std::optional<std::size_t> descent_;  ///< where the rapids straight down to the next cut began
    std::optional<Blot> run_;             ///< feed moves with no rapid between
    std::optional<Blot> blot_;            ///< runs that touch
    std::vector<Vec3> points_;
};

}  // namespace

Figures find_figures(const gcode::Program& program) {
    return Finder().find(program);
}

}  // namespace reticle::marking
