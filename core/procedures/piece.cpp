#include "core/procedures/piece.hpp"

#include "core/base/refusal.hpp"

namespace reticle {
namespace {

constexpr std::size_t places_shown = 4;

Affine quarter_turns(int count) {
    return Affine::turning(count * pi / 2);
}

/// Which quarter of the plane the job lies in, counter-clockwise from +X +Y.
int quarter_of(const Box2& job) {
    const Vec2 middle = job.centre();
    return middle.y >= 0 ? (middle.x >= 0 ? 0 : 1) : (middle.x < 0 ? 2 : 3);
}

Piece as_piece(const vision::SeenPiece& seen, Method method) {
    Piece piece{.method = method,
                .frame = seen.placement,
                .edges = seen.edges,
                .size = seen.size,
                .residual = seen.residual,
                .is_round = method == Method::hole || seen.symmetry == 0};
    piece.doubt = {piece.middle(), seen.doubt, piece.is_round ? 0 : seen.turn_doubt};
    if (method == Method::rectangle)
        piece.turns = {quarter_turns(0), quarter_turns(1), quarter_turns(2), quarter_turns(3)};
    if (method != Method::outline) return piece;
    for (const Affine& other : seen.alternatives)
        piece.turns.push_back(piece.frame.inverse() * other);
    return piece;
}

}  // namespace

Affine Piece::placement(const Box2& job) const {
    const Affine turned = frame * turns.at(turn);
    switch (method) {
        case Method::corner: return turned * quarter_turns(-quarter_of(job));
        case Method::edge: return turned * quarter_turns(job.centre().y < 0 ? 2 : 0);
        default: return turned;
    }
}

std::vector<Piece> pieces_in(const vision::Shot& shot, const Search& search) {
    const auto hole = [&](std::size_t tap) {
        return as_piece(vision::find_circle(shot, search.taps.at(tap)), Method::hole);
    };
    switch (search.method) {
        case Method::corner:
            return {as_piece(vision::find_corner(shot, search.taps.at(0)), search.method)};
        case Method::edge:
            return {as_piece(vision::find_edge(shot, search.taps.at(0)), search.method)};
        case Method::rectangle:
            return {as_piece(vision::find_rectangle(shot, search.taps.at(0)), search.method)};
        case Method::hole: return {hole(0)};
        case Method::two_holes: return {pair_of_holes(hole(0), hole(1))};
        default: break;
    }
    if (!search.blueprint) throw Refusal(tr("Choose the piece's drawing first."));
    std::vector<Piece> pieces;
    for (const vision::SeenPiece& seen :
         vision::find_outlines(shot, search.blueprint->contours, search.blueprint->has_scale)) {
        pieces.push_back(as_piece(seen, Method::outline));
    }
    return pieces;
}

Piece pair_of_holes(const Piece& first, const Piece& second) {
    const Vec2 between = second.frame.shift - first.frame.shift;
    const double apart = length(between);
    if (apart < (first.size.x + second.size.x) / 2)
        throw Refusal(tr("Both taps are on the same hole."));
    Piece pair{
        .method = Method::two_holes,
        .instrument = first.instrument,
        .frame = Affine::shifting(first.frame.shift) * Affine::turning(heading(between)),
        .edges = {first.edges.at(0), mapped(second.edges, Affine::shifting({apart, 0})).at(0)},
        .size = {apart, 0},
        .residual = std::max(first.residual, second.residual),
        .doubt = {first.frame.shift, first.doubt.shift,
                  std::hypot(first.doubt.shift, second.doubt.shift) / apart}};
    return pair;
}

void suit_job(Piece& piece, const Box2& job) {
    if (piece.method != Method::rectangle) return;
    const Vec2 cut = job.size();
    const auto fits = [&](Vec2 sides) { return cut.x <= sides.x && cut.y <= sides.y; };
    piece.turn = !fits(piece.size) && fits({piece.size.y, piece.size.x}) ? 1 : 0;
}

std::vector<Vec2> telling_places(const Piece& piece) {
    if (piece.edges.empty()) return {};
    if (piece.method == Method::hole) return {piece.frame.shift};
    if (piece.method == Method::two_holes)
        return {piece.frame.shift, piece.frame({piece.size.x, 0})};
    std::vector<Vec2> candidates;
    for (const Contour& contour : mapped(piece.edges, piece.frame))
        candidates.insert(candidates.end(), contour.points.begin(), contour.points.end());

    std::vector<Vec2> places{*std::ranges::min_element(
        candidates, {}, [&](Vec2 point) { return length(point - piece.frame.shift); })};
    const auto apart = [&](Vec2 point) {
        double nearest = infinity;
        for (const Vec2 place : places) nearest = std::min(nearest, length(point - place));
        return nearest;
    };
    while (places.size() < std::min(places_shown, candidates.size()))
        places.push_back(*std::ranges::max_element(candidates, {}, apart));
    return places;
}

}  // namespace reticle
