#include "core/procedures/conclude.hpp"

#include <map>

#include "core/align/constellation.hpp"
#include "core/align/symmetry.hpp"
#include "core/align/warp.hpp"
#include "core/geometry/bounds.hpp"

namespace reticle {
namespace {

/// With fewer, a bend cannot be told from a wrong mark, so the marks must agree as they are.
constexpr std::size_t marks_for_a_bend = 6;
/// As a share of the distance across the marks.
constexpr double most_bend = 0.015;
constexpr double least_mark_px = 16;
constexpr double mark_doubt_px = 0.06;
constexpr std::size_t most_sightings = 200;

/// An oval is a mark only on a print that is stretched to match.
void check_roundness(const Alignment& alignment, const align::Fit& fit) {
    constexpr double by_lens_and_printer = 1.09;
    const Vec2 stretch = fit.stretch();
    const double of_print = std::max(stretch.x / stretch.y, stretch.y / stretch.x);
    for (std::size_t i = 0; i < alignment.found.size(); ++i) {
        const double aspect = alignment.found[i]->aspect;
        if (aspect <= of_print * by_lens_and_printer) continue;
        throw Refusal(tr(
            "What was taken for mark {} is {:.0f} % longer one way, which the marks' spacing does "
            "not explain. It may be other print, or the sheet may need three marks.",
            i + 1, aspect * 100 - 100));
    }
}

std::size_t mark_of(const Alignment& alignment, std::size_t match) {
    std::size_t index = 0;
    while (alignment.found[index]->left_out || match-- > 0) ++index;
    return index;
}

void check_agreement(Alignment& alignment, align::Fit fit, align::Material material) {
    const std::vector<align::Match> matches = alignment.matches();
    if (const std::optional<align::Dissent> dissent = align::dissenter(matches, material)) {
        alignment.dissenter = mark_of(alignment, dissent->match);
        throw Refusal(tr(
            "Mark {} lies {:.2f} mm from where the others put it. It may be damaged or misprinted.",
            *alignment.dissenter + 1, dissent->by));
    }
    Box2 spread;
    for (const align::Match& match : matches) spread.add(match.program);
    const bool may_bend = material == align::Material::print && fit.model == align::Model::affine &&
                          matches.size() >= marks_for_a_bend;
    if (may_bend && fit.worst_residual() < most_bend * length(spread.size())) fit.residuals.clear();
    if (const std::string why = align::objection(fit, material); !why.empty()) {
        throw Refusal(why + tr(" Check that this is the right sheet, and that it lies flat."));
    }
}

void warn_of_marks(Alignment& alignment, align::Material material) {
    const align::Fit& fit = *alignment.fit;
    std::vector<std::string>& warnings = alignment.warnings;
    if (fit.model == align::Model::similarity && material == align::Material::print) {
        warnings.push_back(
            tr("Marks in one line cannot tell X stretch from Y. Use three, not in line."));
    }
    if (fit.model == align::Model::shift && !alignment.found[0]->turn) {
        warnings.push_back(tr("One round mark gives no angle: the sheet must lie square."));
    } else if (!align::symmetries(alignment.marks).empty()) {
        warnings.push_back(tr(
            "These marks would also fit the sheet turned round. Check the cut line on the print."));
    }
    if (const std::size_t unused = alignment.marks.size() - alignment.matches().size();
        unused > 0) {
        warnings.push_back(tr("Marks left out of the fit: {}.", unused));
    }
}

struct SeenFromAbove {
    Sighting sighting;
    const Survey* by;
};

bool is_reference(const Survey& survey, const Sighting& seen) {
    const Viewpoint& viewpoint = survey.shot.viewpoint;
    const Vec2 on_table =
        viewpoint.to_table(viewpoint.to_pixel(with_z(seen.table, survey.shot.height)), 0);
    return std::ranges::any_of(survey.camera.tie->references, [&](const Mark& mark) {
        return length(mark.centre - on_table) < mark.size / 8;
    });
}

std::vector<SeenFromAbove> sightings_in(const std::vector<Survey>& surveys,
                                        const std::vector<Mark>& marks) {
    std::vector<SeenFromAbove> all;
    for (const Survey& survey : surveys) {
        for (auto mark = marks.begin(); mark != marks.end(); ++mark) {
            const auto alike = [&](const Mark& other) {
                return other.shape == mark->shape && other.size == mark->size;
            };
            if (std::any_of(marks.begin(), mark, alike)) continue;
            const double pixel = std::min(survey.mm_per_px(), mark->size / least_mark_px);
            const View view = rectified(
                survey.shot, ground_under(survey.shot.viewpoint, survey.shot.height), pixel);
            for (const Sighting& seen : sightings(view, mark->shape, mark->size)) {
                const auto same = [&](const SeenFromAbove& known) {
                    return length(known.sighting.table - seen.table) < seen.size / 2;
                };
                if (all.size() < most_sightings && std::ranges::none_of(all, same) &&
                    !is_reference(survey, seen))
                    all.push_back({seen, &survey});
            }
        }
    }
    return all;
}

/// Whether both put the marks on the same places, if not each on the same one.
bool cover_alike(const Affine& a, const Affine& b, const std::vector<Vec2>& marks) {
    constexpr double same_place = 5;
    return std::ranges::all_of(marks, [&](Vec2 mark) {
        return std::ranges::any_of(
            marks, [&](Vec2 other) { return length(a(mark) - b(other)) < same_place; });
    });
}

/// Of readings that fit about as well, the one that is turned least. Refuses if they differ by more
/// than a symmetry, as when a grid of marks has its last row hidden.
std::optional<align::Reading> likeliest(const align::Constellation& sky, align::Material material) {
    constexpr double about_as_well = 1;
    std::multimap<double, std::pair<align::Reading, Affine>> by_cost;
    for (const align::Reading& reading : align::readings_of(sky)) {
        align::Fit fit = align::best_fit(align::matches_of(reading, sky));
        const double strain = length(fit.stretch() - Vec2::all(1)) + std::abs(radians(fit.skew()));
        const double cost = fit.worst_residual() + 100 * strain + std::abs(fit.turn()) / 360;
        fit.residuals.clear();
        if (align::objection(fit, material).empty())
            by_cost.emplace(cost, std::pair(reading, fit.placement));
    }
    if (by_cost.empty()) return std::nullopt;
    const auto& [least, best] = *by_cost.begin();
    for (const auto& [cost, other] : by_cost) {
        if (cost < least + about_as_well && !cover_alike(best.second, other.second, sky.known)) {
            throw Refusal(
                tr("The marks could be read in two ways. Uncover them all, and take other sheets "
                   "away."));
        }
    }
    return best.first;
}

}  // namespace

void marks_from_above(Alignment& alignment, const std::vector<Survey>& surveys,
                      align::Material material) {
    const std::vector<Mark>& marks = alignment.marks;
    const std::vector<SeenFromAbove> seen = sightings_in(surveys, marks);
    const double stretch = std::max(align::tolerance_of(material).stretch, 0.03) + 0.01;
    align::Constellation sky{.least_scale = 1 - stretch, .most_scale = 1 + stretch};
    for (const Mark& mark : marks) sky.known.push_back(mark.centre);
    for (const SeenFromAbove& each : seen) sky.seen.push_back(each.sighting.table);
    sky.may_be = [&](std::size_t known, std::size_t index) {
        return align::look_alike(marks[known],
                                 {{}, seen[index].sighting.shape, seen[index].sighting.size});
    };
    const std::optional<align::Reading> reading =
        marks.size() == 1 && seen.size() == 1 ? align::Reading{0} : likeliest(sky, material);
    if (!reading) {
        throw Refusal(
            tr("The overhead camera does not find the marks. They must be in its picture, and "
               "{:.0f} mm across at least.",
               std::ceil(10 * surveys.at(0).mm_per_px())));
    }

    const Affine placement = align::best_fit(align::matches_of(*reading, sky)).placement;
    alignment.camera_warnings = warnings_of(surveys);
    alignment.instrument = Instrument::overhead;
    alignment.shared_doubt = 0;
    for (std::size_t i = 0; i < marks.size(); ++i) {
        const SeenFromAbove* at = (*reading)[i] ? &seen[*(*reading)[i]] : nullptr;
        const Survey& by = at != nullptr ? *at->by : surveys[0];
        const Sighting sighting =
            at != nullptr ? at->sighting : Sighting{placement(marks[i].centre)};
        alignment.found[i] = {
            .table = sighting.table,
            .turn = sighting.turn,
            .view = by.close_up(sighting.table, 2 * marks[i].size),
            .left_out = at == nullptr,
            .doubt = std::hypot(mark_doubt_px * by.mm_per_px(), by.camera.tie->miss)};
        alignment.shared_doubt =
            std::max(alignment.shared_doubt, by.doubt_at(sighting.table).shift);
    }
}

void expect_marks(Alignment& alignment) {
    Alignment fresh(alignment.marks);
    for (const std::optional<FoundMark>& found : alignment.found)
        fresh.expected.push_back(found.value().table);
    // One that was hidden is likely under a clamp, where the head must not go.
    for (std::size_t i = 0; i < fresh.found.size(); ++i) {
        if (alignment.found[i]->left_out) fresh.found[i] = alignment.found[i];
    }
    alignment = std::move(fresh);
}

void conclude(Alignment& alignment, align::Material material) {
    const std::vector<align::Match> matches = alignment.matches();
    align::Fit fit = align::best_fit(matches);
    alignment.fit.reset();
    alignment.warp.reset();
    alignment.dissenter.reset();
    check_agreement(alignment, fit, material);
    check_roundness(alignment, fit);
    if (material == align::Material::print && fit.model == align::Model::affine &&
        matches.size() > 3) {
        const auto warp = std::make_shared<const align::Warp>(matches);
        if (!warp->is_flat()) alignment.warp = warp;
    }
    for (std::size_t i = 0; i < alignment.marks.size(); ++i) {
        if (alignment.found[i]->left_out)
            fit.residuals.insert(fit.residuals.begin() + static_cast<std::ptrdiff_t>(i), 0);
    }
    alignment.fit = fit;
    alignment.warnings = alignment.camera_warnings;
    warn_of_marks(alignment, material);
}

void conclude_piece(Alignment& alignment, const Box2& job) {
    const Piece& piece = alignment.pieces.at(alignment.piece);
    const Affine& to_feature = alignment.search.to_feature;
    alignment.fit =
        align::Fit{piece.placement(bounds_of(to_feature * Affine::onto(job))) * to_feature,
                   align::Model::shift,
                   {piece.residual}};
    alignment.instrument = piece.instrument;
    alignment.warnings = alignment.camera_warnings;
    const auto warn = [&](bool when, const std::string& text) {
        if (when) alignment.warnings.push_back(text);
    };
    warn(piece.is_round, tr("A round shape gives no angle: the job lies square to the machine."));
    warn(piece.method == Method::edge,
         tr("An edge gives no place along itself: zero is where you tapped."));
    warn(piece.instrument == Instrument::probe,
         tr("Z zero is the probe's. Fit the cutter, and zero Z again."));
    warn(alignment.is_cut(piece), tr("This piece has been cut already."));
    warn(piece.method == Method::by_eye, tr("Placed by eye, and no truer than that."));
    warn(piece.turns.size() > 1,
         tr("The job fits this piece in {} ways. Check which is meant.", piece.turns.size()));
}

double uncertainty_of(const Alignment& alignment, const Box2& job) {
    constexpr int steps = 6;
    const std::vector<align::Match> matches = alignment.matches();
    const auto doubt_at = [&](Vec2 program) {
        if (!alignment.pieces.empty())
            return alignment.pieces.at(alignment.piece).doubt.at(alignment.fit->placement(program));
        return std::hypot(alignment.shared_doubt,
                          alignment.warp ? alignment.warp->doubt_at(program)
                                         : align::doubt_at(program, *alignment.fit, matches));
    };
    double worst = 0;
    for (int row = 0; row <= steps; ++row) {
        for (int column = 0; column <= steps; ++column)
            worst =
                std::max(worst, doubt_at(Affine::onto(job)(Vec2{1.0 * column, 1.0 * row} / steps)));
    }
    return 2 * worst;
}

std::size_t turns_of(const Alignment& alignment) {
    if (!alignment.pieces.empty()) return alignment.pieces.at(alignment.piece).turns.size();
    return alignment.marks.size() < 2 ? 1 : 1 + align::symmetries(alignment.marks).size();
}

void turn_round(Alignment& alignment) {
    if (!alignment.pieces.empty()) {
        Piece& piece = alignment.pieces.at(alignment.piece);
        piece.turn = (piece.turn + 1) % piece.turns.size();
        return;
    }
    if (turns_of(alignment) == 1) return;
    // The least of the turns, made again and again, goes through them all.
    const std::vector<Mark>& marks = alignment.marks;
    const std::vector<Affine> turns = align::symmetries(marks);
    const Affine turn = *std::ranges::min_element(turns, {}, [](const Affine& each) {
        return std::fmod(heading(each.x_axis) + 2 * pi, 2 * pi);
    });
    const std::vector<std::optional<FoundMark>> before = alignment.found;
    for (std::size_t i = 0; i < marks.size(); ++i) {
        const auto image = std::ranges::min_element(marks, {}, [&](const Mark& other) {
            return length(turn(marks[i].centre) - other.centre);
        });
        alignment.found[i] = before[static_cast<std::size_t>(image - marks.begin())];
    }
    alignment.expected.clear();
}

}  // namespace reticle
