// The operator's choice of marks for one program, which takes the place of its MARK comments.
#pragma once

#include <filesystem>
#include <optional>

#include "core/marking/figures.hpp"

namespace reticle::marking {

struct ChosenMark {
    Mark mark;
    bool left_out = false;  ///< it is printed, so what the program draws there is not cut

    friend bool operator==(const ChosenMark&, const ChosenMark&) = default;
};

/// The first is where the camera starts.
using Choice = std::vector<ChosenMark>;

/// The program's own MARK comments.
Choice own_choice(const gcode::Program& program);

/// What the program draws at the mark: the figure of its size, or else a hole.
const Figure* figure_at(const Figures& figures, const Mark& mark);

/// Up to four of that tool's holes to align a board's second side on: far apart, each clear of
/// other holes, and if it can be, not the same turned round. Refuses if there are fewer than two.
std::vector<Vec2> holes_to_go_by(const Figures& figures, int tool);

/// Refuses where leaving a mark out would send a rapid into stock that is then uncut.
gcode::Program apply(const gcode::Program& program, const Figures& figures, const Choice& choice);

/// Where the choice for a file of these bytes is kept. It follows a copy of the file, and does not
/// outlive an edit, after which the marks might lie elsewhere.
std::filesystem::path choice_file(const std::filesystem::path& folder,
                                  std::string_view program_bytes);

Choice read_choice(const std::filesystem::path& path);
void write_choice(const std::filesystem::path& path, const Choice& choice);

}  // namespace reticle::marking
