// Finding a sheet by its marks: all in one go, or one mark at a time.
#pragma once

#include "core/align/fit.hpp"
#include "core/procedures/eye.hpp"
#include "core/procedures/piece.hpp"

namespace reticle {

struct FoundMark {
    Vec2 table;
    std::optional<double> turn;
    View view;
    double aspect = 1;
    bool by_hand = false;
    bool left_out = false;  ///< of the fit
    double doubt = align::Match{}.doubt;
};

struct Alignment {
    std::vector<Mark> marks;
    std::vector<std::optional<FoundMark>> found;  ///< one for each mark
    std::uint64_t epoch = 0;                      ///< the controller's, for all of `found`
    std::optional<align::Fit> fit;                ///< once all are found, and make sense
    std::vector<std::string> warnings;
    std::vector<std::string> camera_warnings;  ///< which each conclusion repeats

    Instrument instrument = Instrument::head;
    double shared_doubt = 0;     ///< of all the marks alike, which no fit can see
    std::vector<Vec2> expected;  ///< where an overhead camera has seen each mark, or puts it
    std::shared_ptr<const align::Warp> warp;
    std::optional<std::size_t> dissenter;  ///< the mark that was refused for disagreeing

    /// Where the piece was found by its shape instead, `fit` is that of the chosen one.
    Search search;
    std::vector<Piece> pieces;
    std::size_t piece = 0;
    std::vector<Vec2> cut_pieces;  ///< the middles of those that are done
    double uncertainty = 0;        ///< two standard deviations, at the worst point of the job

    explicit Alignment(std::vector<Mark> of = {}) : marks(std::move(of)), found(marks.size()) {}

    bool began_above() const { return instrument == Instrument::overhead || !expected.empty(); }
    bool is_cut(const Piece& one) const;
    std::vector<align::Match> matches() const;
    /// The first mark, then always the one nearest to those found: it is the surest to predict.
    std::optional<std::size_t> next() const;
};

/// Predicts the next mark, searches for it and centres on it. The first must be in or near view.
/// If it is not found, refuses, and leaves the camera where the mark should be.
void find_next_mark(Eye& eye, Alignment& alignment, align::Material material);

/// The same for all the marks that are left. `progressed` is called after each.
void find_all_marks(
    Eye& eye, Alignment& alignment, align::Material material,
    const std::function<void()>& progressed = [] {});

/// For a damaged mark: the operator has put the crosshair on it.
void mark_at_crosshair(Eye& eye, Alignment& alignment);

}  // namespace reticle
