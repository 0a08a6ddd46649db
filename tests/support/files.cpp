#include "tests/support/files.hpp"

#include <random>

#include <fmt/core.h>

#include "core/base/files.hpp"

namespace reticle::test {
namespace fs = std::filesystem;

std::optional<fs::path> shared_file(std::string_view relative) {
    fs::path path = fs::absolute("../shared") / relative;  // tests run in the source root
    if (fs::exists(path)) return path;
    fmt::print("SKIPPED: ../shared/{} is not here\n", relative);
    return std::nullopt;
}

ScratchFolder::ScratchFolder() {
    std::random_device random;
    do {
        path_ = fs::temp_directory_path() / fmt::format("reticle-test-{:08x}", random());
    } while (!fs::create_directory(path_));
}

ScratchFolder::~ScratchFolder() {
    std::error_code ignored;
    fs::remove_all(path_, ignored);
}

fs::path ScratchFolder::write(std::string_view name, std::string_view bytes) const {
    replace_file(path_ / name, bytes);
    return path_ / name;
}

}  // namespace reticle::test
