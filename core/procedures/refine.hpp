// Measures a piece again from close to, where its rough place is known.
#pragma once

#include "core/machine/profile.hpp"
#include "core/procedures/eye.hpp"
#include "core/procedures/piece.hpp"

namespace reticle {

/// The head camera's view of the stock, for the piece finders.
vision::Shot head_shot(const Eye& eye, const View& view, const Stock& stock);

/// Looks at a few places on the edges, passing over those that are hidden or out of reach.
void refine_by_camera(Eye& eye, Piece& piece, const Stock& stock);

/// Touches the walls instead. Z zero must have been set with the probe in the spindle.
void refine_by_probe(Hands& hands, Piece& piece, const Stock& stock, const Profile& profile);

/// With no overhead camera: finds a corner, an edge or holes at the taps, and refines them. Edges
/// are followed for up to `reach`.
Piece find_by_head(Eye& eye, const Search& search, const Stock& stock, double reach);

}  // namespace reticle
