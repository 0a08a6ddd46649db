#include "core/marking/choice.hpp"

#include <utility>

#include <fmt/core.h>

#include "core/base/refusal.hpp"
#include "core/store/toml_reader.hpp"

namespace reticle::marking {
namespace {

constexpr int choice_format = 1;
constexpr double near_enough = 0.25;

/// Copies a program but for the moves of some visits, and mends the joins.
class Cutter {
public:
    explicit Cutter(std::vector<gcode::Step>& steps) : steps_(steps) {}

    void drop(const gcode::Step& step) {
        if (const auto* move = std::get_if<gcode::Move>(&step.action)) {
            if (move->sets_power()) power_ = move->power;
            after_gap_ = true;
        } else if (!std::holds_alternative<gcode::Dwell>(step.action)) {
            keep(step);
        }
    }

    void keep(gcode::Step step) {
        if (auto* move = std::get_if<gcode::Move>(&step.action)) mend(*move, step.line);
        if (std::holds_alternative<gcode::Spindle>(step.action)) power_ = -1;
        steps_.push_back(step);
    }

private:
    void mend(gcode::Move& move, std::uint32_t line) {
        if (std::exchange(after_gap_, false)) {
            if (move.motion != gcode::Motion::rapid || (move.known.z && move.to.z < 0)) {
                throw Refusal(
                    tr("This move starts in the cut of a mark, so that mark cannot be left out."),
                    line);
            }
            move.named = move.known;
        }
        if (move.motion != gcode::Motion::rapid && !move.sets_power()) move.power = power_;
        if (move.sets_power()) power_ = -1;
    }

    std::vector<gcode::Step>& steps_;
    bool after_gap_ = false;
    float power_ = -1;  ///< set by a dropped move, and still owed to the next cut
};

/// Nobody should be asked for a tool whose cuts have all been left out.
std::vector<bool> idle_tool_changes(const gcode::Program& program,
                                    const std::vector<bool>& dropped) {
    std::vector<bool> idle(dropped.size());
    bool any_kept = false;
    bool any_dropped = false;
    for (std::size_t i = dropped.size(); i-- > 0;) {
        const gcode::Action& action = program.steps[i].action;
        if (const auto* move = std::get_if<gcode::Move>(&action);
            move && move->motion != gcode::Motion::rapid) {
            (dropped[i] ? any_dropped : any_kept) = true;
        } else if (std::holds_alternative<gcode::ToolChange>(action)) {
            idle[i] = any_dropped && !any_kept;
            any_kept = any_dropped = false;
        }
    }
    return idle;
}

}  // namespace

Choice own_choice(const gcode::Program& program) {
    Choice choice;
    for (const Mark& mark : program.marks) choice.push_back({mark});
    return choice;
}

const Figure* figure_at(const Figures& figures, const Mark& mark) {
    const Figure* best = nullptr;
    for (const Figure& figure : figures.all) {
        if (length(figure.mark.centre - mark.centre) > near_enough ||
            figure.mark.shape != mark.shape)
            continue;
        const auto misfit = [&](const Figure& each) {
            return std::abs(each.mark.size - mark.size);
        };
        if (best == nullptr || misfit(figure) < misfit(*best)) best = &figure;
    }
    return best;
}

gcode::Program apply(const gcode::Program& program, const Figures& figures, const Choice& choice) {
    gcode::Program result = program;
    result.marks.clear();
    std::vector<bool> dropped(program.steps.size());
    for (const auto& [mark, left_out] : choice) {
        result.marks.push_back(mark);
        const Figure* figure = left_out ? figure_at(figures, mark) : nullptr;
        if (figure == nullptr) continue;
        for (const auto& [first, last] : figure->visits) {
            for (std::size_t i = first; i < last; ++i) dropped[i] = true;
        }
    }

    const std::vector<bool> idle = idle_tool_changes(program, dropped);
    result.steps.clear();
    Cutter cutter(result.steps);
    for (std::size_t i = 0; i < program.steps.size(); ++i) {
        if (dropped[i]) cutter.drop(program.steps[i]);
        if (!dropped[i] && !idle[i]) cutter.keep(program.steps[i]);
    }
    return result;
}

std::filesystem::path choice_file(const std::filesystem::path& folder,
                                  std::string_view program_bytes) {
    std::uint64_t hash = 0xcbf29ce484222325;  // FNV-1a: std::hash may differ from build to build
    for (const char byte : program_bytes)
        hash = (hash ^ static_cast<unsigned char>(byte)) * 0x100000001b3;
    return folder / fmt::format("{:016x}.toml", hash);
}

Choice read_choice(const std::filesystem::path& path) {
    const toml::table document = read_toml(path);
    TomlReader top(document, path);
    top.check_format(choice_format);
    Choice choice;
    for (TomlReader& table : top.tables("mark")) {
        const bool square = table.word("shape", {"circle", "square"}) == "square";
        choice.push_back({{table.pair("at", 1e5), square ? MarkShape::square : MarkShape::circle,
                           table.number("size", 0.01, 100)},
                          table.flag("left_out")});
        table.finish();
    }
    top.finish();
    return choice;
}

void write_choice(const std::filesystem::path& path, const Choice& choice) {
    toml::array marks;
    for (const auto& [mark, left_out] : choice) {
        marks.push_back(
            toml::table{{"at", toml::array{mark.centre.x, mark.centre.y}},
                        {"shape", mark.shape == MarkShape::square ? "square" : "circle"},
                        {"size", mark.size},
                        {"left_out", left_out}});
    }
    write_toml(path, toml::table{{"format", choice_format}, {"mark", std::move(marks)}});
}

}  // namespace reticle::marking
