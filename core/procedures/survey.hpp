// An overhead camera as a measuring instrument.
#pragma once

#include "core/machine/overhead.hpp"
#include "core/procedures/hands.hpp"
#include "core/procedures/piece.hpp"

namespace reticle {

/// One checked picture of the table.
struct Survey {
    vision::Shot shot;
    Overhead camera;
    Stock stock;
    double drift = 0;  ///< of the reference marks
    std::vector<std::string> warnings;

    /// What the calibration and the heights add to the doubt of anything seen there.
    Doubt doubt_at(Vec2 table) const;
    double mm_per_px() const;
    View whole_view() const;
    View close_up(Vec2 table, double radius) const;
};

/// Takes the head out of the picture, to where it stood when the camera was tied.
void park_for(Hands& hands, const Tie& tie);

/// The mean of a few frames, all exposed from now on, in which nothing moves. `wait` lets a moment
/// pass, and throws to give up.
cv::Mat still_picture(Camera& camera, const Clock& clock, const std::function<void()>& wait);

/// Where each reference mark now seems to lie, if it can be seen within `reach` of its place.
std::vector<std::optional<Vec2>> references_in(const cv::Mat& picture, const Tie& tie,
                                               double reach);

/// Refuses unless the camera is tied, and its reference marks show that it has not moved.
Survey survey_of(const cv::Mat& picture, const Overhead& camera, const Stock& stock);

std::vector<std::string> warnings_of(const std::vector<Survey>& surveys);

/// By whichever camera looks straightest down on each. In reading order, from the back left.
std::vector<Piece> pieces_in(const std::vector<Survey>& surveys, const Search& search);

}  // namespace reticle
