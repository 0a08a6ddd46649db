// A camera file: OpenCV's YAML, holding a lens and, for a fixed camera, where it hangs.
#pragma once

#include <filesystem>
#include <optional>

#include "core/geometry/viewpoint.hpp"

namespace reticle::vision {

struct CameraFile {
    Lens lens;
    std::optional<Viewpoint> viewpoint;  ///< its lens is the one above
};

/// Refuses a file that no real camera over a table could have made.
CameraFile read_camera_file(const std::filesystem::path& path);

/// Replaces the file atomically.
void write_camera_file(const std::filesystem::path& path, const CameraFile& camera);

}  // namespace reticle::vision
