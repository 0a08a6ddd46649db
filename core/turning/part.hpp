// A turned part, as half of its section. In all of core/turning a Vec2's x is the lathe's Z and its
// y the radius, in millimetres. The chuck is towards -Z, so the part's front is its greatest Z.
//
// A screen draws `section` and its mirror image, and gives a tap to `stretch_near`.
#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "core/base/progress.hpp"
#include "core/geometry/contour.hpp"

namespace cv {
class Mat;
}

namespace reticle::turning {

enum class Side : std::uint8_t { outside, inside };

/// One straight or curved piece of the part's surface.
struct Stretch {
    enum class Kind : std::uint8_t { cylinder, face, taper, curve };

    Kind kind = Kind::cylinder;
    Side side = Side::outside;
    std::vector<Vec2> points;  ///< from the front backwards; two, unless it is a curve

    Box2 extent() const { return bounds_of({{points, false}}); }
};

struct Part {
    Contours section;
    /// The outside from front to back, and then the inside likewise. The end faces are not listed.
    std::vector<Stretch> stretches;
    bool has_scale = true;  ///< if not, its size is a guess: ask for the length
    std::vector<std::string> warnings;

    Box2 extent() const { return bounds_of(section); }
    double diameter() const { return 2 * extent().max.y; }
};

struct PartOptions {
    std::optional<double> length;  ///< scales it about the origin, to this size along Z
    bool reversed = false;         ///< end for end, in the same span of Z

    friend bool operator==(PartOptions, PartOptions) = default;
};

/// A DXF, SVG, STL or picture, by its extension. A DXF keeps its Z; the rest have their front at
/// Z0.
Part read_part(const std::filesystem::path& path, const PartOptions& options = {},
               const Progress& progress = {});
/// The same, of a file's contents and its name.
Part read_part(std::string_view bytes, const std::string& name, const PartOptions& options = {},
               const Progress& progress = {});
/// Of an eight-bit grey or BGR photograph of a part that lies any way round on a plain ground.
/// With no `mm_per_px` and no length, the part has no scale.
Part trace_part(const cv::Mat& picture, std::optional<double> mm_per_px,
                const PartOptions& options = {}, const Progress& progress = {});

/// Of a half section, which must not cross the axis.
Part part_of(const Contours& section, const PartOptions& options = {});

/// The index of the nearest stretch, if one is `within` reach. Either half may be pointed at.
std::optional<std::size_t> stretch_near(const Part& part, Vec2 point, double within);

}  // namespace reticle::turning
