// YAML as a flat table. cv::FileStorage reads only its own dialect, and recurses without limit.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

namespace reticle::vision {

struct YamlEntry {
    std::vector<std::string> words;  ///< a scalar, or the scalars of a list, however it is nested
    std::uint32_t line = 0;
};

/// By the keys that lead to each value, in lower case, such as "camera_matrix/data".
using FlatYaml = std::map<std::string, YamlEntry>;

FlatYaml read_flat_yaml(std::string text);

}  // namespace reticle::vision
