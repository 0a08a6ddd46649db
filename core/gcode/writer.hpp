// Program to a controller's dialect. Every line is generated: no byte of the user's file is in it.
#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <string>

#include "core/gcode/program.hpp"

namespace reticle::gcode {

enum class Dialect { grbl, linuxcnc };

struct WrittenLine {
    std::string text;      ///< plain ASCII, no line end, no comment, under 80 characters
    std::size_t step = 0;  ///< index of the step that it serves
};

/// Writes steps [first, last) one line at a time, so that a stream holds no copy of the text.
/// It opens by setting every mode that it relies on, and adds no M2.
class Writer {
public:
    Writer(std::shared_ptr<const Program> program, Dialect dialect, std::size_t first,
           std::size_t last);

    std::optional<WrittenLine> next();
};

}  // namespace reticle::gcode
