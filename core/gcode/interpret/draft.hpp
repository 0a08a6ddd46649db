// A Program while it is being read: it knows the current line, and folds repeated warnings.
#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "core/gcode/program.hpp"

namespace reticle::gcode {

/// A sentence to follow a refusal, with the blank before it. Empty for an empty line.
std::string line_quote(std::string_view text);

class Draft {
public:
    explicit Draft(std::size_t file_lines);

    /// `text` must last until the next line starts.
    void start_line(std::uint32_t line, std::string_view text) {
        line_ = line;
        text_ = text;
    }

    template <class Kind>
    void add(const Kind& action) {
        if (program_.steps.size() >= most_steps_) refuse_more_steps();
        program_.steps.push_back({action, line_});
    }
    /// Puts a step before the one at `index`, under that one's line.
    void insert(std::size_t index, const Action& action);
    void add_mark(const Mark& mark);
    /// Fixed text is marked with for_tr(), and translated once at the end: a loop may warn often.
    void warn(std::string_view text) { warn(line_, text); }
    void warn(std::uint32_t line, std::string_view text);
    /// Keeps the text of this line, in case a machine should refuse it later.
    void keep_quote();
    /// The same for the first cuts, since they show whether the program is for a laser.
    void note_cut() {
        if (++cuts_ <= 200) keep_quote();
    }
    void note_turning() { program_.is_turning = true; }

    std::vector<Step>& steps() { return program_.steps; }
    bool has_marks() const { return !program_.marks.empty(); }
    bool is_turning() const { return program_.is_turning; }

    Program finish() &&;

private:
    struct Repeats {
        std::uint32_t first_line;
        std::uint32_t last_line;
        std::size_t more_lines = 0;
    };

    [[noreturn]] void refuse_more_steps() const;

    Program program_;
    std::size_t most_steps_;
    std::map<std::string, Repeats, std::less<>> warnings_;
    std::size_t cuts_ = 0;
    std::uint32_t line_ = 0;
    std::string_view text_;
};

}  // namespace reticle::gcode
