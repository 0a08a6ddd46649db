// From what was found to a placement, with its uncertainty and its warnings. Nothing here moves.
#pragma once

#include "core/procedures/alignment.hpp"
#include "core/procedures/survey.hpp"

namespace reticle {

/// Fills in every mark from overhead pictures; one that they do not show is left out.
void marks_from_above(Alignment& alignment, const std::vector<Survey>& surveys,
                      align::Material material);

/// Keeps only where the marks should be, for the head camera to measure them.
void expect_marks(Alignment& alignment);

/// Fits the placement to all the marks, and bends it through them if they ask for that. Refuses one
/// that the material could not have, naming a mark that is alone to blame.
void conclude(Alignment& alignment, align::Material material);

/// The same for the chosen piece.
void conclude_piece(Alignment& alignment, const Box2& job);

/// Two standard deviations, at the point of the job where they are largest.
double uncertainty_of(const Alignment& alignment, const Box2& job);

/// In how many ways the job fits what was found.
std::size_t turns_of(const Alignment& alignment);

/// Takes the next of them. It must then be concluded again.
void turn_round(Alignment& alignment);

}  // namespace reticle
