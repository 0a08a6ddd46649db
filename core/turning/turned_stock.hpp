// A bar's half section, as a program's inserts take it away. It is for showing, and judges nothing.
#pragma once

#include <map>

#include "core/gcode/program.hpp"
#include "core/turning/tool_shape.hpp"

namespace reticle::turning {

/// A moment of the program is how far its tip has gone by then, in millimetres.
class TurnedStock {
public:
    struct Stroke {
        Vec2 from;
        Vec2 to;
        double ends = 0;   ///< the moment
        double pitch = 0;  ///< of a thread
        int tool = 0;
        std::uint32_t line = 0;
        bool rapid = false;
    };

    /// A program does not describe its bar: without a `diameter`, it is guessed from the cuts.
    TurnedStock(const gcode::Program& program, const ToolRack& rack, std::optional<double> diameter,
                int unnamed_tool = 0);

    const Box2& bar() const { return bar_; }
    const std::vector<Stroke>& strokes() const { return strokes_; }
    double whole() const { return strokes_.empty() ? 0 : strokes_.back().ends; }
    /// When that line brings the tip nearest to there; if it makes no move, when the next begins.
    double moment_at(std::uint32_t line, Vec2 tip) const;
    /// A plain right-hand insert stands in for a tool that the rack does not describe.
    const ToolShape& shape(int tool) const;
    bool assumes_a_tool() const;

    /// Makes `most` cuts at most, so that the caller never waits long. True once it is there.
    bool seek(double moment, int most = 40);
    const Contours& section() const { return shown_; }
    /// The one that is being made; there must be some.
    const Stroke& stroke() const { return strokes_[std::min(made_, strokes_.size() - 1)]; }
    Vec2 tip() const { return tip_; }

private:
    Contours after(const Contours& section, const Stroke& stroke, Vec2 as_far_as) const;

    std::vector<Stroke> strokes_;
    std::map<int, ToolShape> shapes_;
    Box2 bar_;
    std::map<std::size_t, Contours> kept_;  ///< for winding back: by how many strokes were made
    std::size_t made_ = 0;
    Contours section_;  ///< after those
    Contours shown_;    ///< and after a part of the next
    Vec2 tip_;
};

}  // namespace reticle::turning
