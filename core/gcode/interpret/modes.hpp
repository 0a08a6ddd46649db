// The modes that decide what a line's numbers mean.
#pragma once

#include <optional>

#include "core/gcode/interpret/draft.hpp"
#include "core/gcode/interpret/position.hpp"
#include "core/gcode/read_options.hpp"
#include "core/gcode/syntax/block.hpp"

namespace reticle::gcode {

enum class FeedMode { inverse_time, per_minute, per_turn };

class Modes {
public:
    Modes(Draft& draft, const ReadOptions& options);

    void set(const Block& block);
    /// For a file that says it is a lathe's, with X as a radius.
    void take_as_lathe();

    /// Each warns where the program has left it open.
    double mm_per_unit() { return mm_per_unit_ ? *mm_per_unit_ : assume_millimetres(); }
    /// A word for X, Y or Z, in mm. X is a radius.
    double coordinate(const Word& word, std::size_t axis);
    /// The line's X, Y and Z, in the file's own frame.
    Target target(const Block& block);
    double dwell_seconds(const Word& time);

    bool is_inch() const { return mm_per_unit_.value_or(1) != 1; }
    /// From mm back to what the file would say.
    double as_written(double mm, std::size_t axis) const;

    std::optional<int> motion;  ///< a code; none at first, and after G80
    Letters motion_takes = letters("XYZA");
    Plane plane;
    bool relative = false;
    bool absolute_centre = false;
    std::optional<bool> returns_to_r;  ///< G99, or G98
    FeedMode feed_mode = FeedMode::per_minute;
    double feed = 0;       ///< in mm, a minute or a turn
    double feed_word = 0;  ///< as it was written, which is what counts for degrees

private:
    void set_by_codes(const Block& block);
    double assume_millimetres();
    double x_scale();

    Draft& draft_;
    const ReadOptions& options_;
    std::optional<double> mm_per_unit_;
    std::optional<bool> x_is_diameter_;
};

}  // namespace reticle::gcode
