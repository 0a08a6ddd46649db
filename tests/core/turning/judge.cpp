#include "tests/core/turning/judge.hpp"

#include <utility>

#include <fmt/format.h>

#include "core/gcode/arc.hpp"
#include "core/gcode/reader.hpp"

namespace reticle::test {
namespace {

/// With the slices' pitch, this comes to 0.01 mm.
constexpr double grace = 0.006;

Convex corners_of(const Box2& box) {
    return {box.min, {box.max.x, box.min.y}, box.max, {box.min.x, box.max.y}};
}

Convex swept(const Convex& shape, Vec2 from, Vec2 to) {
    Convex points;
    for (const Vec2 point : shape) points.insert(points.end(), {point + from, point + to});
    return hull_of(std::move(points));
}

class Lathe {
public:
    explicit Lathe(const Bench& bench)
        : bench_(bench),
          stock_(bench.stock.min.x - 10.0013, bench.stock.max.x),
          part_(stock_),
          chuck_(stock_) {
        stock_.add(corners_of(bench.stock));
        part_.add(bench.part);
        if (!bench.chuck.empty()) chuck_.add(corners_of(bench.chuck));
        threaded_ = part_;
        for (const Box2& band : bench.threads) threaded_.remove(corners_of(band));
    }

    void run(const gcode::Program& program) {
        if (!program.is_turning) fault("not a lathe's program", {});
        for (const gcode::Step& step : program.steps) {
            line_ = step.line;
            if (const auto* change = std::get_if<gcode::ToolChange>(&step.action))
                fit(change->tool);
            if (const auto* spindle = std::get_if<gcode::Spindle>(&step.action))
                turns_ = spindle->on();
            if (const auto* sync = std::get_if<gcode::SpindleSync>(&step.action))
                pitch_ = sync->pitch;
            if (const auto* move = std::get_if<gcode::Move>(&step.action)) follow(*move);
        }
    }

    Verdict verdict() && {
        line_ = 0;

        verdict_.left_area = stock_.area_from(back()) - part_.area_from(back()) + threaded_area_;
        for (std::size_t i = 0; i < stock_.size(); ++i) {
            const double z = stock_.z_of(i);
            verdict_.is_parted |=
                z > bench_.stock.min.x && z < back() && z > back() - 0.01 && stock_[i].empty();
        }
        for (const Tool& tool : bench_.rack) {
            if (tool.kind == "thread") continue;
            if (const auto place = missed_by(tool, bench_, part_, stock_))
                fault(fmt::format("left for tool {}", tool.number), *place);
        }
        return std::move(verdict_);
    }

private:
    double back() const { return std::ranges::min(bench_.part, {}, &Vec2::x).x; }

    void fault(std::string_view kind, Vec2 place) {
        if (verdict_.faults.size() >= 6) return;
        verdict_.faults.push_back(
            fmt::format("{} at Z{:.3f} X{:.3f}, line {}", kind, place.x, place.y, line_));
    }

    void fit(int number) {
        tool_ = &*std::ranges::find(bench_.rack, number, &Tool::number);
        const ToolOutline outline = outline_of(*tool_);
        const auto placed = [&](Convex shape) {
            for (Vec2& point : shape) point.y *= outline.is_inside ? -1 : 1;
            return hull_of(std::move(shape));
        };
        edges_ = placed(outline.edges);
        core_ = inset(edges_, grace);
        dull_.clear();
        for (const Convex& piece : outline.dull) dull_.push_back(inset(placed(piece), grace));
        const bool is_clear = at_.z > bench_.stock.max.x + 5 && at_.x > bench_.stock.max.y + 5;
        if (is_placed_ && (turns_ || !is_clear)) fault("change", {at_.z, at_.x});
    }

    void follow(const gcode::Move& move) {
        const Vec3 from = at_;
        at_ = with_axes(at_, move.known, move.to);
        if (!std::exchange(is_placed_, is_placed_ || move.known.all()) || tool_ == nullptr) return;
        const bool feeds = move.motion != gcode::Motion::rapid;
        if (feeds && !turns_) fault("still", {at_.z, at_.x});
        if (pitch_ > 0) verdict_.passes.push_back({pitch_, at_.x, from.z, at_.z});
        std::vector<Vec3> points{from, at_};
        if (move.is_arc()) gcode::trace_move(from, move, 0.0005, points);
        for (std::size_t i = 1; i < points.size(); ++i) {
            const Vec2 a{points[i - 1].z, points[i - 1].x};
            const Vec2 b{points[i].z, points[i].x};
            // In short steps, so that a holder cannot count on what is yet to be cut.
            const int steps = feeds ? 1 + static_cast<int>(length(b - a) / 2) : 1;
            for (int k = 0; k < steps; ++k) {
                const double taken =
                    sweep(a + (b - a) * k / steps, a + (b - a) * (k + 1) / steps, feeds);
                // At either end a pass may also shave a wall.
                const bool is_steady =
                    tool_->kind == "insert" && a.y == b.y && k > 0 && k + 1 < steps;
                if (is_steady && taken * steps / length(b - a) > *tool_->stepdown + 0.02)
                    fault("deep", b);
            }
        }
    }

    /// Gives the area that is cut.
    double sweep(Vec2 from, Vec2 to, bool feeds) {
        double taken = 0;
        const Convex core = swept(core_, from, to);
        if (const auto place = (tool_->kind == "thread" ? threaded_ : part_).meets(core))
            fault("gouge", *place);
        if (const auto place = chuck_.meets(core)) fault("chuck", *place);
        if (feeds) {
            if (pitch_ > 0) threaded_area_ += stock_.area_from(back());
            taken = stock_.remove(swept(edges_, from, to));
            if (pitch_ > 0) threaded_area_ -= stock_.area_from(back());
            if (to.y < bench_.stock.min.y) drop_what_is_severed();
        } else if (const auto place = stock_.meets(core)) {
            fault("rapid", *place);
        }
        for (const Convex& piece : dull_) {
            const Convex room = swept(piece, from, to);
            if (const auto place = stock_.meets(room)) fault("holder", *place);
            if (const auto place = chuck_.meets(room)) fault("chuck", *place);
            // The crests of a thread are still there, though this model has lost them.
            if (const auto place = threaded_area_ > 0 ? part_.meets(room) : std::nullopt)
                fault("holder", *place);
        }
        return taken;
    }

    /// Facing through the centre frees the pip beyond it.
    void drop_what_is_severed() {
        const double front = std::ranges::max(bench_.part, {}, &Vec2::x).x;
        for (std::size_t i = 0; i < stock_.size(); ++i) {
            if (stock_.z_of(i) < front || !stock_[i].empty()) continue;
            stock_.remove(corners_of({{stock_.z_of(i), 0}, bench_.stock.max + Vec2{1, 1}}));
            return;
        }
    }

    const Bench& bench_;
    Rings stock_;
    Rings part_;
    Rings chuck_;
    Rings threaded_{0, 0};
    double threaded_area_ = 0;
    const Tool* tool_ = nullptr;
    Convex edges_;
    Convex core_;
    std::vector<Convex> dull_;
    Vec3 at_;
    bool is_placed_ = false;
    bool turns_ = false;
    double pitch_ = 0;
    std::uint32_t line_ = 0;
    Verdict verdict_;
};

}  // namespace

std::string Verdict::told() const {
    return fmt::format("{}", fmt::join(faults, "; "));
}

Verdict judge(std::string_view gcode, const Bench& bench) {
    Lathe lathe(bench);
    lathe.run(gcode::read_program(gcode));
    return std::move(lathe).verdict();
}

}  // namespace reticle::test
