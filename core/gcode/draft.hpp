// A Program while it is being read: it knows the current line, and folds repeated warnings.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>
#include <vector>

#include "core/gcode/program.hpp"

namespace reticle::gcode {

class Draft {
public:
    explicit Draft(std::size_t expected_steps);

    void start_line(std::uint32_t line) { line_ = line; }

    void add(const Action& action);
    /// Puts a step before the one at `index`, under that one's line.
    void insert(std::size_t index, const Action& action);
    void add_mark(const Mark& mark);
    void warn(std::string_view text) { warn(line_, text); }
    void warn(std::uint32_t line, std::string_view text);

    std::vector<Step>& steps() { return program_.steps; }
    bool has_marks() const { return !program_.marks.empty(); }

    Program finish() &&;

private:
    Program program_;
    std::vector<std::size_t> repeats_;  ///< for each warning
    std::uint32_t line_ = 0;
};

}  // namespace reticle::gcode
