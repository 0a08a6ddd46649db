// Runs other programs, above all the built `reticle`, with no shell between.
#pragma once

#include <string>
#include <vector>

#include "tests/support/files.hpp"

namespace reticle::test {

struct Finished {
    int exit_code = 0;  ///< 128 + N after signal N
    std::string out;
    std::string err;
};

/// A child with XDG folders of its own. It is killed if it outlives this object.
class Process {
public:
    /// `environment` holds NAME=VALUE entries; `input` is all of its standard input.
    explicit Process(const std::vector<std::string>& command, const std::string& input = "",
                     const std::vector<std::string>& environment = {});
    ~Process();
    Process(const Process&) = delete;
    Process& operator=(const Process&) = delete;

    int pid() const { return pid_; }
    bool running();
    void signal(int number) const;
    Finished wait();
    std::string out_so_far() const;
    std::string err_so_far() const;
    const ScratchFolder& home() const { return home_; }

private:
    bool reap(int options);

    ScratchFolder home_;
    int pid_ = 0;
    int exit_code_ = -1;
};

/// `arguments` behind the path of the program under test.
std::vector<std::string> reticle_command(std::vector<std::string> arguments);

Finished run_reticle(std::vector<std::string> arguments, const std::string& input = "");

}  // namespace reticle::test
