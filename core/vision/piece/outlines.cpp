// find_outlines: sweep, snap, set each sighting against its rivals, measure and inspect.
#include "core/base/refusal.hpp"
#include "core/vision/piece/inspect.hpp"
#include "core/vision/piece/rivals.hpp"

namespace reticle::vision {
namespace {

using namespace piece;

constexpr double least_support = 0.42;
constexpr std::size_t most_contenders = 12;
constexpr double scale_step = 1.06;

/// All that the picture allows one sighting to be.
struct Verdict {
    std::vector<ShapeFit> upright;
    bool upside_down = false;
    bool any_turn = false;  ///< what would show the turn is hidden
};

struct Findings {
    std::vector<std::vector<ShapeFit>> pieces;  ///< each in all the turns that it may have
    bool upside_down = false;
    bool undecided = false;
};

class Matcher {
public:
    Matcher(const Shot& shot, const Pattern& pattern)
        : shot_(shot),
          pattern_(pattern),
          plan_(shot),
          edges_(joined(find_chains(plan_)), plan_.pixel()) {}

    /// Every size that fits in the picture and leaves enough pixels to tell a shape by.
    std::vector<Affine> all_sizes() const {
        return sizes(
            std::max(40 * plan_.pixel(), length(plan_.area().size()) / 36) / pattern_.radius(),
            length(plan_.area().size()) / 2 / pattern_.radius());
    }

    static std::vector<Affine> sizes(double least, double most) {
        std::vector<Affine> forms;
        for (int i = 0; least * std::pow(scale_step, i) < most; ++i)
            forms.push_back(Affine::scaling(Vec2::all(least * std::pow(scale_step, i))));
        return forms;
    }

    Findings find(const std::vector<Affine>& forms, const Affine& side, Freedom freedom) const {
        Findings findings;
        if (side == mirror && !pattern_.is_handed()) return findings;
        std::vector<Affine> settled;
        int failures = 0;
        for (const Sighting& sighting : sightings(forms, side, freedom)) {
            const auto clashes = [&](const Affine& other) {
                return overlap(sighting.placement, other);
            };
            if (std::ranges::any_of(settled, clashes)) continue;
            Verdict verdict = judge(sighting, freedom);
            if (verdict.upright.empty() && !verdict.upside_down && !verdict.any_turn) {
                if (++failures == 4) break;
                continue;
            }
            settled.push_back(sighting.placement);
            if (verdict.any_turn || (verdict.upside_down && !verdict.upright.empty())) {
                findings.undecided = true;
            } else if (verdict.upside_down) {
                findings.upside_down = true;
            } else {
                findings.pieces.push_back(std::move(verdict.upright));
            }
        }
        return findings;
    }

private:
    /// The best first, and each place once.
    std::vector<Sighting> sightings(const std::vector<Affine>& forms, const Affine& side,
                                    Freedom freedom) const {
        std::vector<Guess> guesses;
        for (const Affine& form : forms) {
            const std::vector<Guess> more = sweep(plan_, edges_, pattern_, form * side);
            const auto most = static_cast<std::ptrdiff_t>(forms.size() == 1 ? more.size() : 8);
            guesses.insert(guesses.end(), more.begin(),
                           more.begin() + std::min(most, std::ssize(more)));
        }
        std::ranges::sort(guesses, std::greater{}, &Guess::score);
        std::vector<Sighting> found;
        int misses = 0;
        for (const Guess& guess : guesses) {
            Sighting sighting = snap(plan_, edges_, pattern_, guess, freedom);
            const bool known = std::ranges::any_of(found, [&](const Sighting& other) {
                return length(other.placement.shift - sighting.placement.shift) < plan_.pixel() &&
                       other.support > sighting.support - 0.02;
            });
            if (sighting.support < least_support + 0.2 && ++misses > 24 * std::ssize(forms)) break;
            if (sighting.support > least_support && !known) found.push_back(std::move(sighting));
        }
        std::ranges::sort(found, std::greater{}, &Sighting::support);
        return found;
    }

    bool overlap(const Affine& one, const Affine& other) const {
        constexpr std::size_t stride = 8;
        const auto share_within = [&](const Affine& across) {
            std::size_t inside = 0;
            for (std::size_t i = 0; i < pattern_.points().size(); i += stride) {
                const Vec2 at = moved_out(pattern_.points()[i], -pattern_.radius() / 25).at;
                if (encloses(pattern_.outside(), across(at))) inside += stride;
            }
            return 20 * inside > pattern_.points().size();
        };
        return share_within(other.inverse() * one) || share_within(one.inverse() * other);
    }

    Verdict judge(const Sighting& sighting, Freedom freedom) const {
        const std::vector<Sighting> ways = contenders(plan_, edges_, pattern_, sighting);
        const double roughness = pattern_.roughness() * length(sighting.placement.x_axis);
        Verdict verdict;
        for (const Sighting& way : std::span(ways).first(std::min(ways.size(), most_contenders))) {
            ShapeFit fit =
                fit_shape(shot_, pattern_.contours(), way.placement, freedom, plan_.pixel());
            if (!is_as_drawn(plan_, edges_, fit, roughness)) continue;
            verdict.any_turn = ways.size() > most_contenders ||
                               (pattern_.symmetry() != 0 && fit.turn_doubt > radians(1));
            if (is_mirrored(way.placement)) {
                verdict.upside_down = true;
            } else {
                verdict.upright.push_back(std::move(fit));
            }
        }
        return verdict;
    }

    const Shot& shot_;
    const Pattern& pattern_;
    Plan plan_;
    EdgeMap edges_;
};

SeenPiece piece_from(const std::vector<ShapeFit>& ways, const Pattern& pattern,
                     const Contours& outline) {
    const double scale = length((ways[0].placement * pattern.centring()).x_axis);
    const Affine scaling = Affine::scaling(Vec2::all(scale));
    std::vector<Affine> placements;
    for (const ShapeFit& way : ways) {
        for (int i = 0; i < std::max(1, pattern.symmetry()); ++i) {
            const double turn =
                pattern.symmetry() == 0 ? -heading(way.placement.x_axis) : pattern.period() * i;
            const Affine whole = way.placement * Affine::turning(turn) * pattern.centring();
            placements.push_back(Affine::shifting(whole.shift) *
                                 Affine::turning(heading(whole.x_axis)));
        }
    }
    // A square at 45 degrees is as near one way as the other; noise should not choose.
    std::ranges::sort(placements, {}, [](const Affine& each) {
        return std::abs(heading(each.x_axis) - radians(0.25));
    });
    SeenPiece piece = piece_of(ways[0], {});
    piece.placement = placements[0];
    piece.alternatives.assign(placements.begin() + 1, placements.end());
    piece.edges = std::abs(scale - 1) < 1e-9 ? outline : mapped(outline, scaling);
    piece.size = bounds_of(piece.edges).size();
    piece.symmetry = pattern.symmetry() == 0 ? 0 : static_cast<int>(placements.size());
    if (piece.symmetry == 0) piece.turn_doubt = 0;
    return piece;
}

/// Looks again, for what the operator most likely got wrong.
std::string why_none(const Matcher& matcher, Findings findings, const std::vector<Affine>& forms,
                     Freedom freedom) {
    if (findings.undecided) {
        return tr(
            "What shows which way the piece lies is hidden. Move the clamps, or clear the chips.");
    }
    if (findings.upside_down || matcher.find(forms, mirror, freedom).upside_down) {
        return tr("The piece lies upside down. Turn it over.");
    }
    if (freedom == Freedom::rigid)
        findings = matcher.find(Matcher::sizes(0.89, 1.13), {}, Freedom::scaled);
    const double scale =
        findings.pieces.empty() ? 1 : length(findings.pieces[0][0].placement.x_axis);
    if (std::abs(scale - 1) > 0.003) {
        return tr(
            "The piece measures {:.1f} % of the drawing's size. Check its thickness, and that it "
            "is the right piece.",
            100 * scale);
    }
    return tr(
        "No piece of that outline shows. Check that it is the right piece, in full view, and its "
        "thickness.");
}

}  // namespace

std::vector<SeenPiece> find_outlines(const Shot& shot, const Contours& outline, bool has_scale) {
    const Pattern pattern(outline, has_scale);
    const Matcher matcher(shot, pattern);
    const std::vector<Affine> forms = has_scale ? std::vector<Affine>(1) : matcher.all_sizes();
    const Freedom freedom = has_scale ? Freedom::rigid : Freedom::scaled;
    Findings findings = matcher.find(forms, {}, freedom);
    if (findings.pieces.empty())
        throw Refusal(why_none(matcher, std::move(findings), forms, freedom));

    std::vector<SeenPiece> pieces;
    const double scale = length(findings.pieces[0][0].placement.x_axis);
    for (const auto& ways : findings.pieces) {
        if (std::abs(length(ways[0].placement.x_axis) / scale - 1) < 0.01)
            pieces.push_back(piece_from(ways, pattern, outline));
    }
    return pieces;
}

}  // namespace reticle::vision
