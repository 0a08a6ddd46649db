// Lines of text, as the operator types them and as controllers send them.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace reticle {

/// Puts lines together from bytes, however they were cut up on the way.
class LineSplitter {
public:
    /// The lines that these bytes complete, without their line ends.
    std::vector<std::string> take(std::string_view bytes);

private:
    std::string partial_;
};

/// Without comments, outer blanks or empty lines. Refuses if what is left holds anything but
/// printable ASCII, or one of the characters that the controller has `reserved`.
std::vector<std::string> fit_for_wire(const std::vector<std::string>& typed,
                                      std::string_view reserved);

/// Refuses a line that the controller would reject or cut short.
void require_length(std::string_view line, std::size_t longest);

/// In capitals, and without blanks.
std::string compact(std::string_view line);

/// With no exponent, which a controller would not read.
std::optional<double> plain_number(std::string_view text);

struct Word {
    char letter = 0;
    double value = 0;

    friend bool operator==(Word, Word) = default;
};

/// Nothing unless the whole line is letters with numbers.
std::optional<std::vector<Word>> words_of(std::string_view line);

std::optional<double> value_of(const std::vector<Word>& words, char letter);

}  // namespace reticle
