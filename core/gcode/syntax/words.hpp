// One line of text to its comments and its words. Nothing here knows what a word means.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "core/gcode/syntax/parameters.hpp"

namespace reticle::gcode {

struct Word {
    char letter = 0;  ///< upper case
    double value = 0;
    std::string_view text;  ///< as the file spells it, for messages
};

/// A line taken apart. One is reused for a whole file, so that reading allocates nothing.
struct SplitLine {
    std::string_view code;                   ///< the line, with a blank for each comment
    std::vector<std::string_view> comments;  ///< without their brackets
    bool comment_left_open = false;
    std::string joined;  ///< holds the code where there are comments
};

void split_comments(std::string_view line, SplitLine& split);

/// Replaces `words` with those of `code`, and refuses anything that is not a letter and a number.
/// With `parameters`, a number may be computed, and the line's assignments are carried out.
void split_words(std::string_view code, std::vector<Word>& words, Parameters* parameters = nullptr);

}  // namespace reticle::gcode
