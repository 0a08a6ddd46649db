#include "core/turning/reasons.hpp"

#include "core/base/words.hpp"
#include "core/geometry/region.hpp"
#include "core/turning/passes.hpp"

namespace reticle::turning {
namespace {

void add_sentence(std::string& text, const std::string& sentence) {
    if (text.find(sentence) == std::string::npos) text += (text.empty() ? "" : " ") + sentence;
}

/// What the tool would leave if all other stock were out of its way.
Skyline best_of(const Cutter& cutter, Blank blank) {
    blank.stock = blank.keep;
    const Stance stance = cutter.stance(-1);
    const Range range = blank.length().grown(stance.insert.span().size());
    const Skyline floor = higher(floor_for(cutter, blank), stance.dull_on(blank.keep, range));
    return stance.insert.swept_along(floor.within(range));
}

class Reasoner {
public:
    Reasoner(const Kit& kit, const Schedule& schedule) : schedule_(schedule) {
        for (const Cutter& cutter : kit.cutters) {
            if (cutter.is(Build::Kind::insert) || cutter.is(Build::Kind::blade))
                best_.emplace(&cutter, best_of(cutter, blank_of(cutter)));
        }
    }

    std::string why(const Operation& operation) const {
        const Cutter& cutter = *operation.visit.cutter;
        if (operation.kind == Operation::Kind::thread)
            return tr("It cuts the {} thread.", operation.size.name());
        if (operation.kind == Operation::Kind::parting) return tr("It parts off.");
        if (cutter.is(Build::Kind::drill)) return tr("It opens the hole.");
        const Blank& blank = blank_of(cutter);
        Skyline others = blank.stock;
        for (const auto& [other, best] : best_) {
            if (other != &cutter && other->build.side == cutter.build.side)
                others = lower(others, best);
        }
        const std::vector<Range> own =
            ranges_above(others, operation.visit.left.grown(0.02), blank.part);
        if (own.empty())
            return tr("Other tools reach this too, but the job is quickest with this one.");
        const Range most = std::ranges::max(own, {}, &Range::size);
        return own.size() == 1
                   ? tr("No other tool reaches the part from Z{:.1f} to Z{:.1f}.", most.to,
                        most.from)
                   : tr("No other tool reaches {} places; the longest is from Z{:.1f} to Z{:.1f}.",
                        own.size(), most.to, most.from);
    }

    std::string why_not(const Cutter& cutter) const {
        if (cutter.is(Build::Kind::thread)) return tr("There is no thread for it to cut.");
        Blank blank = blank_of(cutter);
        if (blank.side == Side::inside && is_down_to(blank.stock, blank.keep, blank))
            return tr("There is nothing to take out of the inside.");
        if (cutter.is(Build::Kind::drill)) {
            return visit(cutter, blank) ? tr("The hole is made sooner without it.")
                                        : tr("It does not suit the hole.");
        }
        for (const Operation& operation : schedule_.operations) {
            if (operation.side() == blank.side) blank.stock = operation.visit.left;
        }
        const Range mouth{blank.part.to - 0.01, blank.part.to};
        if (blank.side == Side::inside && -2 * blank.stock.highest(mouth) < cutter.build.min_bore)
            return tr("It needs a hole of {:.3g} mm to start in.", cutter.build.min_bore);
        return tr("It reaches nothing that the others leave, and would save no time.");
    }

private:
    const Blank& blank_of(const Cutter& cutter) const {
        return cutter.build.side == Side::inside ? schedule_.inside : schedule_.outside;
    }

    const Schedule& schedule_;
    std::map<const Cutter*, Skyline> best_;
};

std::string advice_on(const Contours& piece, const Part& part, const Schedule& schedule) {
    const Box2 box = bounds_of(piece);
    const double z = box.centre().x;
    const Blank& outside = schedule.outside;
    const double top = Skyline::over(part.section).highest({z, z});
    if (box.min.x < outside.chuck_face + chuck_clearance + 0.01)
        return tr("Some is at the chuck: let the stock stand further out.");
    if (box.min.x > outside.part.to - 0.01) return tr("No tool in the rack can face the end.");
    if (box.min.x < outside.part.from + 0.01 && outside.keep.lowest({z, z}) > top + 0.01)
        return tr("A pip is left at the back, to hold the part while it is cut.");
    if (area_of(piece) < 0.3 && std::max(box.size().x, box.size().y) < 2)
        return tr("Sharp corners keep the radius of the tool's nose.");

    const double bore = -schedule.inside.keep.highest({z, z});
    if (box.max.y > top - 0.01)
        return tr(
            "Outside, some needs a tool of the other hand, a more pointed one, or a narrower "
            "blade.");
    if (box.min.y < bore + 0.01) {
        return tr(
            "Inside, some needs another drill or a thinner or longer bar, or is cut from the other "
            "end.");
    }
    return tr("Some is behind a lip or in a face, where these tools do not go.");
}

}  // namespace

void give_reasons(Plan& plan, const Part& part, const Kit& kit, const Schedule& schedule) {
    const Reasoner reasoner(kit, schedule);
    Blank outside = schedule.outside;
    for (const Operation& operation : schedule.operations) {
        const auto use =
            std::ranges::find(plan.tools, operation.visit.cutter->number, &ToolUse::number);
        if (operation.side() == Side::outside) {
            const double front = outside.front();
            outside.stock = operation.visit.left;
            if (outside.front() < front - skin) add_sentence(use->why, tr("It faces the end."));
        }
        add_sentence(use->why, reasoner.why(operation));
    }
    plan.idle = kit.unfit;
    for (const Cutter& cutter : kit.cutters) {
        if (std::ranges::count(plan.tools, cutter.number, &ToolUse::number) == 0)
            plan.idle.push_back({cutter.number, reasoner.why_not(cutter)});
    }
    std::ranges::sort(plan.idle, {}, &IdleTool::number);
    for (const Contours& piece : pieces_of(plan.unreached))
        add_sentence(plan.advice, advice_on(piece, part, schedule));
}

}  // namespace reticle::turning
