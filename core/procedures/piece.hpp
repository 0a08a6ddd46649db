// A piece that was found by its own shape, and how the job lies on it.
#pragma once

#include <memory>
#include <string>

#include "core/procedures/view.hpp"

namespace reticle {

enum class Method : std::uint8_t {
    marks,
    corner,
    edge,
    rectangle,
    hole,
    two_holes,
    outline,
    by_eye
};

/// What measured it last.
enum class Instrument : std::uint8_t { head, overhead, scan, probe, eye };

struct Stock {
    static constexpr double by_caliper = 0.05;
    static constexpr double by_probe = 0.02;

    double thickness = 0;        ///< from the table to the top face, spacers included
    double doubt = by_caliper;   ///< one standard deviation
    bool zero_on_table = false;  ///< else Z zero is on the top face

    /// The work Z of the top face.
    double top() const { return zero_on_table ? thickness : 0; }
    friend bool operator==(const Stock&, const Stock&) = default;
};

/// Standard deviations: of where the pivot lies on the table, and of the turn about it.
struct Doubt {
    Vec2 pivot;
    double shift = 0;
    double turn = 0;

    double at(Vec2 table) const { return std::hypot(shift, turn * length(table - pivot)); }
};

/// What all the head camera's measurements share: its offset's error, and its tilt over the error
/// in the height.
inline double head_doubt(const Calibration& head, const Stock& stock) {
    constexpr double of_offset = 0.01;
    return std::hypot(of_offset, length(head.lean) * stock.doubt);
}

/// The outline that a piece should have, in the program's frame.
struct Blueprint {
    std::string name;
    Contours contours;
    bool has_scale = true;
};

struct Search {
    Method method = Method::marks;
    std::vector<Vec2> taps;  ///< on the table
    std::shared_ptr<const Blueprint> blueprint;
    /// From the program's frame to one whose origin belongs on the feature. Arranging a job moves
    /// that.
    Affine to_feature;
};

constexpr std::size_t taps_for(Method method) {
    if (method == Method::two_holes) return 2;
    return method >= Method::corner && method <= Method::hole ? 1 : 0;
}

struct Piece {
    Method method = Method::outline;
    Instrument instrument = Instrument::overhead;
    Affine frame;    ///< from its own frame to the table
    Contours edges;  ///< in its own frame
    Vec2 size;       ///< of a rectangle or a hole; for two holes, their distance apart
    double residual = 0;
    Doubt doubt;
    bool is_round = false;  ///< so its turn is not measured

    /// In its own frame: the ways in which the job fits it equally well.
    std::vector<Affine> turns{Affine{}};
    std::size_t turn = 0;
    std::vector<View> close_ups;

    Vec2 middle() const { return frame(bounds_of(edges).centre()); }
    /// From the program's frame to the table, for a job that cuts within `job`.
    Affine placement(const Box2& job) const;
};

/// One piece, or for an outline every one. Their doubt is only that of the picture.
std::vector<Piece> pieces_in(const vision::Shot& shot, const Search& search);

/// The first is the origin, and X runs towards the second.
Piece pair_of_holes(const Piece& first, const Piece& second);

/// Gives a rectangle's job a quarter turn, if only then it fits.
void suit_job(Piece& piece, const Box2& job);

/// Places far apart on its edges, by which to judge the placement.
std::vector<Vec2> telling_places(const Piece& piece);

}  // namespace reticle
