// The head camera as a measuring instrument.
//
// A table point is given as the machine coordinates that would put the tool on it.
#pragma once

#include "core/machine/calibration.hpp"
#include "core/procedures/rig.hpp"

namespace reticle {

/// A frame taken at rest, and where on the table it lies.
struct View {
    cv::Mat picture;
    Optics optics;
    Vec2 centre;  ///< the table point in the middle of the picture

    Vec2 to_table(Vec2 pixel) const { return centre + optics.to_table(pixel); }
};

struct Sighting {
    Vec2 table;
    MarkShape shape = MarkShape::circle;
    double size = 0;             ///< mm
    std::optional<double> turn;  ///< a square's, in radians from -pi/4 to pi/4
    double aspect = 1;
};

struct Measurement {
    Sighting sighting;
    View view;
};

/// The marks of that shape and size, nearest the middle first.
std::vector<Sighting> sightings(const View& view, MarkShape shape, double size);

/// Refuses a frame of another size than the calibration's.
View view_from(const Frame& frame, Vec3 machine_position, const Calibration& calibration);

class Eye {
public:
    Eye(Rig& rig, const Calibration& calibration) : rig_(rig), calibration_(calibration) {}

    Rig& rig() const { return rig_; }
    const Optics& optics() const { return calibration_.optics; }
    /// The table point that the camera is over.
    Vec2 aim() const { return rig_.status().position.xy() + calibration_.offset; }
    bool can_see(Vec2 table) const { return rig_.can_reach(table - calibration_.offset); }

    void move_over(Vec2 table);
    /// The same, but it never comes down: Z zero may not have been set yet.
    void glide_over(Vec2 table);
    View look_at(Vec2 table);
    View look();

    /// Moves until the mark is in the middle of the picture, where neither the lens nor an error
    /// in the scale matters, and measures it there. Nothing if it is lost on the way.
    std::optional<Measurement> centre_on(Sighting rough);

    /// Sees each view that is taken.
    std::function<void(const View&)> saw = [](const View&) {};

private:
    std::optional<Measurement> look_for(const Sighting& expected, double within);

    std::optional<Measurement> look_for_patiently(const Sighting& expected, double within);

    Rig& rig_;
    Calibration calibration_;
};

}  // namespace reticle
