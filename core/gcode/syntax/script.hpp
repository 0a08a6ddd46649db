// A file as lines of code among which loops and calls can jump, within a limit of work.
#pragma once

#include <functional>
#include <map>
#include <optional>
#include <string>

#include "core/gcode/syntax/lines.hpp"
#include "core/gcode/syntax/o_word.hpp"
#include "core/gcode/syntax/words.hpp"

namespace reticle::gcode {

class Script {
public:
    using Place = Lines::Place;

    struct Listener {
        std::function<void(std::string_view comment)> comment;  ///< once each, run or not
        std::function<void(double fraction)> progress;
    };

    Script(Lines lines, bool block_delete, Listener listener)
        : lines_(std::move(lines)), block_delete_(block_delete), listener_(std::move(listener)) {}

    /// Moves to the next line; false at the end of the file.
    bool advance();

    std::uint32_t number() const { return lines_.number(); }
    std::size_t line_count() const { return lines_.count(); }
    /// As the file has it.
    std::string_view text() const { return text_; }
    /// Without comments or a leading slash; empty where block delete leaves the line out.
    std::string_view code() const { return code_; }
    bool is_optional() const { return is_optional_; }
    bool comment_left_open() const { return split_.comment_left_open; }
    /// Nothing for an ordinary line. Refuses a faulty one.
    std::optional<OWord> o_word() const;

    Place before_line();
    Place after_line();
    void go_to(Place place) { lines_.go_to(place); }

    /// The start of the body of O100 or O<NAME>, or of the line N100. It stays on this line.
    std::optional<Place> find(const std::string& label);
    /// Advances to the first line that satisfies `is_wanted`; if there is none, stays on this one.
    bool skip_to(const std::function<bool()>& is_wanted);

private:
    void take_optional_mark();
    void note_new_line();
    void charge_repeat();
    void return_to(Place line);
    std::optional<Place> find_numbered_line(std::string_view label);

    Lines lines_;
    bool block_delete_;
    Listener listener_;
    Place furthest_;  ///< no line beyond it has been seen
    std::string_view text_;
    SplitLine split_;
    std::string_view code_;
    bool is_optional_ = false;
    bool has_seen_code_ = false;
    std::map<std::string, Place> bodies_;
    std::size_t lines_read_ = 0;
    std::size_t repeated_characters_ = 0;
};

}  // namespace reticle::gcode
