#include "app/cli/terminal.hpp"

#include <atomic>
#include <csignal>
#include <cstdio>
#include <utility>

#include <poll.h>
#include <termios.h>
#include <unistd.h>

namespace reticle::cli {
namespace {

std::atomic<bool> signalled = false;

/// A closed stderr must not end a job.
void emit(const std::string& text) {
    std::fputs(text.c_str(), stderr);
}

}  // namespace

Terminal::Terminal() {
    for (const int number : {SIGINT, SIGTERM, SIGHUP}) {
        std::signal(number, [](int) { signalled = true; });
    }
    std::signal(SIGPIPE, SIG_IGN);
}

bool Terminal::interrupted() {
    return signalled;
}

void Terminal::say(const std::string& text) {
    emit((std::exchange(progress_shown_, false) ? "\r\033[K" : "") + text);
}

void Terminal::show_progress(const std::string& text) {
    if (isatty(STDERR_FILENO) == 0) return;
    say(text);
    progress_shown_ = true;
}

void Terminal::ask(const std::string& question) {
    tcflush(STDIN_FILENO, TCIFLUSH);
    say(question + " ");
}

std::optional<std::string> Terminal::answer() {
    pollfd input{STDIN_FILENO, POLLIN, 0};
    while (!ended_ && poll(&input, 1, 50) > 0) {
        char c = 0;
        ended_ = read(STDIN_FILENO, &c, 1) != 1 || typed_.size() > 1000;
        if (c == '\n' || (ended_ && !typed_.empty())) return std::exchange(typed_, {});
        if (c > ' ') typed_ += c;
    }
    return std::nullopt;
}

}  // namespace reticle::cli
