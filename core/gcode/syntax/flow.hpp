// Which line runs next: O-word subroutines, conditions and loops, and M97, M98 and M99.
#pragma once

#include <initializer_list>
#include <string>
#include <vector>

#include "core/gcode/syntax/block.hpp"
#include "core/gcode/syntax/parameters.hpp"
#include "core/gcode/syntax/script.hpp"

namespace reticle::gcode {

class Flow {
public:
    Flow(Script& script, Parameters& parameters) : script_(script), parameters_(parameters) {}

    /// Each is for the script's present line.
    void run(const OWord& word);
    void run_subprogram_code(const Block& block);

    bool has_called() const { return has_called_; }
    /// Refuses a file that stops inside a call or a loop.
    void check_nothing_is_open();

private:
    /// A call or a loop that is under way.
    struct Open {
        Keyword keyword;  ///< call, while_, do_ or repeat; none for M97 and M98
        std::string label;
        Script::Place opening;  ///< before the line that opened it
        Script::Place body;
        Script::Place after_call;
        int turns_left = 0;
    };

    void choose_branch(OWord word);
    void run_while(const OWord& word);
    void start_repeat(const OWord& word);
    void end_turn(const OWord& word);
    void leave_turn(const OWord& word);
    void call(const OWord& word);
    void return_from_call(const OWord& word);
    void call_subprogram(const Block& block);
    void return_from_subprogram(const Block& block);

    void open(Keyword keyword, const std::string& label, int turns = 0);
    void enter(Keyword keyword, const std::string& label, int turns);
    void unwind_to(const OWord& word, bool is_call);
    bool is_innermost(Keyword keyword, const std::string& label) const;
    OWord skip_to(const std::string& label, std::initializer_list<Keyword> keywords);
    std::vector<double> values(const OWord& word) const;
    double value(const OWord& word) const;

    Script& script_;
    Parameters& parameters_;
    std::vector<Open> open_;
    bool has_called_ = false;
};

}  // namespace reticle::gcode
