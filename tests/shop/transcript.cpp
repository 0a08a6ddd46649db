#include "tests/shop/transcript.hpp"

#include <fstream>

#include "tests/support/files.hpp"

namespace reticle::test {

std::optional<std::vector<Said>> read_transcript(const std::string& name) {
    const auto path = shared_file("protocols/" + name);
    if (!path) return std::nullopt;
    std::vector<Said> transcript;
    std::ifstream file(*path);
    int number = 0;
    for (std::string line; std::getline(file, line);) {
        ++number;
        if (!line.empty())
            transcript.push_back(
                {line[0], line.substr(std::min<std::size_t>(2, line.size())), number});
    }
    return transcript;
}

}  // namespace reticle::test
