// Turns one run of steps into lines, and keeps count of how far they have got.
//
// An `ok` does not name its line, so a lost one would go unnoticed until the stream ran dry. About
// once a second the stream therefore carries a fence, `$G`, whose reply can be told from an `ok`:
// when that reply comes, the fence must be the oldest unanswered line.
#pragma once

#include <deque>

#include "core/gcode/writer.hpp"
#include "core/machine/controller.hpp"
#include "drivers/grbl/window.hpp"

namespace reticle::grbl {

class Streamer {
public:
    Streamer(std::shared_ptr<const gcode::Program> program, std::size_t first, std::size_t last,
             std::size_t planner_blocks, Seconds now);

    /// The next line to send, if it fits.
    std::optional<Line> take(const Window& window, Seconds now);
    void acknowledge(const Line& line);

    /// Every line has been answered, the last of them only once all motion had ended.
    bool complete() const { return !next_ && unanswered_.empty() && !fence_out_; }
    bool fenced() const { return fence_out_; }
    void count(Streaming& stream) const;

private:
    void read_ahead();
    void weigh(Line& line);

    std::shared_ptr<const gcode::Program> program_;
    gcode::Writer writer_;
    std::size_t last_;
    std::size_t most_unfinished_;
    std::optional<Line> next_;
    bool closing_ = false;
    std::optional<Vec3> at_;

    std::deque<std::size_t> unanswered_;  ///< steps, one entry a line
    std::deque<std::size_t> planned_;     ///< steps of the moves that may not have run yet
    std::size_t finished_;
    Seconds fenced_;
    bool fence_out_ = false;
};

}  // namespace reticle::grbl
