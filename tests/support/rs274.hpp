// LinuxCNC's stand-alone interpreter: an independent judge of what a program means.
#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "tests/support/files.hpp"

namespace reticle::test {

class Rs274 {
public:
    /// Where tests/fetch_rs274.sh put it, or nothing after printing that the test is skipped.
    static std::optional<std::filesystem::path> find();

    /// `diameters` are in mm, by tool number.
    Rs274(std::filesystem::path root, const std::map<int, double>& diameters);

    /// The command that writes the machine calls of `program` to `output`.
    std::vector<std::string> command(const std::filesystem::path& program,
                                     const std::filesystem::path& output) const;
    /// Those calls, one a line; nothing if it rejects the program.
    std::optional<std::string> run(std::string_view program);
    /// Why it last rejected one.
    const std::string& complaint() const { return complaint_; }

private:
    std::filesystem::path root_;
    ScratchFolder home_;
    std::string complaint_;
};

}  // namespace reticle::test
