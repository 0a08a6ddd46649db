// Measures where the top face ends, to a small part of a pixel, once that is known to a pixel or
// two. It learns the picture's blur and gamma from the edges themselves.
#pragma once

#include "core/vision/piece/step_fit.hpp"

namespace reticle::vision::piece {

/// Neighbouring stations that are read as one.
using Stretch = std::span<const Station>;

struct Reading {
    double beyond = 0;  ///< millimetres outward of the stations
    double doubt = 0;
    double brightness = 0;  ///< of the face, in grey levels
    double by_gamma = 0;    ///< how `beyond` changes if the gamma is one standard deviation higher
};

class Gauge {
public:
    /// The stations lie within `within` millimetres of the edges.
    Gauge(const Shot& shot, std::span<const Station> stations, double within);

    /// Learns the blur better, and the gamma, from stretches that lie right on the edges.
    void tune(std::span<const Stretch> stretches);

    /// Nothing if no sharp edge is within `within` millimetres.
    std::optional<Reading> read(Stretch stretch, double within) const;

    /// The camera's, in millimetres.
    double pixel() const { return pixel_; }
    /// How far all readings may err together, in millimetres.
    double bias() const { return pixel_ * (0.03 + 0.03 * model_.blur); }
    const Walls& walls() const { return walls_; }

private:
    struct Section {
        Profile profile;
        double wall = 0;  ///< pixels of it that the profile crosses; 0 if none, or if it never ends
        double pixel = 0;  ///< millimetres
    };

    struct Focus {
        double blur = 0;
        double misfit = 0;
    };

    std::optional<Section> section_of(Stretch stretch, double wall, double within,
                                      const ToneCurve& tones) const;
    std::optional<Reading> read_step(Stretch stretch, double wall, double within) const;
    double wall_at(Stretch stretch) const;
    std::optional<double> blur_at(const Station& station, double within) const;

    Focus focus_at(const Section& section) const;
    void tune_gamma(std::span<const Stretch> stretches);
    void tune_hues(std::span<const Stretch> stretches);

    const Shot& shot_;
    Walls walls_;
    double pixel_ = 1;
    StepModel model_{.blur = 2.5,
                     .hue_weight = 0.3};  ///< until it is learnt, the blur only sizes the profiles
    ToneCurve tones_{1.7};
    std::optional<ToneCurve> higher_tones_;  ///< by one standard deviation, once that is known
};

}  // namespace reticle::vision::piece
