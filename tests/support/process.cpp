#include "tests/support/process.hpp"

#include <csignal>
#include <cstdlib>
#include <stdexcept>

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include "core/base/files.hpp"

namespace reticle::test {

constexpr std::size_t most_output = 1U << 28U;

Process::Process(const std::vector<std::string>& command, const std::string& input,
                 const std::vector<std::string>& environment) {
    std::vector<std::string> words{"env", "XDG_CONFIG_HOME=" + (home_ / "config").string(),
                                   "XDG_STATE_HOME=" + (home_ / "state").string()};
    words.insert(words.end(), environment.begin(), environment.end());
    words.insert(words.end(), command.begin(), command.end());
    std::vector<char*> argv;
    argv.reserve(words.size() + 1);
    for (std::string& word : words) argv.push_back(word.data());
    argv.push_back(nullptr);

    posix_spawn_file_actions_t files;
    posix_spawn_file_actions_init(&files);
    posix_spawn_file_actions_addopen(&files, 0, home_.write("in", input).c_str(), O_RDONLY, 0);
    posix_spawn_file_actions_addopen(&files, 1, home_.write("out", "").c_str(), O_WRONLY, 0);
    posix_spawn_file_actions_addopen(&files, 2, home_.write("err", "").c_str(), O_WRONLY, 0);
    const int error = posix_spawnp(&pid_, argv[0], &files, nullptr, argv.data(), environ);
    posix_spawn_file_actions_destroy(&files);
    if (error != 0) throw std::runtime_error("cannot start " + command.front());
}

Process::~Process() {
    // Asked first, so that an X server removes its lock and socket.
    if (running()) signal(SIGTERM);
    for (int tries = 0; tries < 300 && running(); ++tries) usleep(10'000);
    if (running()) signal(SIGKILL);
    reap(0);
}

bool Process::reap(int options) {
    int status = 0;
    if (exit_code_ < 0 && waitpid(pid_, &status, options) == pid_) {
        exit_code_ = WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
    }
    return exit_code_ >= 0;
}

bool Process::running() {
    return !reap(WNOHANG);
}

void Process::signal(int number) const {
    kill(pid_, number);
}

Finished Process::wait() {
    reap(0);
    return {exit_code_, out_so_far(), err_so_far()};
}

std::string Process::out_so_far() const {
    return read_file(home_ / "out", most_output);
}

std::string Process::err_so_far() const {
    return read_file(home_ / "err", most_output);
}

std::vector<std::string> reticle_command(std::vector<std::string> arguments) {
    const char* program = std::getenv("RETICLE");
    arguments.insert(arguments.begin(), program != nullptr ? program : "build/reticle");
    return arguments;
}

Finished run_reticle(std::vector<std::string> arguments, const std::string& input) {
    return Process(reticle_command(std::move(arguments)), input).wait();
}

}  // namespace reticle::test
