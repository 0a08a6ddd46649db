// Program to a controller's dialect. Every line is generated: no byte of the user's file is in it.
#pragma once

#include <cstddef>
#include <deque>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "core/gcode/dialect.hpp"
#include "core/gcode/program.hpp"

namespace reticle::gcode {

struct WrittenLine {
    std::string text;      ///< plain ASCII, no line end, no comment, under 80 characters
    std::size_t step = 0;  ///< index of the step that it serves
};

/// Writes steps [first, last) one line at a time, so that a stream holds no copy of the text.
/// It opens by setting every mode that it relies on, and adds no M2.
class Writer {
public:
    /// `laser` is what the machine has; where that is not known, the program decides.
    Writer(std::shared_ptr<const Program> program, Dialect dialect, std::size_t first,
           std::size_t last, std::optional<bool> laser = {});

    std::optional<WrittenLine> next();

private:
    // Motion, in writer.cpp.
    void open();
    void write(const Move& move);
    void write(const MachineMove& move);
    void write(const StoredMove& move);
    void write(const SpindleSync& sync);
    void write_arc(const Move& arc);
    void write_tap(const Move& move);
    void write_rounded(const Move& move);
    Axes axes_to_write(const Move& move) const;
    void append_motion(std::string& line, const Move& move);
    void append_centre(std::string& line, const Move& arc) const;
    void append_rate(std::string& line, const Move& move);
    void append_feed(std::string& line, double feed);
    void set_plane(Plane plane);
    void set_feed_mode(int g_code);
    bool feeds_per_turn() const;

    // All else, in writer_events.cpp.
    void write(const Dwell& dwell);
    void write(const Spindle& spindle);
    void write(const Coolant& coolant);
    void write(const ToolChange& change);
    void write(const ToolLength& length);
    void write(const Pause& pause);
    void write(const WorkSystem& system);
    void write(const OwnCode& own);
    void write_beam(const Spindle& spindle);
    void write_speed_mode(const Spindle& spindle);
    void take_power(const Move& move);
    std::optional<double> power_to_write(const Move& move);
    void put_beam_out();

    void add(std::string text);

    /// What the lines so far have told the controller; none where it may be otherwise.
    struct Told {
        Vec3 position;
        Axes sure;  ///< the axes that have not left `position` since
        std::optional<double> a;
        Plane plane = Plane::xy;
        int feed_mode = 94;
        bool keeps_surface_speed = false;
        std::optional<Motion> motion;
        std::optional<double> feed;
        std::optional<Spindle> spindle;
        std::optional<double> power;
        std::optional<Coolant> coolant;
    };

    std::shared_ptr<const Program> program_;
    Dialect dialect_;
    const Grammar* grammar_;
    /// A laser program, on a controller that would leave the beam on in rapids and at rest.
    bool guards_beam_;
    std::size_t step_;
    std::size_t last_;
    Vec3 position_;                ///< unrounded, so that rounding never builds up
    std::optional<double> power_;  ///< the S that cuts should have
    SpindleSync sync_;
    bool tap_is_in_ = false;
    Told told_;
    std::optional<Spindle> stopped_by_m6_;
    std::deque<WrittenLine> lines_;
    std::vector<Move> pieces_;
};

}  // namespace reticle::gcode
