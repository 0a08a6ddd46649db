// What the pages of the Align screen share.
#pragma once

#include "app/screens/parts.hpp"

namespace reticle::screens {

enum class Marks : std::uint8_t { one, all, from_above };

void find_marks(Context& context, Marks how);
/// In the way that they were last found.
void find_marks_again(Context& context);
void start_over(Context& context);

std::string name_of(Method method);
/// All the ways to place a job.
Dialog ways_dialog();

Dialog stock_dialog(const Context& context);
void thickness_fact(const Context& context, Card& card);
/// Until the thickness is given, that is the next step. Returns whether it drew one.
bool thickness_first(Context& context, Rect next);

/// On the simulator, a button in the corner of a view that has things set out on the table.
void props_button(Context& context, const Rect& view);

/// A USB stick, or the home folder.
Dialog folder_dialog(const std::function<void(Context&, const std::filesystem::path&)>& save);
/// The dialect, and then the folder.
Dialog program_saver(
    const std::function<void(Station&, const std::filesystem::path&, gcode::Dialect)>& save);

}  // namespace reticle::screens
