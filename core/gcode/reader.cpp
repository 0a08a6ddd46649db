#include "core/gcode/reader.hpp"

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <fstream>
#include <utility>

#include "core/base/files.hpp"
#include "core/base/refusal.hpp"
#include "core/base/words.hpp"
#include "core/gcode/change_comment.hpp"
#include "core/gcode/interpret/interpreter.hpp"
#include "core/gcode/lathe_comment.hpp"
#include "core/gcode/limits.hpp"
#include "core/gcode/mark_comment.hpp"
#include "core/gcode/syntax/flow.hpp"

namespace reticle::gcode {
namespace {

bool could_move(std::string_view code) {
    return code.find_first_of("GXYZgxyz") != std::string_view::npos;
}

class Reader {
public:
    Reader(const ByteSource& bytes, const ReadOptions& options)
        : options_(options),
          script_(Lines(bytes), options.block_delete,
                  {[this](std::string_view comment) { read_comment(comment); }, options.progress}) {
    }

    Program read() && {
        try {
            while (!interpreter_.has_ended() && script_.advance()) run_line();
            if (!interpreter_.has_ended()) flow_.check_nothing_is_open();
            pass_over_the_rest();
        } catch (const Refusal& refusal) {
            throw Refusal(refusal.what() + line_quote(script_.text()), script_.number());
        }
        if (!has_code_ && !draft_.has_marks())
            throw Refusal(tr("The file holds no G-code to run."));
        interpreter_.end();
        warn_of_blind_plunge();
        Program program = std::move(draft_).finish();
        program.last_line = last_line_;
        return program;
    }

private:
    void run_line() {
        draft_.start_line(script_.number(), script_.text());
        if (script_.comment_left_open()) {
            throw Refusal(tr("A comment is not closed. It needs a ')' on the same line."));
        }
        if (script_.is_optional()) {
            draft_.warn(options_.block_delete
                            ? for_tr("Block delete is on: a line after / is left out.")
                            : for_tr("Block delete is off: a line after / is run."));
        }
        const std::string_view code = script_.code();
        if (code.empty()) return;
        if (code == "%") {
            open_or_close_tape();
        } else if (const std::optional<OWord> word = script_.o_word()) {
            flow_.run(*word);
        } else {
            run_block(code);
        }
    }

    void run_block(std::string_view code) {
        split_words(code, words_, &parameters_);
        const Block block(words_);
        interpreter_.run(block);
        take_announced_tool();
        if (block.has(Group::subprogram)) flow_.run_subprogram_code(block);
        has_code_ = true;
        last_line_ = script_.number();
    }

    void read_comment(std::string_view comment) {
        if (const auto mark = read_mark(comment)) draft_.add_mark(*mark);
        if (const auto tool = read_change_comment(comment)) announced_ = tool;
        if (comment.ends_with(lathe_comment)) interpreter_.state().modes.take_as_lathe();
    }

    /// A file that Reticle wrote for a controller with no M6 must still stop for a new Z zero.
    void take_announced_tool() {
        const std::optional<int> tool = std::exchange(announced_, {});
        if (!tool || draft_.steps().empty()) return;
        Step& last = draft_.steps().back();
        if (last.line == script_.number() && std::holds_alternative<Pause>(last.action))
            last.action = ToolChange{*tool};
    }

    void open_or_close_tape() {
        if (!has_code_) tape_is_open_ = true;
        if (!has_code_ || !tape_is_open_) return;
        flow_.check_nothing_is_open();
        interpreter_.end();
    }

    /// There may still be marks to find.
    void pass_over_the_rest() {
        bool is_explained = flow_.has_called();  // subprograms stand after the end
        while (script_.advance()) {
            if (is_explained || !could_move(script_.code())) continue;
            draft_.warn(script_.number(),
                        for_tr("The program has ended before this line. The rest will not run."));
            is_explained = true;
        }
    }

    /// Only the whole program shows whether an approach came to stand before such a move.
    void warn_of_blind_plunge() {
        if (!interpreter_.state().position.has_moved_blind()) return;
        for (const Step& step : draft_.steps()) {
            const auto* move = std::get_if<Move>(&step.action);
            if (move != nullptr && !move->known.x && move->to.z < 0) {
                draft_.warn(step.line,
                            for_tr("The tool goes below Z0 wherever it stands in X and Y."));
            }
        }
    }

    const ReadOptions& options_;
    Script script_;
    Draft draft_{script_.line_count()};
    Interpreter interpreter_{draft_, options_};
    Parameters parameters_{
        [this](std::string_view name) { return reading(interpreter_.state(), name); },
        [this](std::string_view text) { draft_.warn(text); }};
    Flow flow_{script_, parameters_};
    std::vector<Word> words_;
    std::uint32_t last_line_ = 0;
    std::optional<int> announced_;  ///< by a comment, for the next block
    bool has_code_ = false;
    bool tape_is_open_ = false;
};

}  // namespace

Program read_program(std::string_view bytes, const ReadOptions& options) {
    const auto append = [&](std::size_t offset, std::string& text) {
        text += bytes.substr(offset, page_bytes);
    };
    return Reader(append, options).read();
}

Program read_program_file(const std::filesystem::path& path, const ReadOptions& options) {
    // A pipe cannot be read twice. For a folder or a missing file, read_file() has the words.
    std::error_code absent;
    const bool can_seek = std::filesystem::is_regular_file(path, absent) ||
                          std::filesystem::is_character_file(path, absent);
    std::ifstream file;
    if (can_seek) file.open(path, std::ios::binary);
    if (!file.is_open() || !file.seekg(0))
        return read_program(read_file(path, most_file_bytes), options);

    bool is_counting = true;
    const auto append = [&](std::size_t offset, std::string& text) {
        if (is_counting && options.progress) options.progress(0);  // a memory stick can be slow
        const std::size_t before = text.size();
        text.resize(before + page_bytes);
        file.clear();
        file.seekg(static_cast<std::streamoff>(offset)).read(&text[before], page_bytes);
        if (file.bad())
            throw Refusal(tr("Cannot read {}: {}.", path.string(), std::strerror(errno)));
        text.resize(before + static_cast<std::size_t>(file.gcount()));
    };
    Reader reader(append, options);
    is_counting = false;
    return std::move(reader).read();
}

}  // namespace reticle::gcode
