#include "tests/support/rs274.hpp"

#include <cstdlib>

#include <fmt/core.h>

#include "core/base/files.hpp"
#include "tests/support/process.hpp"

namespace reticle::test {
namespace fs = std::filesystem;

std::optional<fs::path> Rs274::find() {
    const char* cache = std::getenv("XDG_CACHE_HOME");
    const bool is_set = cache != nullptr && *cache != '\0';
    fs::path root = (is_set ? fs::path(cache) : home_folder() / ".cache") / "reticle-rs274";
    if (fs::exists(root / "usr/bin/rs274")) return root;
    fmt::print("SKIPPED: LinuxCNC's rs274 is not here; tests/fetch_rs274.sh gets it\n");
    return std::nullopt;
}

Rs274::Rs274(fs::path root, const std::map<int, double>& diameters) : root_(std::move(root)) {
    std::string table;  // in inches, whatever the program is in
    for (const auto& [tool, mm] : diameters)
        table += fmt::format("T{0} P{0} D{1:.9f} Z0\n", tool, mm / 25.4);
    home_.write("tools.tbl", table);
}

std::vector<std::string> Rs274::command(const fs::path& program, const fs::path& output) const {
    std::string libraries = root_ / "usr/lib";
    for (const auto& entry : fs::directory_iterator(root_ / "usr/lib")) {
        if (entry.is_directory()) libraries += ":" + entry.path().string();
    }
    return {"env",
            "HOME=" + home_.path().string(),
            "LD_LIBRARY_PATH=" + libraries,
            root_ / "usr/bin/rs274",
            "-t",
            home_ / "tools.tbl",
            "-g",
            program,
            output};
}

std::optional<std::string> Rs274::run(std::string_view program) {
    std::vector<std::string> words = command(home_.write("in.ngc", program), home_ / "out.txt");
    words.insert(words.begin(), {"timeout", "20"});
    const Finished finished = Process(words).wait();
    complaint_ = finished.err;
    if (finished.exit_code != 0) return std::nullopt;
    return read_file(home_ / "out.txt", 1U << 30U);
}

}  // namespace reticle::test
