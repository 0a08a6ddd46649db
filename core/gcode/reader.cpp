#include "core/gcode/reader.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "core/base/files.hpp"
#include "core/base/refusal.hpp"
#include "core/gcode/interpreter.hpp"
#include "core/gcode/limits.hpp"
#include "core/gcode/mark_comment.hpp"
#include "core/gcode/text.hpp"

namespace reticle::gcode {
namespace {

/// O1234 alone names the program. With more behind it, it is a subroutine or a loop.
bool is_program_number(std::string_view code) {
    if (code.size() < 2 || to_upper(code[0]) != 'O' || is_letter(code[1])) return false;
    if (std::ranges::all_of(trimmed(code.substr(1)), is_digit)) return true;
    throw Refusal(fmt::format("{} is an O-word (a subroutine or a loop), which is not supported.",
                              quote(code)));
}

bool could_move(std::string_view code) {
    return code.find_first_of("GXYZgxyz") != std::string_view::npos;
}

class Reader {
public:
    explicit Reader(std::size_t expected_lines) : draft_(expected_lines) {}

    void read(std::string_view line, std::uint32_t number) {
        draft_.start_line(number);
        split_comments(line, split_);
        for (const std::string_view comment : split_.comments) {
            if (const auto mark = read_mark(comment)) draft_.add_mark(*mark);
        }
        const std::string_view code = trimmed(split_.code);
        if (interpreter_.has_ended()) {
            pass_over(code);
        } else if (split_.comment_left_open) {
            throw Refusal("A comment is not closed. It needs a ')' on the same line.");
        } else if (code == "%") {
            open_or_close_tape();
        } else if (!code.empty() && !is_program_number(code)) {
            split_words(code, words_);
            interpreter_.run(Block(words_));
            has_code_ = true;
        }
    }

    Program finish() && {
        if (!has_code_ && !draft_.has_marks()) throw Refusal("The file holds no G-code.");
        interpreter_.end();
        warn_of_blind_plunge();
        return std::move(draft_).finish();
    }

private:
    void open_or_close_tape() {
        if (!has_code_) tape_is_open_ = true;
        if (has_code_ && tape_is_open_) interpreter_.end();
    }

    void pass_over(std::string_view code) {
        if (has_passed_over_ || !could_move(code)) return;
        draft_.warn("The program has ended before this line. The rest will not run.");
        has_passed_over_ = true;
    }

    /// Only the whole program shows whether an approach came to stand before such a move.
    void warn_of_blind_plunge() {
        for (const Step& step : draft_.steps()) {
            const auto* move = std::get_if<Move>(&step.action);
            if (move != nullptr && !move->known.x && move->to.z < 0) {
                draft_.warn(step.line, "The tool goes below Z0 wherever it stands in X and Y.");
            }
        }
    }

    Draft draft_;
    Interpreter interpreter_{draft_};
    SplitLine split_;
    std::vector<Word> words_;
    bool has_code_ = false;
    bool tape_is_open_ = false;
    bool has_passed_over_ = false;
};

}  // namespace

Program read_program(std::string_view bytes, const ReadOptions& /*options*/) {
    Lines lines(bytes);
    Reader reader(lines.estimate_remaining());
    while (const auto line = lines.next()) {
        try {
            reader.read(*line, lines.number());
        } catch (const Refusal& refusal) {
            throw Refusal(refusal.what(), lines.number());
        }
    }
    return std::move(reader).finish();
}

Program read_program_file(const std::filesystem::path& path, const ReadOptions& options) {
    return read_program(read_file(path, most_file_bytes), options);
}

}  // namespace reticle::gcode
