#include "core/vision/dot/middle.hpp"

#include "core/vision/dot/diameters.hpp"
#include "core/vision/least_squares.hpp"

namespace reticle::vision {
namespace {

/// How far a sound diameter may be out, in units of its `doubt`. No real dot is perfect.
double least_scatter(const Oval& oval) {
    return 0.02 + 0.0005 * oval.radius;
}

double off_by(const Diameter& diameter, Vec2 move) {
    return (diameter.lopsided - dot(diameter.gain, move)) / diameter.doubt;
}

struct Agreement {
    Vec2 move;
    double scatter = 0;
};

/// The move, of those that two diameters at right angles propose, that suits the better half best.
Agreement first_agreement(const std::vector<Diameter>& all) {
    Agreement best{{}, infinity};
    std::vector<double> offs(all.size());
    const auto nth = offs.begin() + std::ssize(offs) * 6 / 10;
    for (std::size_t i = 0; i < all.size() / 2; i += 1 + all.size() / 40) {
        const Diameter& a = all[i];
        const Diameter& b = all[i + all.size() / 2];
        const Vec2 move = Vec2{a.lopsided * b.gain.y - b.lopsided * a.gain.y,
                               b.lopsided * a.gain.x - a.lopsided * b.gain.x} /
                          cross(a.gain, b.gain);
        for (std::size_t k = 0; k < all.size(); ++k)
            offs[k] = all[k].edged ? std::abs(off_by(all[k], move)) : infinity;
        std::nth_element(offs.begin(), nth, offs.end());
        if (*nth < best.scatter) best = {move, *nth};
    }
    return best;
}

/// 1 for a sound diameter. What spoils one has spoiled its neighbours a little.
std::vector<double> trust_in(const std::vector<Diameter>& all, Agreement agreed, double unlike) {
    const std::size_t count = all.size();
    std::vector<double> trust(count, 1);
    for (std::size_t i = 0; i < count; ++i) {
        if (all[i].edged && all[i].unlike < unlike &&
            std::abs(off_by(all[i], agreed.move)) < 3.5 * agreed.scatter)
            continue;
        trust[(i + count - 1) % count] = trust[i] = trust[(i + 1) % count] = 0;
    }
    return trust;
}

struct Verdict {
    Vec2 move;
    double doubt = 1;  ///< of the usual diameter
    bool sure = false;
};

/// Something that shaves one side of the dot moves its middle, but it also makes it a little
/// three-cornered, by about as much. That shows where no one diameter stands out.
double three_cornered(const std::vector<Diameter>& all, const std::vector<double>& trust) {
    LeastSquares<4> squares;
    for (std::size_t i = 0; i < all.size(); ++i) {
        const Vec2 way = all[i].way;
        squares.add({all[i].gain.x, all[i].gain.y, way.x * (4 * way.x * way.x - 3),
                     way.y * (3 - 4 * way.y * way.y)},
                    all[i].lopsided, trust[i] / (all[i].doubt * all[i].doubt));
    }
    const auto solved = squares.solve();
    return solved ? std::hypot(solved->x[2], solved->x[3]) : infinity;
}

std::optional<Verdict> judge(const std::vector<Diameter>& all, const Oval& oval) {
    Agreement agreed = first_agreement(all);
    if (!std::isfinite(agreed.scatter)) return std::nullopt;
    agreed.scatter = std::max(agreed.scatter, least_scatter(oval));
    const double doubt = median_of(all, &Diameter::doubt);
    std::vector<double> unlikes(all.size());
    std::ranges::transform(all, unlikes.begin(), &Diameter::unlike);
    // JPEG frays the hue at a sharp edge more than at a soft one.
    const double unlike = 2 * quantile(unlikes, 0.3) + 0.025 / std::sqrt(doubt);

    std::vector<double> trust;
    double variance = 0;
    for (int round = 0; round < 2; ++round) {
        trust = trust_in(all, agreed, unlike);
        LeastSquares<2> squares;
        for (std::size_t i = 0; i < all.size(); ++i)
            squares.add({all[i].gain.x, all[i].gain.y}, all[i].lopsided,
                        trust[i] / (all[i].doubt * all[i].doubt));
        const auto solved = squares.solve();
        if (!solved) return std::nullopt;
        agreed.move = {solved->x[0], solved->x[1]};
        variance = solved->variance[0] + solved->variance[1];
    }

    const bool enough = std::ranges::count(trust, 1.0) * 2 > std::ssize(all);
    const double allowed = 0.07 * std::pow(doubt, 0.7) + 0.001 * oval.radius;
    return Verdict{agreed.move, doubt,
                   enough && agreed.scatter < 0.15 &&
                       agreed.scatter * std::sqrt(variance) < 0.6 * allowed &&
                       three_cornered(all, trust) < allowed};
}

}  // namespace

std::optional<Vec2> middle_of(const cv::Mat& picture, const Oval& oval) {
    Oval now = oval;
    for (int pass = 0; pass < 6; ++pass) {
        const auto diameters = diameters_of(picture, now);
        if (diameters.empty()) return std::nullopt;
        const auto verdict = judge(diameters, now);
        if (!verdict) return std::nullopt;
        now.pixel = now.pixel + verdict->move;
        // So small a move is measured far better than the noise allows.
        const bool settled = length(verdict->move) < 0.08 * verdict->doubt;
        if (settled && verdict->sure) return now.pixel;
        if (settled && pass > 0) break;
    }
    return std::nullopt;
}

}  // namespace reticle::vision
