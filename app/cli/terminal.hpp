// The person at the terminal: questions, progress and Ctrl-C. All of it goes to stderr.
#pragma once

#include <optional>
#include <string>

namespace reticle::cli {

class Terminal {
public:
    /// From here on Ctrl-C, a kill or a hang-up sets interrupted() instead of ending the program.
    Terminal();

    static bool interrupted();
    void say(const std::string& text);
    /// Rewrites one line, and only on a real terminal.
    void show_progress(const std::string& text);
    /// Drops what was typed ahead, which was no answer to the question that follows.
    void ask(const std::string& question);
    /// A typed line, if one is complete within a moment.
    std::optional<std::string> answer();
    bool input_ended() const { return ended_; }

private:
    std::string typed_;
    bool ended_ = false;
    bool progress_shown_ = false;
};

}  // namespace reticle::cli
