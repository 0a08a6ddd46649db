// Lines that start with O: a program's number, or a part of a subroutine, condition or loop.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace reticle::gcode {

enum class Keyword {
    none,  ///< O1234 alone: the number of a program, or of a subprogram for M98
    sub,
    endsub,
    call,
    return_,
    if_,
    elseif,
    else_,
    endif,
    while_,
    endwhile,
    do_,
    repeat,
    endrepeat,
    break_,
    continue_,
};

struct OWord {
    std::string label;  ///< O100 or O<NAME>, spelled one way however the file has it
    Keyword keyword = Keyword::none;
    std::string_view rest;  ///< the condition, count or arguments
};

/// Nothing if `code` is an ordinary line.
std::optional<OWord> read_o_word(std::string_view code);

std::string_view name_of(Keyword keyword);

}  // namespace reticle::gcode
