// Recordings of real firmware, from outside the repository.
#pragma once

#include <optional>
#include <string>
#include <vector>

namespace reticle::test {

struct Said {
    char by = '#';  ///< '>' the host, '<' the firmware, '#' a remark
    std::string text;
    int line = 0;
};

std::optional<std::vector<Said>> read_transcript(const std::string& name);

}  // namespace reticle::test
